// A build script may compile a picture or a text to a module, as `Icon.svg` to `Icon.svg.mjs`. It tells us only by
// handing Babel that file's name, which may come before or after the imports of it.
import path from "node:path";
import type { Problem } from "../core/diagnostics";
import { extensionOf, isCode } from "../core/extensions";
import { isRelative, splitSuffix } from "../core/specifiers";
import { chosenExtension } from "../resolve/options";
import type { Decision } from "../resolve/complete/completion";
import type { AstSite } from "../scan/ast/find-sites";
import type { Compilation } from "./compilation";

/** By file: whether Babel compiled it, and the warning for the first import that names it as it is. */
const assets = new Map<string, { isCompiled?: boolean; warn?: () => void }>();

function update(file: string, news: { isCompiled: true } | { warn: () => void }): void {
  const known = assets.get(file);
  if (known?.isCompiled && known.warn) return;
  const asset = { ...news, ...known };
  assets.set(file, asset);
  if (asset.isCompiled) asset.warn?.();
}

const isScriptForNode = ({ setup, format }: Compilation): boolean =>
  setup.host.kind === "unknown" && format !== "bundler";
const isAsset = (file: string): boolean => !isCode(file) && !/^(?:\.json|\.node)?$/.test(extensionOf(file));

/** Call it for each file that Babel compiles. */
export function noteCompiledAsset(compilation: Compilation): void {
  const { setup, importer } = compilation;
  if (setup.host.kind === "unknown" && isAsset(importer)) update(importer, { isCompiled: true });
}

/** Call it for each site that is decided. */
export function noteImportedAsset(compilation: Compilation, site: AstSite, { value = site.value }: Decision): void {
  if (!isScriptForNode(compilation) || site.rest || site.ignored || site.kind === "url" || !isRelative(value)) return;
  const { setup, importer, warn } = compilation;
  const file = path.resolve(path.dirname(importer), splitSuffix(value)[0]);
  if (!isAsset(file)) return;
  const output = `_${chosenExtension(setup.options.extension, importer) ?? ".js"}`;
  update(file, { warn: warn.bind(null, { loc: site.source.loc }, describeCompiledAsset(site.value, file, output)) });
}

/** `output` is a file that has the extension of the built code. */
export function describeCompiledAsset(written: string, asset: string, output: string): Problem {
  const [from, to] = [path.extname(asset), path.extname(output)];
  return {
    code: "compiled-asset",
    message: `${JSON.stringify(written)} names a ${from} file that this build compiles to a module of another name.`,
    suggestion: `Give that name in the option \`extension\`, as in \`{ ".js": "${to}", "${from}": "${from}${to}" }\`.`,
  };
}
