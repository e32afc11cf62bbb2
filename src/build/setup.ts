// What is to be built, with which compiler, and where to.
import path from "node:path";
import { RespecifyError } from "../core/error";
import { isCode, isDeclaration, isTypeScript } from "../core/extensions";
import { ancestors, commonFolder, isInside } from "../core/paths";
import { refuseOption } from "../core/validate";
import { refuseMissingInput } from "../files/list-files";
import { disk, kindOf } from "../fs/file-system";
import { stringsIn } from "../fs/json";
import { MAIN_FIELDS, pathsIn } from "../project/entries";
import { subpathsOf, findScope, type Package } from "../project/packages";
import type { Tsconfig } from "../project/tsconfig";
import { fixedFolderOf } from "../project/tsconfig-files";
import type { Tsconfigs } from "../project/tsconfigs";
import { formatByName, formatOfFolder, type Format } from "./formats";
import { planHalves, type Half } from "./layout";
import type { BuildSettings } from "./options";

export interface BuildSetup {
  compiler: "tsc" | "babel";
  /** The folder of the tsconfig; for Babel, of the package. */
  folder: string;
  /** Always there for `tsc`. For Babel, it gives the declarations. */
  config?: Tsconfig;
  /** The package that the output belongs to. */
  scope?: Package;
  /** Where the compiler emits. The halves say where the files end up. */
  outDir: string;
  declarationDir?: string;
  halves: Half[];
  /** The folder to build. Unset if the tsconfig has an `outDir`, and so chooses the files. */
  src?: string;
}

export type CompilerChoice = Pick<BuildSetup, "compiler" | "folder" | "config">;

export function chooseCompiler(settings: BuildSettings, tsconfigs: Tsconfigs): CompilerChoice {
  const { cwd, project } = settings;
  const root = findScope(disk, cwd)?.root ?? cwd;
  const [nearest] = project === undefined ? tsconfigs.above(cwd) : [tsconfigs.read(path.resolve(cwd, project))];
  // A jsconfig is there for the editor, and the tsconfig of a monorepo's root is not this package's.
  const isOwn =
    nearest !== undefined &&
    (project !== undefined ||
      (isInside(root, nearest.file) &&
        (path.basename(nearest.file) !== "jsconfig.json" || nearest.outDir !== undefined)));
  const compiler = settings.compiler ?? (!isOwn && !nearest?.outDir && hasBabelConfig(root) ? "babel" : "tsc");
  if (compiler === "babel") {
    const folder = isOwn ? (findScope(disk, path.dirname(nearest.file))?.root ?? root) : root;
    return { compiler, folder, config: isOwn ? nearest : undefined };
  }
  if (nearest) return { compiler, folder: path.dirname(nearest.file), config: nearest };
  throw new RespecifyError({
    code: "missing-tsconfig",
    file: path.join(cwd, "tsconfig.json"),
    message: "There is no such tsconfig file.",
    suggestion: "Add one, name one with -p, or pass --compiler babel.",
  });
}

function hasBabelConfig(root: string): boolean {
  const namesIn = (folder: string): string[] => [...(disk.list(folder)?.keys() ?? [])];
  return (
    findScope(disk, root)?.manifest.babel !== undefined ||
    namesIn(root).some((name) => /^\.babelrc(?:\.\w+)?$/.test(name)) ||
    [...ancestors(root)].flatMap(namesIn).some((name) => /^babel\.config\.\w+$/.test(name))
  );
}

/** With no `formats`, `tsc` emits what its config says, and Babel what the package's `type` says. */
export function readSetup(tools: CompilerChoice, settings: BuildSettings, formats: readonly Format[]): BuildSetup {
  const { compiler, folder, config } = tools;
  const given = settings.outDir === undefined ? undefined : path.resolve(settings.cwd, settings.outDir);
  const emitsOnlyTypes = Boolean(config?.compilerOptions.emitDeclarationOnly);
  // Beside Babel, a tsconfig that emits only types says where those go, and not where the code does.
  const isForTypes = compiler === "babel" && emitsOnlyTypes;
  const configured =
    (isForTypes ? undefined : config?.outDir) ??
    (compiler === "tsc" && emitsOnlyTypes && formats.length === 0 ? config?.declarationDir : undefined);
  const describesBuild = compiler === "tsc" && configured !== undefined && !isInside(configured, folder);
  const ownScope = findScope(disk, folder);
  const src = describesBuild && settings.src === undefined ? undefined : findSrc(tools, ownScope, settings);
  const sourceFolders = [src ?? config!.rootDir ?? findSrc(tools, ownScope, settings), folder];
  const typesDir = isForTypes || (formats.length > 0 && holdsOnlyTypes(config, ownScope)) ? config?.outDir : undefined;
  const outDir =
    given ??
    (typesDir ? undefined : configured) ??
    outDirFromManifest(ownScope, sourceFolders[0]!, typesDir) ??
    path.join(folder, "dist");
  const holds = (outer: string, inner: string): boolean => isInside(disk.realPath(outer), disk.realPath(inner));
  if (
    holds(outDir, folder) ||
    (src !== undefined && (holds(outDir, src) || (holds(src, outDir) && !holds(src, folder))))
  ) {
    throw new RespecifyError({
      code: "no-out-dir",
      file: given === undefined ? config?.file : undefined,
      message: "`build` needs an output folder apart from the sources.",
      suggestion: 'Pass --out-dir dist, or set "outDir".',
    });
  }
  const declarationDir = given ? undefined : (config?.declarationDir ?? typesDir);
  const scope = ownScope && isInside(ownScope.root, outDir) ? ownScope : (findScope(disk, outDir) ?? ownScope);
  const place = { folder, scope, outDir, declarationDir, isGiven: given !== undefined, sourceFolders };
  const wanted = formats.length === 0 && compiler === "babel" ? [formatOfFolder(outDir)] : formats;
  return { ...tools, scope, outDir, declarationDir, src, halves: planHalves(place, wanted, settings.layout) };
}

/** Whether the tsconfig is the one for declarations, while another tool has compiled the code to another folder. */
function holdsOnlyTypes(config: Tsconfig | undefined, scope: Package | undefined): boolean {
  const outDir = config?.outDir;
  if (outDir === undefined || !scope) return false;
  const entries = pathsIn(scope, [...MAIN_FIELDS, "exports"]).filter(isCode);
  const inside = entries.filter((entry) => isInside(outDir, path.resolve(scope.root, entry)));
  const hasCodeElsewhere = inside.length > 0 && entries.some((entry) => !isTypeScript(entry) && entry.includes("/", 2));
  const isMeantForTypes =
    /^(?:types|typings|dts)$/.test(path.basename(outDir)) ||
    (Boolean(config!.compilerOptions.emitDeclarationOnly) && hasCodeElsewhere);
  return isMeantForTypes && inside.every(isDeclaration);
}

function findSrc(
  { compiler, folder, config }: CompilerChoice,
  scope: Package | undefined,
  { src, cwd }: BuildSettings,
): string {
  const given = [src ?? []].flat();
  if (given.length > 1) refuseOption("src", "must be one folder for `build`.");
  if (given[0] !== undefined) {
    const named = path.resolve(cwd, given[0]);
    if (kindOf(disk, named) === "file") refuseOption("src", "must be a folder, but names a file.");
    return disk.list(named) ? named : refuseMissingInput(given[0], cwd);
  }
  const source = scope?.manifest.source;
  const candidates = [
    config?.rootDir === folder ? undefined : config?.rootDir,
    ...["src", "source"].map((name) => path.join(folder, name)),
    typeof source === "string" ? path.dirname(path.resolve(scope!.root, source)) : undefined,
  ];
  const found = candidates.find((candidate) => candidate !== undefined && disk.list(candidate));
  if (found !== undefined) return found;
  if (compiler === "babel") refuseNoSources(path.join(folder, "src"));
  return commonFolder([...config!.files, ...config!.include].map((one) => fixedFolderOf(disk, one))) ?? folder;
}

export function refuseNoSources(src: string): never {
  const message = disk.list(src)
    ? `There is nothing to compile in ${src}.`
    : `There is no folder "src" in ${path.dirname(src)}.`;
  throw new RespecifyError({ code: "missing-input", message, suggestion: "Name the folder of sources with --src." });
}

/** The folder of the main entry, without the subfolders that `src` has too: `lib` for lib/a/b.js and src/a/b.ts. */
function outDirFromManifest(scope: Package | undefined, src: string, typesDir?: string): string | undefined {
  if (!scope) return undefined;
  const { root, manifest } = scope;
  const foldersIn = (value: unknown): string[] =>
    stringsIn(value)
      .filter((entry) => /\.[cm]?js$|\.d\.[cm]?ts$/.test(entry))
      .map((entry) => path.dirname(path.resolve(root, `${entry.split("*")[0]}x`)))
      .filter((folder) => folder !== root && isInside(root, folder) && (src === root || !isInside(src, folder)))
      .filter((folder) => typesDir === undefined || !isInside(typesDir, folder));
  const { main, module, types, typings, exports } = manifest;
  const ofMain = foldersIn([main, subpathsOf(exports)["."], module, types, typings]);
  const [first] = [...ofMain, ...foldersIn(exports)];
  if (first === undefined) return undefined;
  const top = path.join(root, path.relative(root, first).split(path.sep)[0]!);
  const holdsSources = [...(disk.list(top)?.keys() ?? [])].some((name) => /(?<!\.d)\.[cm]?tsx?$/.test(name));
  if (holdsSources || isInside(top, src)) return undefined;
  const common = commonFolder(ofMain.filter((folder) => isInside(top, folder))) ?? top;
  const matchesSrc = (outDir: string): boolean =>
    disk.list(path.join(src, path.relative(outDir, common))) !== undefined;
  return [...ancestors(common)].findLast((folder) => isInside(top, folder) && matchesSrc(folder));
}

/** The folder of the package that the output belongs to. */
export function rootOf({ scope, folder }: BuildSetup): string {
  return scope?.root ?? folder;
}

/** Each folder that is laid out like the sources, in the output or on the way there. Inner ones come first. */
export function foldersOf({ outDir, declarationDir = outDir, halves }: BuildSetup): string[] {
  const folders = [...halves, { outDir, declarationDir }].flatMap((one) => [one.outDir, one.declarationDir]);
  return [...new Set(folders)].sort((a, b) => b.length - a.length);
}

/** The outermost folders that the build writes to. */
export function outDirsOfSetup(setup: BuildSetup): string[] {
  const written = setup.halves.flatMap(({ outDir, declarationDir }) => [outDir, declarationDir]);
  const folders = foldersOf(setup);
  return [...new Set(written.map((folder) => folders.findLast((outer) => isInside(outer, folder))!))];
}

/** The half that a file of the output belongs to. */
export function halfOf({ halves }: BuildSetup, file: string): Half {
  const named = formatByName(file);
  const depthIn = (folder: string): number => (isInside(folder, file) ? folder.length : 0);
  // The deepest folder decides, then the format in the name, then who keeps `.js`.
  const rankOf = ({ outDir, declarationDir, format, extension }: Half): number =>
    4 * Math.max(depthIn(outDir), depthIn(declarationDir)) + (format === named ? 2 : extension ? 0 : 1);
  return halves.reduce((best, half) => (rankOf(half) > rankOf(best) ? half : best));
}
