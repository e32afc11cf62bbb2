export { createDefaultTransformer } from "./babel/transformer";
export {
  DEFAULT_IMPORT_META_IMPORT_SOURCE_TRANSFORMER_PROPERTY_NAME,
  DEFAULT_REQUIRE_IMPORT_SOURCE_TRANSFORMER_PROPERTY_NAME,
} from "./babel/options";
export type {
  ImportMetaImportSourceTransformerOptions,
  ImportSourceTransformerModuleMethodsOptions,
  ModuleMethodsOptions,
  Options,
  RequireImportSourceTransformerOptions,
} from "./babel/options";
export type {
  IndexResolutionFallbackHandler,
  IndexResolutionFallbackHandlerContext,
  ManagedNodePath,
  TransformationRule,
  TransformationRuleIndexResolutionOptions,
  Transformer,
  TransformerContext,
  TransformerOptions,
} from "./babel/transformer";
export type { ModuleResolverOptions } from "./babel/module-resolver/options";
export { resolvePath } from "./babel/module-resolver/resolve-path";
export { plugin as default, plugin } from "./babel/plugin";
export type { JSONRegexp } from "./rewrite/rules";
