import { option, SWITCH, type OptionsOf } from "../core/options";
import { SEVERITY_OPTION, STRICT_OPTION } from "../core/severity";
import { aBoolean, aString, either, oneOf, oneOrMany, recordOf, refuseOption, typed } from "../core/validate";
import { WRITE_OPTIONS } from "../files/options";
import type { CommandResult } from "../files/plan";
import { READ_OPTIONS, REWRITE_OPTIONS, toList } from "../output/options";
import { FORMAT_EXTENSIONS, type Format } from "./formats";
import { LAYOUTS } from "./layout";

export const BUILD_OPTIONS = {
  project: option(aString, "The tsconfig, or its folder (default: the nearest)", { value: "tsconfig", short: "p" }),
  format: option(
    typed<Format | "esm,cjs" | "cjs,esm" | readonly Format[]>(oneOrMany),
    "One format, or both for a dual package (default: what the tsconfig says; for Babel, the package's type)",
    { value: "esm,cjs", multiple: true },
  ),
  layout: option(
    oneOf(...LAYOUTS),
    "Tell the formats apart by extension, keep .js for the package's own, or by folder",
    {
      value: "extensions|js|folders",
    },
  ),
  compiler: option(oneOf("tsc", "babel"), "Default: Babel if it has a config and tsc has none", { value: "tsc|babel" }),
  // A list may be there for `fix`, in a config file that both read.
  src: option(typed<string>(oneOrMany), "Build this folder, less its tests", { value: "folder" }),
  outDir: option(aString, "Write the output here (default: as the tsconfig or package.json says, or dist)", {
    value: "folder",
  }),
  typeCheck: option(aBoolean, "Stop at type errors (on)", SWITCH),
  writeExports: option(aBoolean, "Write the entry points into package.json, and make each bin executable", SWITCH),
  entries: option(
    recordOf(either(aString, recordOf(aString)), {
      expected: '"." or a subpath that starts with "./"',
      accepts: (key) => /^\.(?:$|\/)/.test(key as string),
    }),
    "The source of each subpath in `exports`, or one for each condition",
  ),
  clean: option(aBoolean, "Remove output whose source is gone", SWITCH),
  overwrite: option(aBoolean, "Also replace files that no build is known to have made", SWITCH),
  cjsDefault: option(aBoolean, "Make require() of an entry point give its default export, if it has no other", SWITCH),
  ...STRICT_OPTION,
  ...SEVERITY_OPTION,
  ...REWRITE_OPTIONS,
  ...READ_OPTIONS,
  ...WRITE_OPTIONS,
};

export interface BuildOptions extends OptionsOf<typeof BUILD_OPTIONS> {}

/** The `exports` of a dual package. Entries that do not lead to built code, such as `./package.json`, stay as they are. */
export type ExportsBlock = Record<string, Record<"import" | "require", { types: string; default: string }>>;

export interface BuildResult extends CommandResult {
  /** For a dual package: the `exports` to put in its package.json. */
  exports?: ExportsBlock;
  /** The fields of package.json that do not fit the output, with the values that would. `writeExports` writes them. */
  fields?: Record<string, unknown>;
}

export type BuildSettings = BuildOptions & { cwd: string };

export function readFormats(option: BuildOptions["format"]): Format[] {
  const names = toList(option).flatMap((list) => list.split(",").map((name) => name.trim()));
  const unknown = names.find((name) => !Object.hasOwn(FORMAT_EXTENSIONS, name));
  if (unknown !== undefined) refuseOption("format", `takes "esm", "cjs" or both, and not ${JSON.stringify(unknown)}.`);
  return [...new Set(names as Format[])];
}
