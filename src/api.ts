export { build } from "./commands/build";
export type { BuildOptions, BuildResult } from "./build/options";
export { check, type CheckOptions, type CheckResult } from "./commands/check";
export { defineConfig, type Config } from "./commands/config/keys";
export { fix } from "./commands/fix";
export type { FixOptions, SpecifierAlias } from "./output/options";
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
} from "./relocate/options";
export { toEsm, type ToEsmCounts, type ToEsmOptions, type ToEsmResult } from "./commands/to-esm";
export { undo, type UndoOptions } from "./commands/undo";
export type { Diagnostic } from "./core/diagnostics";
export { transmute, type Schema, type Transmuter, type TransmuterArgs } from "./core/transmute";
export type { Progress } from "./files/options";
export type { Change, CommandResult } from "./files/plan";
export type { RuleContext } from "./rewrite/rules";
export { specifier } from "./edit/update-specifiers";
export type { RegexMap, Spec, SpecifierCallback, Update, UpdateError, UpdateOptions } from "./edit/update-specifiers";
