import { isCode } from "../core/extensions";
import { createFilter } from "../files/matcher";
import type { InteropView } from "../link/mismatch";
import type { OutputTree } from "../output/tree";
import type { CompilerOutput, PathMap } from "./compile/compilation";
import type { Emitted } from "./emitted-tree";
import { FORMAT_EXTENSIONS, type Format } from "./formats";
import type { BuildSettings } from "./options";
import { formatOfFolder, type BuildSetup } from "./setup";

/** What both halves are made from. */
export interface Build extends CompilerOutput {
  setup: BuildSetup;
  settings: BuildSettings;
  formats: readonly Format[];
  pathMap: PathMap;
  /** What the sources mean by an import of CommonJS. */
  view: InteropView;
  /** Whether a file is to give its lone default export to `require`. */
  mayUnwrapDefault(file: string): boolean;
  /** The disk with these files over it, as `fix` and `check` see it. */
  treeOf(...layers: Emitted[]): OutputTree;
}

/** The extension that `.js` files get in a format, if they cannot keep theirs. */
export function extensionFor({ formats, setup }: Build, format: Format | undefined): string | undefined {
  const keepsJs = !format || (formats.length === 1 && format === formatOfFolder(setup.outDir));
  return keepsJs ? undefined : FORMAT_EXTENSIONS[format];
}

/** The code that `include` and `exclude` let through. */
export function codeIn({ settings }: Build, files: Iterable<string>): string[] {
  return [...files].filter(isCode).filter(createFilter(settings, settings.cwd));
}
