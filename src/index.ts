export { createDefaultTransformer } from "./hosts/babel/default-transformer";
export {
  DEFAULT_IMPORT_META_IMPORT_SOURCE_TRANSFORMER_PROPERTY_NAME,
  DEFAULT_REQUIRE_IMPORT_SOURCE_TRANSFORMER_PROPERTY_NAME,
} from "./hosts/babel/options";
export type {
  ImportMetaImportSourceTransformerOptions,
  ImportSourceTransformerModuleMethodsOptions,
  IndexResolutionFallbackHandler,
  IndexResolutionFallbackHandlerContext,
  ManagedNodePath,
  ModuleMethodsOptions,
  Options,
  RequireImportSourceTransformerOptions,
  TransformationRule,
  TransformationRuleIndexResolutionOptions,
  Transformer,
  TransformerContext,
  TransformerOptions,
} from "./hosts/babel/options";
export type { ModuleResolverOptions } from "./hosts/babel/module-resolver/options";
export { resolvePath } from "./hosts/babel/module-resolver/resolve-path";
export { plugin as default, plugin } from "./hosts/babel/plugin";
export type { JSONRegexp } from "./rewrite/rules";
