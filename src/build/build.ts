import path from "node:path";
import { isCode } from "../core/extensions";
import { cached } from "../core/lazy";
import { OWN_PREFIX } from "../files/disk";
import { createFilter } from "../files/matcher";
import type { InteropView } from "../link/mismatch";
import { createOutputTree, type OutputTree } from "../output/tree";
import type { Dialect } from "../scan/parse";
import type { TextSite } from "../scan/text-site";
import { createPathMap, type CompilerOutput, type PathMap } from "./compile/compilation";
import { usesNodeModules } from "./compile/module-options";
import { createEmittedTree, type Emitted } from "./emitted-tree";
import { formatOfFolder, type Format } from "./formats";
import type { BuildSettings } from "./options";
import type { BuildSetup } from "./setup";

/** What both halves are made from. */
export interface Build extends CompilerOutput {
  setup: BuildSetup;
  settings: BuildSettings;
  formats: readonly Format[];
  pathMap: PathMap;
  /** What the sources mean by an import of CommonJS. */
  view: InteropView;
  /** The sites of each text that any step has scanned, by its dialect. */
  scans: Map<Dialect, Map<string, TextSite[]>>;
  /** Whether a file is to give its lone default export to `require`. */
  mayUnwrapDefault(file: string): boolean;
  /** The disk with these files over it, as `fix` and `check` see it. */
  treeOf(...layers: Emitted[]): OutputTree;
}

export function createBuild(setup: BuildSetup, settings: BuildSettings, compiled: CompilerOutput): Build {
  const { compiler, config, folder, halves } = setup;
  /** Files are only ever added to `emitted`, so the steps share a tree until its size changes. */
  const trees = new Map<number, OutputTree>();
  const build: Build = {
    scans: new Map(),
    ...compiled,
    setup,
    settings,
    formats: halves.flatMap(({ format }) => format ?? []),
    pathMap: createPathMap(setup, compiled),
    view: compiler === "tsc" && usesNodeModules(config!) && formatOfFolder(folder) === "esm" ? "node" : "lenient",
    mayUnwrapDefault: () => false,
    treeOf: (...layers) =>
      layers.length === 1 && layers[0] === compiled.emitted
        ? cached(trees, compiled.emitted.size, () => treeWith(build, layers))
        : treeWith(build, layers),
  };
  return build;
}

/** The resolver learns from a tsconfig where the output lies, so we give it one that describes this build. */
export function treeWith(
  { setup, settings, rootDir, scans }: Build,
  layers: readonly Emitted[],
  hidden?: ReadonlySet<string>,
): OutputTree {
  const { config, outDir, declarationDir = null } = setup;
  const tsconfig = path.join(config ? path.dirname(config.file) : setup.folder, `${OWN_PREFIX}tsconfig.json`);
  const text = JSON.stringify({
    extends: config?.file,
    compilerOptions: { outDir, declarationDir, rootDir },
    references: config?.references.map((file) => ({ path: file })),
  });
  const virtual = createEmittedTree([new Map([[tsconfig, Buffer.from(text)]]), ...layers], hidden);
  const tree = createOutputTree({ ...settings, src: undefined, tsconfig }, virtual);
  const scan: OutputTree["scan"] = (source) =>
    cached(
      cached(scans, tree.dialectOf(source.file), () => new Map()),
      source.text,
      () => tree.scan(source),
    );
  return { ...tree, scan };
}

/** Whether each file ends up where the compiler emits it, and under that name. */
export function keepsPaths({ setup }: Pick<Build, "setup">): boolean {
  return setup.halves.length === 1 && !setup.halves[0]!.extension && setup.halves[0]!.outDir === setup.outDir;
}

/** The code that `include` and `exclude` let through. */
export function codeIn({ settings }: Build, files: Iterable<string>): string[] {
  return [...files].filter(isCode).filter(createFilter(settings, settings.cwd));
}
