export { createDefaultTransformer } from "./hosts/babel/default-transformer";
export type {
  Options,
  TransformationRule,
  Transformer,
  TransformerContext,
  TransformerOptions,
} from "./hosts/babel/options";
export { plugin as default, plugin } from "./hosts/babel/plugin";
export type { JSONRegexp } from "./rewrite/rules";
