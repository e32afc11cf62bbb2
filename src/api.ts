export { build } from "./commands/build";
export type { BuildOptions, BuildResult } from "./commands/build/options";
export { check, type CheckOptions } from "./commands/check";
export { fix } from "./commands/fix";
export type { FixOptions, SpecifierAlias } from "./commands/fix/options";
export { move } from "./commands/move";
export type {
  DependencyGraph,
  GraphEdge,
  ModContext,
  MoveMod,
  MoveOptions,
  MoveParser,
  ParsedRequest,
  Rename,
} from "./commands/move/options";
export { toEsm, type ToEsmCounts, type ToEsmOptions, type ToEsmResult } from "./commands/to-esm";
export type { Diagnostic } from "./core/diagnostics";
export { transmute, type Schema } from "./core/transmute";
export type { Change, CommandResult, Progress } from "./project/plan";
export type { RuleContext } from "./resolve/rule-probe";
export { specifier } from "./text/specifier";
export type { RegexMap, Spec, SpecifierCallback, Update, UpdateError, UpdateOptions } from "./text/specifier";
