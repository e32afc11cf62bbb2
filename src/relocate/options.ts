import {
  aBoolean,
  aFunction,
  anObject,
  aString,
  listOf,
  objectOf,
  recordOf,
  required,
  typed,
  validate,
  type Shape,
} from "../core/validate";
import type { Matcher } from "../files/matcher";
import { anAliasMap, type Alias } from "../project/aliases";
import { CONFIG_OPTION, PATH_PATTERNS, VERIFY_OPTION, WRITE_OPTIONS } from "../files/options";
import { option, SWITCH, type OptionsOf } from "../core/options";
import { SEVERITY_OPTION } from "../core/severity";
import type { Position } from "../core/positions";

/** A file, folder or glob, and where it is to go. */
export type Rename = readonly [from: string, to: string];

/** A JSON file of moves. */
export interface MapFile {
  file: string;
  renames: Rename[];
  /** Where each of them stands. */
  positions: Position[];
}

/** One import: the file at its other end, and the specifier as it is written. */
export interface GraphEdge {
  id: string;
  userRequest: string;
}

export type GraphEdges = Readonly<Record<string, readonly GraphEdge[]>> | ReadonlyMap<string, readonly GraphEdge[]>;

/** A bundler's view of the project before the move. Either half is enough. */
export interface DependencyGraph {
  /** For each file, what it imports. */
  dependencies?: GraphEdges;
  /** For each file, what imports it. */
  dependents?: GraphEdges;
}

/** A specifier that a parser found. The range holds it without quotes. */
export interface ParsedRequest {
  value: string;
  start: number;
  end: number;
}

/** Reads another type of content. */
export interface MoveParser {
  when(file: string): boolean;
  use: {
    parse(text: string, file: string): unknown;
    /** Calls `visitor` with each `ParsedRequest`. If a mod handles the file, `visitor` is the one that the mod passes. */
    walk(tree: unknown, visitor: unknown): unknown;
  };
}

export interface ModContext {
  /** The file's path after the move. */
  file: string;
  text: string;
  /** The text's lines without their ends. Changes to this list are written. */
  lines: string[];
  /** Walks the file with its parser. */
  walk(visitor: unknown): unknown;
  /** Old specifier to new one, for all that are known to change in this file. */
  requests: Record<string, string>;
  /** What any specifier in this file has to become; nothing if it stays. */
  follow(request: string): string | undefined;
  /** Each message that is added to `warnings` becomes a warning, and each in `mods` a note. */
  stats: { warnings: string[]; mods: string[] };
  /** New path to old path, for every moved file. */
  originals: Readonly<Record<string, string>>;
  /** Old path to new path. */
  renamed: Readonly<Record<string, string>>;
}

/** Edits another type of content. */
export interface MoveMod {
  when(file: string): boolean;
  /** Returns the new text, or changes `lines`. */
  apply(context: ModContext): string | void;
}

export interface MoveOptions extends OptionsOf<typeof MOVE_OPTIONS> {}

/** The options, and what the command adds to them. */
export interface MoveSettings extends MoveOptions {
  /** Aliases from the config file, with absolute targets. */
  storedAliases?: readonly Alias[];
  /** What the config file leaves out for `move` alone. */
  isExcluded?: Matcher;
  /** What it leaves out for every command. Since that may be meant for output, a reference left there is reported. */
  isExcludedForAll?: Matcher;
  /** The file that the first renames were read from. */
  map?: MapFile;
}

const aRename: Shape = {
  expected: "a pair of paths, [from, to]",
  accepts: (value) =>
    Array.isArray(value) && value.length === 2 && value.every((end) => typeof end === "string" && end),
};

/** An object that may hold more than these keys, as a module or a bundler's record does. */
function having(fields: Record<string, Shape>): Shape {
  return {
    ...anObject,
    inspect(object: Record<string, unknown>, path) {
      for (const [name, shape] of Object.entries(fields)) validate(object[name], required(shape), `${path}.${name}`);
    },
  };
}

const edgesByFile = recordOf(listOf(having({ id: aString, userRequest: aString })));
const edges: Shape = {
  ...anObject,
  inspect: (value: object, path) =>
    validate(value instanceof Map ? Object.fromEntries(value) : value, edgesByFile, path),
};

type Optimize = (target: string, importer: string, context: { request: string }) => string | null | undefined | void;

export const MOVE_OPTIONS = {
  alreadyMoved: option(aBoolean, "The files were moved by other means: only repair the references", SWITCH),
  alias: option(
    typed<Readonly<Record<string, string | null | undefined>>>(anAliasMap),
    "Prefix to folder, for an alias that no config shows, such as @=src",
    { value: "name=folder", multiple: true },
  ),
  ignore: option(PATH_PATTERNS, "Renamed files to pass over: they may be missing, are not read, and get no warning"),
  graph: option(
    typed<DependencyGraph>(objectOf({ dependencies: edges, dependents: edges })),
    "Says what specifiers mean where only a bundler knows",
  ),
  additionalRequests: option(
    recordOf(recordOf(required(aString))),
    "Replacements to make as they are: `{ file: { oldRequest: newRequest } }`",
  ),
  optimize: option(
    typed<Optimize>(aFunction),
    "Spells a specifier that has to change, from the paths after the move. Anything but a string keeps the default",
  ),
  parsers: option(
    typed<readonly MoveParser[]>(
      listOf(having({ when: aFunction, use: having({ parse: aFunction, walk: aFunction }) })),
    ),
    "Read other types of content",
  ),
  mods: option(
    typed<readonly MoveMod[]>(listOf(having({ when: aFunction, apply: aFunction }))),
    "Edit other types of content",
  ),
  ...VERIFY_OPTION,
  ...SEVERITY_OPTION,
  ...CONFIG_OPTION,
  ...WRITE_OPTIONS,
};

export function validateMove(renames: unknown, options: unknown): void {
  validate(renames, required(listOf(aRename)), "renames");
  validate(options, objectOf(MOVE_OPTIONS));
}
