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
