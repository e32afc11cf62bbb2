// Referenced projects are built where they are and as they were, since others use them too.
import path from "node:path";
import { isCode, isDeclaration, withExtension } from "../../core/extensions";
import type { CommandResult } from "../../files/plan";
import { checkFiles } from "../../output/check-files";
import { listInputs } from "../../output/inputs";
import { runFix } from "../../output/run-fix";
import { createOutputTree } from "../../output/tree";
import { disk, listBelow } from "../../resolve/file-system";
import { stringsIn } from "../../resolve/json";
import { findScope } from "../../resolve/packages";
import { outDirsOf, type Tsconfig } from "../../resolve/tsconfig";
import type { Tsconfigs } from "../../resolve/tsconfigs";
import { withConfigFile } from "../config-file";
import { buildPackage } from "./build-package";
import { UNWRAP_DEFAULT } from "./commonjs/convert";
import { isError } from "./compile";
import { findTsc } from "./compile/tsc";
import { FORMAT_EXTENSIONS, type Format } from "./formats";
import { BUILD_OPTIONS, type BuildOptions, type Settings } from "./options";
import { readProject } from "./project";

/** `isBroken` says that one of them did not compile. */
export async function buildReferences(
  config: Tsconfig,
  tsconfigs: Tsconfigs,
  settings: Settings,
): Promise<CommandResult & { isBroken?: boolean }> {
  const result: CommandResult = { changes: [], diagnostics: [] };
  if (config.references.length === 0 || settings.dry) return result;
  const tsc = findTsc(path.dirname(config.file));
  const references = dependenciesFirst(config, tsconfigs).slice(0, -1);

  /** Returns whether all went well. */
  async function buildPlainly({ references: files }: Tsconfig): Promise<boolean> {
    const errors = files.length > 0 ? (await tsc.run(["-b", ...files])).errors : [];
    result.diagnostics.push(...errors);
    return errors.length === 0;
  }

  // `tsc -b` would leave their `.mjs` and `.cjs` files as they are, and those are what importers get.
  for (const reference of references) {
    const formats = renamedFormatsOf(reference, tsconfigs);
    if (formats.length === 0) continue;
    if (!(await buildPlainly(reference))) return { ...result, isBroken: true };
    const { changes, diagnostics } = await rebuild(reference, formats, settings);
    result.changes.push(...changes);
    result.diagnostics.push(...diagnostics);
    if (diagnostics.some(isError)) return { ...result, isBroken: true };
  }
  if (!(await buildPlainly(config))) return { ...result, isBroken: true };

  const target = references.flatMap(outDirsOf).filter((folder) => disk.list(folder));
  if (target.length === 0) return result;
  const fixing = { ...settings, src: undefined, writeExports: false, target, tsconfig: config.file };
  const { changes } = await runFix(fixing);
  const tree = createOutputTree(fixing);
  const { code } = listInputs(tree, { patterns: target, foreign: [] }, settings);
  return {
    changes: [...result.changes, ...changes],
    diagnostics: [...result.diagnostics, ...checkFiles(tree, code, { ...settings })],
  };
}

function dependenciesFirst(config: Tsconfig, tsconfigs: Tsconfigs): Tsconfig[] {
  // A project references, however indirectly, more than any that it references.
  const reach = (one: Tsconfig): number => (one === config ? Infinity : tsconfigs.withReferences(one).length);
  return tsconfigs.withReferences(config).sort((a, b) => reach(a) - reach(b));
}

/** The formats that an earlier `build` wrote under new extensions, or that the project's package.json expects so. */
function renamedFormatsOf(config: Tsconfig, tsconfigs: Tsconfigs): Format[] {
  const { outDir } = config;
  if (outDir === undefined) return [];
  const folder = path.dirname(config.file);
  const scope = findScope(disk, folder);
  const named = stringsIn([scope?.manifest.exports, scope?.manifest.main]).map((entry) =>
    path.resolve(scope!.root, entry),
  );
  const outputs = [...(listBelow(disk, outDir) ?? []), ...named.filter((file) => file.startsWith(outDir + path.sep))];
  const sources = (listBelow(disk, config.rootDir ?? folder, Infinity, [outDir]) ?? []).filter(
    (file) => /\.[jt]sx?$/.test(file) && !isDeclaration(file) && tsconfigs.includes(config, file),
  );
  const stems = new Set(
    sources.map((file) => withExtension(path.join(outDir, path.relative(config.rootDir ?? folder, file)), "")),
  );
  const has = (format: Format): boolean =>
    outputs.some((file) => file.endsWith(FORMAT_EXTENSIONS[format]) && stems.has(withExtension(file, "")));
  return (["esm", "cjs"] as const).filter(has);
}

/** With the project's own config file. The output shows whether it was built with `cjsDefault`. */
function rebuild(config: Tsconfig, formats: readonly Format[], { onProgress }: Settings): Promise<CommandResult> {
  const folder = path.dirname(config.file);
  const unwraps = (file: string): boolean => isCode(file) && disk.readText(file)!.includes(`\n${UNWRAP_DEFAULT}`);
  const options: BuildOptions = { cwd: folder, onProgress, writeExports: false, clean: false };
  const stored = { ...withConfigFile(options, BUILD_OPTIONS), src: undefined, outDir: undefined };
  const settings = { ...stored, cjsDefault: stored.cjsDefault ?? listBelow(disk, config.outDir!)!.some(unwraps) };
  return buildPackage(readProject({ compiler: "tsc", folder, config }, settings, formats), formats, settings);
}
