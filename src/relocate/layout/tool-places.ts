// Where the project's tools find files with no import to lead them there, before and after a move.
import path from "node:path";
import { childOf, foldersAbove, isInside, posixRelative, toPosix } from "../../core/paths";
import { foldersOf, pathOfSetting, settingsOfBase, type ConfiguredTool } from "../../formats/setting-bases";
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
  /** The path from the place's folder, if the tool finds the file or folder there. */
  find(side: Side, file: string): string | undefined;
  holdsTests?: boolean;
  /** A glob in a script or a setting says so, and has its own warning. */
  isWritten?: boolean;
}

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
        Object.hasOwn(readIfValid(relocation.before, root), name) ||
        runs.some((run) => run.some((word) => word.split("=")[0] === name)),
    );
  const setup: Setup = { ...used, configured, relocation, home, isGiven };
  return [...fixedPlaces(setup), ...testPlaces(setup)];
}

function fixedPlaces(setup: Setup): ToolPlace[] {
  const { tool } = setup;
  return (tool.places ?? []).flatMap(({ globs, ...place }) =>
    setup.isGiven(place.unless)
      ? []
      : locate(place.from, setup).map((folder) => ({ ...place, tool, find: finder(folder, listOf(globs)) })),
  );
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
    const name = isInside(folder[side], file) ? posixRelative(folder[side], file) : "";
    return name !== "" && matches(name) ? name : undefined;
  };
}

function testPlaces(setup: Setup): ToolPlace[] {
  const { tool, configured, relocation } = setup;
  const { tests } = tool;
  if (!tests) return [];
  const defaults = defaultTestGlobs(tool, setup.version);
  const stated = configured.settings.filter(({ keys, isKey }) => !isKey && hasKeys(tests.keys, keys));
  const place = (find: ToolPlace["find"], isWritten = false): ToolPlace => ({
    tool,
    what: "tests",
    unless: tests.keys,
    holdsTests: true,
    isWritten,
    find,
  });
  const roots = locate(tests.from, setup);

  return (setup.runs.length > 0 ? setup.runs : [[""]]).flatMap((run) => {
    if (tests.flag && !run.includes(tests.flag)) return [];
    const deepen = (glob: string): string =>
      setup.isGiven(tests.recursiveBy, [run]) ? glob.replace(/[^/]*$/, "**/$&") : glob;
    const fromWritten = (named: string): ToolPlace[] => {
      if (kindOf(relocation.before, named) !== "directory") {
        const inner = posixRelative(configured.cwd, named);
        return inner === "" ? [] : [place(finder({ before: configured.cwd, after: setup.home }, [inner]), true)];
      }
      const globs = tests.inFolder ? [deepen(tests.inFolder)] : defaults;
      return globs.length > 0 ? [place(finder({ before: named, after: relocation.placeAt(named) }, globs))] : [];
    };

    const words = run.flatMap((word) => (word.startsWith("-") ? word.split("=") : word));
    const isArgument = (at: number): boolean =>
      at > 0 && !words[at]!.startsWith("-") && argumentKind(words, at) === "path" && !takesValue(words, at - 1);
    const args = words.filter((_, at) => isArgument(at));
    const byArguments = args.flatMap((word) => fromWritten(path.resolve(configured.cwd, word)));
    const bySettings = stated.flatMap((setting) =>
      hasKeys(tests.regexKeys, setting.keys)
        ? roots.map((root) => place(regexFinder(root, setting.value)))
        : fromWritten(pathOfSetting(setting, configured)),
    );
    const isTold = args.length > 0 || setup.isGiven(`${tests.keys ?? ""} --config -c`, [run]) || defaults.length === 0;
    const byDefault = isTold ? [] : roots.map((root) => place(finder(root, defaults.map(deepen))));
    return [...byArguments, ...bySettings, ...byDefault];
  });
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
