// The project as the decisions see it, and what they decide.
import type { Facts, Reason, Shape } from "./facts";

/** What other files do to a module's value. */
export interface Sharing {
  patched: Set<string>;
  /** It is handed to code that may change any property. */
  passed: boolean;
  /** It is put somewhere from where we cannot follow it. */
  stored: boolean;
}

/** What Node finds out about a CommonJS file without running it. */
export interface VisibleExports {
  names: ReadonlySet<string>;
  /** Those that it sees, but whose copies would go stale. They are not among `names`. */
  changing?: ReadonlySet<string>;
  marked: boolean | undefined;
}

/** What a `require` leads to. */
export type Target =
  | { kind: "module"; file: string; module: Module; sharing: Sharing }
  | { kind: "builtin"; name: string; sharing: Sharing }
  | { kind: "json"; file: string; sharing: Sharing }
  /** `esm` is set if the package is an ES module. `file` is missing if it is not installed. */
  | { kind: "package"; file?: string; esm?: Facts; visible(): VisibleExports; sharing: Sharing }
  /** Only `require` gives the same result. */
  | { kind: "opaque"; reason: Omit<Reason, "at">; module?: Module; file?: string; sharing: Sharing };

/** What becomes of a `require`. */
export type ImportPlan =
  | { form: "require"; reason?: Reason }
  /** Imported for its effects, or by `export *` alone. */
  | { form: "bare" }
  /** Each use becomes a named import; the name `default` is the default import. */
  | { form: "names" }
  /** One import stands for the value. `unwrap` drops the interop helper around it, and `named` can be re-exported. */
  | { form: "value"; namespace: boolean; unwrap: boolean; named?: ReadonlySet<string> };

export interface Module {
  file: string;
  facts: Facts;
  /** The user asked for it, and it is not an ES module yet. */
  selected: boolean;
  /** Why a selected file stays CommonJS. */
  kept?: Reason;
  /** Whether a `.js` file in its place will be an ES module. */
  inModuleScope: boolean;
  /** Something reaches it by a name that we cannot rewrite. */
  pinned: boolean;
  /** A package.json names it, so code that we cannot see may load it. */
  isPublic: boolean;
  /** One for each of `facts.requests`. */
  targets: Target[];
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
  shape: Shape;
  /** Compiled from an ES module, and restored: its default export is `exports.default`, not the exports object. */
  native: boolean;
  /** A `require` still reaches it. */
  required: boolean;
  /** The names that importers ask for. */
  wanted: Set<string>;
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
    pinned: false,
    isPublic: false,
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
    namesRead: new Set(facts.readsOwnNames ? ["", ...facts.exports.members.keys()] : []),
  };
}

export function isConverted(module: Module): boolean {
  return module.selected && !module.kept;
}

/** Whether a `require` may ask for the module, which Node answers with the export named `module.exports`. */
export function servesRequire(module: Module): boolean {
  return module.required || (module.isPublic && !module.native && module.shape !== "none");
}

export function keep(module: Module, reason: Reason): void {
  if (module.selected) module.kept ??= reason;
}

export function moduleOf(target: Target): Module | undefined {
  return "module" in target ? target.module : undefined;
}

/** Every module that this one may load through `require`. */
export function dependenciesOf({ targets, reached }: Module): Module[] {
  return [...targets.flatMap((target) => moduleOf(target) ?? []), ...reached.flat()];
}

/** The module, and every module that loads it, directly or not. */
export function withImporters(module: Module): Set<Module> {
  const above = new Set([module]);
  for (const current of above) for (const importer of current.importers) above.add(importer);
  return above;
}
