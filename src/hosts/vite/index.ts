import path from "node:path";
import { formatDiagnostic } from "../../core/diagnostics";
import { isCode } from "../../core/extensions";
import { createCachedFileSystem } from "../../fs/file-system";
import { dialectOf, parseCode } from "../../scan/parse";
import { mapOfEdits, type SourceMap } from "../../edit/source-map";
import { editsByCallback } from "../../edit/update-specifiers";
import { applyEdits } from "../../edit/splice";
import type { BundleFile } from "./addresses";
import { finishChunks } from "./chunks";
import { createUserDecider } from "./decide";
import { convertDeclarations } from "./declarations";
import { DECLARATION_TARGETS, validateOptions, type Options } from "./options";

export type { BundleRecords, ExtMap, Options } from "./options";

interface HostContext {
  warn(message: string): void;
}

/** A hook that runs alone, after those of other plugins. */
interface LateHook<Handler> {
  order: "post";
  sequential: true;
  handler: Handler;
}

/** The part of a plugin that Vite and Rollup have in common, so that neither's types are needed. */
export interface BundlerPlugin {
  name: string;
  transform?(code: string, id: string): { code: string; map: SourceMap } | null;
  writeBundle: LateHook<
    (this: HostContext, output: { dir?: string; file?: string; format: string }, bundle: object) => Promise<void>
  >;
  closeBundle: LateHook<(this: HostContext) => Promise<void>>;
}

/** The plugin for Vite and Rollup. */
export default function respecify(options: Options = {}): BundlerPlugin {
  validateOptions(options);
  const decide = createUserDecider(options);
  const isEarly = options.hook === "transform";
  const declarations = options.extMap?.[".d.ts"];
  const folders = new Set<string>();

  async function finishDeclarations(host: HostContext, folder: string): Promise<void> {
    if (!declarations) return;
    for (const diagnostic of await convertDeclarations(folder, DECLARATION_TARGETS[declarations]))
      host.warn(formatDiagnostic(diagnostic));
  }

  function transform(code: string, id: string): ReturnType<NonNullable<BundlerPlugin["transform"]>> {
    // The script of a component has its language at the end of the query.
    const file = id.replace(/\?[^/]*$/, "");
    const name = [id, file].find(isCode);
    if (name === undefined || id.startsWith("\0") || /[\\/]node_modules[\\/]/.test(id)) return null;
    const fileSystem = createCachedFileSystem();
    const ast = parseCode(code, { dialect: dialectOf(name), file });
    const edits = editsByCallback(ast, code, (spec, site) => decide?.(spec, site, path.resolve(file), fileSystem));
    return edits.length === 0 ? null : { code: applyEdits(code, edits), map: mapOfEdits(code, edits, id) };
  }

  return {
    name: "respecify",
    ...(isEarly && decide && { transform }),
    writeBundle: {
      order: "post",
      sequential: true,
      async handler(output, bundle) {
        const folder = path.resolve(output.dir ?? path.dirname(output.file!));
        await finishChunks(
          { folder, bundle: Object.values(bundle) as BundleFile[], format: output.format },
          options,
          isEarly ? undefined : decide,
        );
        await finishDeclarations(this, folder);
        folders.add(folder);
      },
    },
    // Some plugins write declarations only now; and not every caller closes the bundle, so both hooks look.
    closeBundle: {
      order: "post",
      sequential: true,
      async handler() {
        for (const folder of folders) await finishDeclarations(this, folder);
        folders.clear();
      },
    },
  };
}
