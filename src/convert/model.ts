// The project as the decisions see it, and what they decide.
import type { Setting } from "../formats/settings";
import type { UsedTool } from "../project/used-tools";
import type { Syntax } from "../tools/tool";
import type { ExportsFacts, Facts, LinkFacts, Obstacle, ExportsShape } from "./facts";

/** How other files use a module's exports object. */
export interface Sharing {
  patched: Set<string>;
  /** It is handed to code that may change any property. */
  passed: boolean;
  /** It is put somewhere from where we cannot follow it. */
  stored: boolean;
  /** A mock, or a `require` that an ES module made, names it. */
  required?: boolean;
}

/** What Node finds out about a CommonJS file without running it. */
export interface VisibleExports {
  names: ReadonlySet<string>;
  /** Those that it sees, but whose copies would go stale. They are not among `names`. */
  changing?: ReadonlySet<string>;
  marked: boolean | undefined;
}

/** What a `require` leads to. */
export type RequireTarget =
  | { kind: "module"; file: string; module: Module; sharing: Sharing }
  | { kind: "builtin"; name: string; sharing: Sharing }
  | { kind: "json"; file: string; sharing: Sharing }
  /**
   * `esm` is set if an import takes the package's named exports. `file` is missing if it is not installed. `dual` is
   * set if an import loads another build, and is the reason to give if anything could tell. `own` is the
   * project's module behind an ES module wrapper that the package offers under its own name.
   */
  | {
      kind: "package";
      file?: string;
      esm?: ExportsFacts;
      dual?: Omit<Obstacle, "at">;
      own?: Module;
      visible(): VisibleExports;
      sharing: Sharing;
    }
  /** Only `require` gives the same result. */
  | { kind: "opaque"; reason: Omit<Obstacle, "at">; module?: Module; file?: string; sharing: Sharing };

/** What becomes of a `require`. */
export type ImportPlan =
  | { form: "require"; reason?: Obstacle }
  /** `await import()`, in a test. */
  | { form: "await" }
  /** Imported for its effects, or by `export *` alone. */
  | { form: "bare" }
  /** Each use becomes a named import; the name `default` is the default import. */
  | { form: "names" }
  /** One import stands for the value. `unwrap` drops the interop helper around it, and `named` can be re-exported. */
  | { form: "value"; namespace: boolean; unwrap: boolean; named?: ReadonlySet<string> };

/** A test runner that loads modules itself, and cannot `require` an ES module. */
export interface Runner extends UsedTool {
  /** The folder whose package.json depends on it. */
  root: string;
  settings: Setting[];
}

export interface Module {
  file: string;
  facts: Facts;
  /** The user asked for it, and it is not an ES module yet. */
  selected: boolean;
  /** Why a selected file stays CommonJS. */
  kept?: Obstacle;
  /** The file because of which it stays, if that is another. */
  keptFor?: Module;
  /** What loads it takes it for CommonJS or a plain script, whatever the package's `type`. */
  ignoresType: boolean;
  /** Whether a `.js` file in its place will be an ES module. */
  inModuleScope: boolean;
  /** It is loaded by a name that we cannot rewrite, so that name has to go on working. */
  needsName: boolean;
  /** A package.json offers it to other packages. */
  isEntry: boolean;
  /** Other packages may ask for it by its path. */
  hasPublicPath: boolean;
  /** A tool, a host or a computed path may load it, in any way. */
  hasUnseenLoader: boolean;
  /** It works only if it is itself what Node starts, and is CommonJS. */
  mustStart?: boolean;
  /** A test runner starts it. */
  isTest: boolean;
  /** The patterns by which runners find it. */
  testPatterns: ((file: string) => boolean)[];
  /** Set if such a runner starts it, or starts a file that loads it. */
  runner?: Runner;
  /** The syntax that a tool which reads it cannot parse. */
  unreadable: Set<Syntax>;
  /** A bundle for browsers may hold it. */
  inBrowser: boolean;
  /** What such a bundle holds in its place. */
  substitute?: Module;
  /** The name of a bundler that takes it in. */
  bundler?: string;
  /** One for each of `facts.requests`. */
  targets: RequireTarget[];
  /** One for each of `facts.links`. */
  linked: (Module | undefined)[];
  /** For each of `facts.computed`, the modules that it may load. */
  reached: Module[][];
  importers: Set<Module>;
  sharing: Sharing;
  /** What loading it may do, with all that it loads. */
  effects: number;
  /** The same, for its own code alone. */
  ownEffects: number;
  isCyclic: boolean;

  /** One for each of `facts.requests`. */
  plans: ImportPlan[];
  shape: ExportsShape;
  /** Compiled from an ES module, and restored: its default export is `exports.default`, not the exports object. */
  native: boolean;
  /** A `require` still reaches it. */
  required: boolean;
  /** The names that importers ask for. */
  wanted: Set<string>;
  /** Names that importers had, and that a first try at converting it lost. */
  missedNames: Set<string>;
  /** The one form in which it lists its exports, in an application or as a tool's settings. */
  offers?: "names" | "object";
  /** The exports whose own `name` an importer reads. The empty string stands for the value itself. */
  namesRead: Set<string>;
}

export function createSharing(): Sharing {
  return { patched: new Set(), passed: false, stored: false };
}

export function createModule(file: string, facts: Facts, selected: boolean): Module {
  return {
    file,
    facts,
    selected,
    inModuleScope: false,
    needsName: false,
    isEntry: false,
    hasPublicPath: false,
    hasUnseenLoader: false,
    ignoresType: false,
    isTest: false,
    testPatterns: [],
    unreadable: new Set(),
    inBrowser: false,
    targets: [],
    linked: [],
    reached: [],
    importers: new Set(),
    sharing: createSharing(),
    effects: 0,
    ownEffects: 0,
    isCyclic: false,
    plans: [],
    shape: facts.exports.shape,
    native: false,
    required: false,
    wanted: new Set(),
    missedNames: new Set(),
    namesRead: new Set(facts.readsOwnNames ? ["", ...facts.exports.members.keys()] : []),
  };
}

export function isConverted(module: Module): boolean {
  return module.selected && !module.kept;
}

/** Whether other packages may load it. */
export function isForUsers(module: Module): boolean {
  return module.isEntry || module.hasPublicPath;
}

/** Whether code that we cannot see may load it. */
export function isPublic(module: Module): boolean {
  return isForUsers(module) || module.hasUnseenLoader;
}

/** Whether the `require` becomes an `import` statement. */
export function isStatic({ form }: ImportPlan): boolean {
  return form !== "require" && form !== "await";
}

/** Whether a `require` may ask for the module, which Node answers with the export named `module.exports`. */
export function servesRequire(module: Module): boolean {
  return module.required || (isPublic(module) && !module.native && module.shape !== "none");
}

export function keep(module: Module, reason: Obstacle, cause?: Module): void {
  if (!isConverted(module)) return;
  module.kept = reason;
  if (cause !== module) module.keptFor = cause;
}

export function moduleOf(target: RequireTarget): Module | undefined {
  return target.kind === "package" ? target.own : "module" in target ? target.module : undefined;
}

/** Every module that this one may load through `require`. */
export function dependenciesOf({ targets, reached }: Module): Module[] {
  return [...targets.flatMap((target) => moduleOf(target) ?? []), ...reached.flat()];
}

/** The modules, and all that they load in any way. */
export function withDependencies(modules: readonly Module[], without?: ReadonlySet<Module>): Set<Module> {
  const below = new Set(modules.filter((module) => !without?.has(module)));
  for (const module of below)
    for (const next of [...dependenciesOf(module), ...linkedModules(module)]) if (!without?.has(next)) below.add(next);
  return below;
}

/** The modules behind its links of one kind, or behind all that are specifiers. */
export function linkedModules({ linked, facts }: Module, kind?: LinkFacts["kind"]): Module[] {
  const isWanted = (link: LinkFacts): boolean => (kind ? link.kind === kind : link.kind !== "path");
  return linked.filter((module, index): module is Module => module !== undefined && isWanted(facts.links[index]!));
}

/** The module, and every module that loads it, directly or not. */
export function withImporters(module: Module): Set<Module> {
  const above = new Set([module]);
  for (const current of above) for (const importer of current.importers) above.add(importer);
  return above;
}
