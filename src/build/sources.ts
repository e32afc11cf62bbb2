// Which files a build reads.
import path from "node:path";
import { isCode } from "../core/extensions";
import { isInside } from "../core/paths";
import { listFiles } from "../files/list-files";
import { disk, listBelow } from "../fs/file-system";
import { outDirsOf, type Tsconfig } from "../project/tsconfig";
import { createTsconfigs } from "../project/tsconfigs";
import type { BuildSettings } from "./options";
import { outDirsOfSetup, type BuildSetup } from "./setup";

const TESTS = ["**/__{tests,mocks,fixtures,snapshots}__", "*.{test,test-d,spec,stories,bench}.*"];

/** The code in `src`, without tests. */
export function listSources(setup: BuildSetup, { cwd, exclude = [] }: BuildSettings): string[] {
  const src = setup.src!;
  const outDirs = outDirsOfSetup(setup);
  const accept = (file: string): boolean => isCode(file) && !outDirs.some((outDir) => isInside(outDir, file));
  const wanted = new Set(listFiles({ cwd, inputs: [src], exclude, accept }));
  // Matched from `src`, so that a project inside a folder named __tests__ still builds.
  return listFiles({ cwd: src, inputs: [src], exclude: TESTS, accept: (file) => wanted.has(file) });
}

/** The code that a tsconfig names in `files`, or includes from below its own folder. */
export function listIncluded(config: Tsconfig, outDirs: readonly string[] = outDirsOf(config)): string[] {
  const { includes } = createTsconfigs(disk);
  const below = listBelow(disk, path.dirname(config.file), Infinity, [...config.exclude, ...outDirs])!;
  return [...new Set([...config.files, ...below])].filter((file) => isCode(file) && includes(config, file));
}
