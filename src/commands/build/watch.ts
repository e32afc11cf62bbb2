import path from "node:path";
import { isCode } from "../../core/extensions";
import { disk, listBelow } from "../../fs/file-system";
import { outDirsOf } from "../../project/tsconfig";
import { createTsconfigs } from "../../project/tsconfigs";
import { nextState, stampOf, type Watcher } from "../watching";
import { runBuild } from ".";
import { readFormats, type BuildResult, type BuildSettings } from "../../build/options";
import { chooseCompiler, outDirsOfSetup, readSetup } from "../../build/setup";
import { listIncluded } from "../../project/tsconfig-files";

const CONFIG_NAME = /^(?:package\.json$|[tj]sconfig.*\.json$|\.babelrc|babel\.config\.|\.browserslistrc$)/;

/** Builds, and builds again whenever the inputs have changed and come to rest, for as long as the process lives. */
export async function watchBuild(settings: BuildSettings, { onResult, onError }: Watcher<BuildResult>): Promise<never> {
  /** What any build has read, such as assets, and sources outside the folders that are searched. */
  const inputs = new Set<string>();
  let stamps = new Map<string, string>();
  const describe = (): string => [...stamps].map(String).sort().join("\n");

  function readState(): string {
    stamps = new Map([...listCandidates(settings), ...inputs].map((file) => [file, stampOf(file)]));
    return describe();
  }

  for (let handled: string | undefined; ; handled = describe()) {
    await nextState(readState, handled);
    try {
      const result = await runBuild(settings, (files) => files.forEach((file) => inputs.add(file)));
      // Our own writes must not start another build, but an edit that was made during this one must.
      for (const { file } of result.changes) if (stamps.has(file)) stamps.set(file, stampOf(file));
      onResult(result);
    } catch (error) {
      onError(error);
    }
    for (const file of inputs) if (!stamps.has(file)) stamps.set(file, stampOf(file));
  }
}

/** The sources and configs of the project, and of those that it references. */
function listCandidates(settings: BuildSettings): string[] {
  try {
    const tsconfigs = createTsconfigs(disk);
    const tools = chooseCompiler(settings, tsconfigs);
    const setup = readSetup(tools, settings, readFormats(settings.format));
    const configs = tools.config ? tsconfigs.withReferences(tools.config) : [];
    const outDirs = [...outDirsOfSetup(setup), ...configs.flatMap(outDirsOf)];
    const folders = [setup.folder, ...configs.map(({ file }) => path.dirname(file))];
    const below = (top: string | undefined): string[] => (top && listBelow(disk, top, Infinity, outDirs)) || [];
    // Other files count only in a folder of sources: elsewhere, one may be the log of this very watcher.
    const sourceFolders = [setup.src, tools.config?.rootDir, path.join(setup.folder, "src")];
    return [
      ...configs.flatMap((config) => [config.file, ...listIncluded(disk, config, outDirs)]),
      ...sourceFolders.flatMap((top) => below(top).filter((file) => isCode(file) || !folders.includes(top!))),
      ...[...folders, setup.scope?.root ?? setup.folder].flatMap(configsIn),
    ];
  } catch {
    // The build reports what is wrong with the settings, and a change of them may mend it.
    const named = path.resolve(settings.cwd, settings.project ?? ".");
    return [named, ...configsIn(named), ...configsIn(settings.cwd)];
  }
}

function configsIn(folder: string): string[] {
  const names = [...(disk.list(folder)?.keys() ?? [])];
  return names.filter((name) => CONFIG_NAME.test(name)).map((name) => path.join(folder, name));
}
