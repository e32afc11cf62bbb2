// What the decisions know about a file. Plain data, so that no syntax tree has to outlive its file's analysis.
import type { Timing } from "./analyse/ast";
import type { Style } from "./analyse/style";

/** Why some CommonJS has to stay. `at` is an offset in the file. */
export interface Obstacle {
  code: string;
  at: number;
  message: string;
  suggestion?: string;
}

/** What code may do while a module loads, as bits. */
export const Effect = {
  readsBuiltIn: 1,
  /** Reads something that another module may change. */
  readsModule: 2,
  /** Reads the environment, the clock, a file or a global variable. */
  readsWorld: 4,
  /** Prints or throws. */
  prints: 8,
  /** Loads a package, which may do anything except change the project's own modules. */
  loadsPackage: 16,
  writes: 32,
  patchesBuiltIn: 64,
} as const;

/** Something that happens at load time, when evaluation reaches the offset `at`. */
export interface LoadStep {
  at: number;
  effects: number;
  /** A call to a function of another file, whose effects count too: `<./lib>` or `<./lib>.name`. */
  calls?: string;
  /** The package that is asked to make a value. */
  factory?: string;
}

/** One thing that code does with a module's value. */
export interface Use {
  /**
   * With a name: `read`, `method` (called with the value as `this`) or `write`. Without: `operand` (called, extended
   * or tested), `inspected` (its keys may be listed), `stored`, or `passed` to code that may change it.
   */
  kind: "read" | "method" | "write" | "operand" | "inspected" | "stored" | "passed";
  name?: string;
  /** The value, or the property, is called without `this`. */
  calledPlainly?: boolean;
  /** A variable takes the property, and the flags here tell what is done with that. */
  isCopied?: boolean;
  /** The `name` of the value, or of the property, is read. */
  readsName?: boolean;
  /** The property is handed to a function. */
  isArgument?: boolean;
  /** The contents of the property, or of the value's properties, may be read. */
  deep?: boolean;
  /** The offset from which this may happen while the module loads. */
  loadsAt?: number;
  /** For `.default` behind an interop helper: what is done with that. */
  inner?: Use;
}

/** A `require` with a fixed specifier. */
export interface RequestFacts {
  specifier: string;
  /** The span of the specifier, with its quotes. */
  literal: { start: number; end: number };
  at: number;
  timing: Timing;
  loadsAt?: number;
  /** `binding`: a variable holds the value. `names`: variables hold copies of its properties. */
  form: "bare" | "binding" | "names" | "inline" | "star";
  interop?: "default" | "wildcard";
  /** The argument of `export *`, as a compiler writes it. */
  star: boolean;
  uses: Use[];
  /** In a test, `await import()` could take its place. */
  canAwait: boolean;
}

/** Any other mention of a module or file, which has to follow a rename. */
export interface LinkFacts {
  specifier: string;
  /** The span of the literal, with its quotes. */
  start: number;
  end: number;
  /** `path` is a file name from the file's own folder, of which the literal is the last part. */
  kind: "import" | "require" | "resolve" | "path";
  uses: Use[];
  /** The specifier of the module from which this one starts, if that is not the file itself. */
  base?: string;
  /** The names that an `import` asks for; `*` stands for all. */
  names?: string[];
}

/** A `require` whose specifier is worked out as the program runs. */
export interface ComputedFacts {
  at: number;
  /** The fixed start; empty if there is none. */
  prefix: string;
  suffix: string;
  /** It is an `import()`, and so stays as it is. */
  isImport: boolean;
  /** Something is done with the value that it gives. */
  isUsed: boolean;
  loadsAt?: number;
}

/** A path that the code builds, other than a specifier. It has `*` for what is not known. */
export interface PathFacts {
  at: number;
  pattern: string;
  /** It starts at the file's own folder. Otherwise it may start there or at the working directory. */
  isAnchored: boolean;
  /** The file is read or copied; or it is written, and the text looks like CommonJS; or it names a preload script. */
  use?: "read" | "generated" | "preload";
  /** The specifier of the project's file to whose function it is handed. */
  givenTo?: string;
}

export interface MemberFacts {
  /** Its own module may assign it after loading. */
  live: boolean;
  /** Whether a call to it looks at `this`; nothing if that is not known. */
  usesThis: boolean | undefined;
  /** A call without `this` would differ in strict mode. */
  sloppyThis: boolean;
  /** It is a function with an empty name, which a declaration would change. */
  anonymous: boolean;
  /** Its own module reads it from the exports object. */
  readInside: boolean;
  isGetter: boolean;
  /** Its getter reads a property of a variable that may not be set yet. */
  mayThrow?: boolean;
  /** What a call to it may do. */
  callEffects: number;
  /** A getter hands on this property of another module. */
  forwards?: { request: number; name: string };
}

/**
 * - `none`: the file exports nothing.
 * - `names`: only `exports.name` is used, so each name can be a variable.
 * - `literal`: an object literal is exported, and can be taken apart.
 * - `value`: there is one exports object or value, which is handled as a whole.
 * - `variable`: `module.exports` holds different values in turn.
 */
export type ExportsShape = "none" | "names" | "literal" | "value" | "variable";

export interface ExportsFacts {
  /** The simplest form that the file's own code allows. */
  shape: ExportsShape;
  members: Map<string, MemberFacts>;
  /** Whether the value has the `__esModule` mark; nothing if that is not known. */
  marked: boolean | undefined;
  /** The module's own code may change any property after loading. */
  open: boolean;
  sloppyThis: boolean;
  /** What a call to the value itself may do. */
  callEffects: number;
  /** The offset from which `module.exports` is the final object. */
  settledAt: number;
  /** The exported literal is better left whole than taken apart, as settings are. */
  readsAsObject: boolean;
  /** The request in `module.exports = require(…)`. */
  sameAs?: number;
}

export interface SloppyWrite {
  at: number;
  key: string | undefined;
  onThis: boolean;
  /** As in `process.env.A = 1`. No caller chooses such an object. */
  onGlobal: boolean;
}

/** Writes that fail silently in sloppy mode, and what in a file could make them fail. */
export interface WriteFacts {
  /** Sloppy writes to objects that come from elsewhere. */
  sloppy: SloppyWrite[];
  freezes: boolean;
  /** It writes to `process.env`, or has a package of the dotenv kind do so. */
  setsEnvironment: boolean;
  readOnlyKeys: Set<string>;
  /** The keys that the file writes on objects from elsewhere; `*` for a computed one. */
  foreignKeys: Set<string>;
}

export interface TestFacts {
  /** It calls a runner's global `test`, `it` or `describe`. */
  isTest: boolean;
  /** It uses the runner's global object, which an ES module has to import. */
  usesObject: boolean;
  callsMock: boolean;
  /** What it mocks, if `jest.mock` at the top level is all that it does to the module cache. */
  topMocks?: string[];
}

export interface Facts {
  /** `script` shows no sign of either module system. */
  syntax: "commonjs" | "module" | "script";
  /** A `module` that uses CommonJS too. */
  isMixed: boolean;
  style: Partial<Style>;
  test: TestFacts;
  requests: RequestFacts[];
  links: LinkFacts[];
  computed: ComputedFacts[];
  /** Strings that look like relative specifiers, which a computed `require` may be given. */
  pathStrings: string[];
  paths: PathFacts[];
  /** What is required by code that stands in its strings. */
  quotedRequires: string[];
  exports: ExportsFacts;
  steps: LoadStep[];
  writes: WriteFacts;
  /** Why the file cannot be an ES module. */
  blockers: Obstacle[];
  /** Those blockers that parse in strict mode, and only may behave differently there. */
  strictRisks: Obstacle[];
  /** The file empties or replaces entries of the module cache, so what it loads has to stay in that cache. */
  controlsCache?: Obstacle;
  /** It also reloads what those load in turn. */
  clearsCache: boolean;
  /** The file behaves differently unless the program starts from CommonJS. */
  needsCommonJsEntry?: Obstacle;
  /** The file looks at `module.parent`, which only `require` sets. */
  readsParent: boolean;
  checksMain: boolean;
  /** The file reads the `name` of a constructor or of an export. */
  readsOwnNames: boolean;
  /** The first use of `require` that is not a call with a fixed specifier. */
  requireValueAt?: number;
  usesBrowserGlobals: boolean;
  /** Its first comment says that a tool writes it. */
  saysGenerated: boolean;
}
