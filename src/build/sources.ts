// Which files a build reads.
import { isCode } from "../core/extensions";
import { isInside } from "../core/paths";
import { listFiles } from "../files/list-files";
import type { BuildSettings } from "./options";
import { outDirsOfSetup, type BuildSetup } from "./setup";

export const TEST_FOLDER = /(?:^|\/)__(?:tests|mocks|fixtures|snapshots)__(?:\/|$)/;
const TESTS = [TEST_FOLDER, "*.{test,test-d,spec,stories,bench}.*"];

/** The code in `src`, without tests. */
export function listSources(setup: BuildSetup, { cwd, exclude = [] }: BuildSettings): string[] {
  const src = setup.src!;
  const outDirs = outDirsOfSetup(setup);
  const accept = (file: string): boolean => isCode(file) && !outDirs.some((outDir) => isInside(outDir, file));
  const wanted = new Set(listFiles({ cwd, inputs: [src], exclude, accept }));
  // Matched from `src`, so that a project inside a folder named __tests__ still builds.
  return listFiles({ cwd: src, inputs: [src], exclude: TESTS, accept: (file) => wanted.has(file) });
}
