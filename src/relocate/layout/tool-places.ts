// Where the project's tools find files with no import to lead them there, before and after a move.
import path from "node:path";
import { childOf, foldersAbove, isInside, posixRelative, toPosix } from "../../core/paths";
import { foldersOf, pathOfSetting, settingsOfBase, type ConfiguredTool } from "../../formats/setting-bases";
import type { Setting } from "../../formats/settings";
import { configure } from "../../formats/tool-settings";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { picomatch } from "../../fs/glob";
import { toolsIn, type UsedTool } from "../../project/used-tools";
import { readIfValid } from "../../project/workspaces";
import { argumentKind, takesValue } from "../../tools/arguments";
import { defaultTestGlobs, hasKeys, listOf } from "../../tools/table";
import type { Base, Place, Tool } from "../../tools/tool";
import type { Relocation } from "../moves/relocation";

export type Side = "before" | "after";

/** One place of one tool in one package. */
export interface ToolPlace extends Omit<Place, "globs"> {
  tool: Tool;
  /** The folder of the package, before the move. */
  root: string;
  /** The path from the place's folder, if the tool finds the file or folder there. */
  find(side: Side, file: string): string | undefined;
  /** Its folder is another one after the move, so files leave it by staying. */
  isShifted?: boolean;
  holdsTests?: boolean;
  /** A setting that is not given, and without which the tool takes no TypeScript there. */
  lacks?: string;
  /** A glob in a script or a setting says so, and has its own warning. */
  isWritten?: boolean;
}

type Finder = Pick<ToolPlace, "find" | "isWritten">;

type Folder = Record<Side, string>;

type Trees = Pick<Relocation, "before" | "after" | "placeAt">;

interface Setup extends UsedTool {
  configured: ConfiguredTool;
  relocation: Trees;
  /** Where the tool runs after the move. */
  home: string;
  /** Whether one of these settings, fields of package.json or flags is given. */
  isGiven(names: string | undefined, runs?: string[][]): boolean;
}

/** Those of every package that a file leaves or joins. */
export function findToolPlaces(relocation: Relocation, top: string): ToolPlace[] {
  const { before, entries } = relocation;
  const roots = [...foldersAbove([...entries].flat())].filter((folder) => isInside(top, folder) && before.list(folder));
  return roots.flatMap((root) => {
    const manifest = childOf(root, "package.json");
    const home = entries.has(manifest) ? path.dirname(relocation.fileAt(manifest)) : relocation.placeAt(root);
    return toolsIn(before, root).flatMap((used) => placesOf(used, root, relocation, home));
  });
}

/** Those of one tool, where no folder moves. */
export function placesOfTool(fileSystem: FileSystem, used: UsedTool, root: string): ToolPlace[] {
  return placesOf(used, root, { before: fileSystem, after: fileSystem, placeAt: (file) => file }, root);
}

function placesOf(used: UsedTool, root: string, relocation: Trees, home: string): ToolPlace[] {
  if (!used.tool.places && !used.tool.tests) return [];
  // A plugin for a framework depends on it too, and is no app of it.
  const peers = Object.keys(readIfValid(relocation.before, root).peerDependencies ?? {});
  const mayBeIdle = used.tool.embeds || listOf(used.tool.packages).some((name) => peers.includes(name));
  if (mayBeIdle && used.configs.length + used.runs.length === 0) return [];
  const configured = configure(relocation.before, used, root);
  const isGiven: Setup["isGiven"] = (names, runs = used.runs) =>
    configured.settings.some(({ keys, value, isKey }) => hasKeys(names, isKey ? [...keys, value] : keys)) ||
    listOf(names).some(
      (name) =>
        // A tool with a key of its own reads no other field: `files` is npm's, not a list of tests.
        (!used.tool.manifestKey && Object.hasOwn(readIfValid(relocation.before, root), name)) ||
        runs.some((run) => run.some((word) => word.split("=")[0] === name)),
    );
  const setup: Setup = { ...used, configured, relocation, home, isGiven };
  return [...fixedPlaces(setup), ...testPlaces(setup)];
}

function fixedPlaces(setup: Setup): ToolPlace[] {
  const { tool, configured } = setup;
  return (tool.places ?? []).flatMap(({ globs, ...known }) => {
    if (setup.isGiven(known.unless)) return [];
    const place = { ...known, tool, root: configured.cwd };
    const added = valuesOf(configured, known.extendedBy).map((setting) => pathOfSetting(setting, configured));
    return [
      ...locate(known.from, setup).map((folder) => ({
        ...place,
        find: finder(folder, listOf(globs)),
        isShifted: folder.after !== folder.before && setup.home === configured.cwd,
      })),
      ...added.map((named) => ({ ...place, ...finderOfPath(named, ["*"], setup) })),
    ];
  });
}

function valuesOf({ settings }: ConfiguredTool, names: string | undefined): Setting[] {
  return settings.filter(({ keys, isKey }) => !isKey && hasKeys(names, keys));
}

/** For a path in a setting or a script: a glob, or a folder in which the tool takes `globs`. */
function finderOfPath(
  named: string,
  globs: readonly string[],
  { relocation, configured: { cwd }, home }: Setup,
): Finder {
  return kindOf(relocation.before, named) === "directory"
    ? { find: finder({ before: named, after: relocation.placeAt(named) }, globs) }
    : { find: finder({ before: cwd, after: home }, [posixRelative(cwd, named) || "."]), isWritten: true };
}

/** A folder that a setting names follows the move, since the setting does. A default stays. */
function locate(base: Base = "cwd", { configured, relocation, home }: Setup): Folder[] {
  const isStated = settingsOfBase(base, configured).length > 0;
  const exists = (file: string): boolean => kindOf(relocation.after, file) !== undefined;
  return foldersOf(base, configured).map((before) => ({
    before,
    after:
      isStated && before !== configured.cwd
        ? relocation.placeAt(before)
        : isStated
          ? home
          : foldersOf(base, { ...configured, folder: home, cwd: home, exists })[0]!,
  }));
}

function finder(folder: Folder, globs: readonly string[]): ToolPlace["find"] {
  const ignore = globs.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1));
  const matches = picomatch()(
    globs.filter((glob) => !glob.startsWith("!")),
    { dot: true, ignore },
  );
  return (side, file) => {
    const name = isInside(folder[side], file) ? toPosix(file.slice(folder[side].length + 1)) : "";
    return name !== "" && matches(name) ? name : undefined;
  };
}

function testPlaces(setup: Setup): ToolPlace[] {
  const { tool, configured } = setup;
  const { tests } = tool;
  if (!tests) return [];
  const defaults = defaultTestGlobs(tool, setup.version);
  const roots = locate(tests.from, setup);

  const finders = (setup.runs.length > 0 ? setup.runs : [[""]]).flatMap((run): Finder[] => {
    if (tests.flag && !run.includes(tests.flag)) return [];
    const deepen = (glob: string): string =>
      setup.isGiven(tests.recursiveBy, [run]) ? glob.replace(/[^/]*$/, "**/$&") : glob;
    const inFolder = tests.inFolder ? [deepen(tests.inFolder)] : defaults;
    const args = plainArguments(run);
    const byArguments = args.map((word) => finderOfPath(path.resolve(configured.cwd, word), inFolder, setup));
    const bySettings = valuesOf(configured, tests.keys).flatMap<Finder>((setting) =>
      hasKeys(tests.regexKeys, setting.keys)
        ? roots.map((root) => ({ find: regexFinder(root, setting.value) }))
        : finderOfPath(pathOfSetting(setting, configured), inFolder, setup),
    );
    const isTold = args.length > 0 || setup.isGiven(`${tests.keys ?? ""} --config -c`, [run]);
    const byDefault = isTold ? [] : roots.map((root) => ({ find: finder(root, defaults.map(deepen)) }));
    return [...byArguments, ...bySettings, ...byDefault];
  });
  const place = { tool, root: configured.cwd, what: "tests", unless: tests.keys, from: tests.from, holdsTests: true };
  const lacks = setup.isGiven(tests.extensionsBy) ? undefined : tests.extensionsBy;
  return finders.map((found) => ({ ...place, ...found, lacks: found.isWritten ? undefined : lacks }));
}

/** The paths of a command that follow no flag. */
function plainArguments(run: readonly string[]): string[] {
  const words = run.flatMap((word) => (word.startsWith("-") ? word.split("=") : word));
  return words.filter(
    (word, at) => at > 0 && !word.startsWith("-") && argumentKind(words, at) === "path" && !takesValue(words, at - 1),
  );
}

function regexFinder(folder: Folder, source: string): ToolPlace["find"] {
  try {
    const pattern = new RegExp(source);
    return (side, file) =>
      isInside(folder[side], file) && pattern.test(toPosix(file)) ? posixRelative(folder[side], file) : undefined;
  } catch {
    // The runner refuses it too.
    return () => undefined;
  }
}
