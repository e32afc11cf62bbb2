export { createDefaultTransformer } from "./babel/default-transformer";
export type { Options, TransformationRule, Transformer, TransformerContext, TransformerOptions } from "./babel/options";
export { plugin as default, plugin } from "./babel/plugin";
export type { JSONRegexp } from "./core/rules";
