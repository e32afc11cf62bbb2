import path from "node:path";
import type * as Babel from "@babel/core";
import type { Diagnostic } from "../../core/diagnostics";
import { messageOf, RespecifyError } from "../../core/error";
import { isDeclaration, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { cached, lazyRequire, requirePeer } from "../../core/lazy";
import { posixRelative } from "../../core/paths";
import { readSourceFile } from "../../core/source-file";
import { isRecord } from "../../core/validate";
import { stopIfInterrupted } from "../../files/interrupts";
import type { Emitted } from "../emitted-tree";
import type { BuildSettings } from "../options";
import type { BuildSetup } from "../setup";
import { listSources } from "../sources";
import { refuseTwoSources, type CompilerOutput } from "./compilation";

type Core = typeof Babel & {
  createConfigItemSync: typeof Babel.createConfigItem;
  loadOptionsAsync(options: Babel.TransformOptions): Promise<LoadedOptions | null>;
};

type LoadedOptions = Omit<Babel.TransformOptions, "plugins"> & { plugins: Loaded[]; sourceMap?: boolean };

/** A plugin, as Babel has set it up. */
type Loaded = { key: string; options: Record<string, unknown> };

const ownPackage = lazyRequire<{ default: object }>("babel-plugin-respecify");

/** Tells preset-env to leave ES modules as they are. */
const CALLER = {
  name: "respecify",
  supportsStaticESM: true,
  supportsDynamicImport: true,
  supportsExportNamespaceFrom: true,
  supportsTopLevelAwait: true,
};
const CHANGES_FORMAT = /transform-modules-|(?:transform|proposal)-dynamic-import|dynamic-import-node/;
const ENDINGS = [".js", ".jsx", ".ts", ".tsx", ".mjs", ".mts", ".cjs", ".cts"];
const EXTENSIONS = Object.fromEntries(ENDINGS.map((ending) => [ending, runtimeExtensionOf(`_${ending}`)]));

/** Compiles `src` to ES modules with the project's own config, less the plugins that would choose a format. */
export async function compileWithBabel(setup: BuildSetup, settings: BuildSettings): Promise<CompilerOutput> {
  const { folder, outDir, src: rootDir = folder } = setup;
  const babel = requirePeer<Core>("@babel/core", folder) ?? refuseWithoutBabel();
  const inputs = listSources(setup, settings).filter((file) => !isDeclaration(file));
  const emitted: Emitted = new Map();
  const diagnostics: Diagnostic[] = [];
  let unwrapsDefault = false;
  const plugins = new Map<object | undefined, Babel.ConfigItem>();

  /** Our plugin keeps its options from the config, except those that depend on the format. */
  function ownPlugin(options: Record<string, unknown> | undefined): Babel.ConfigItem {
    const extension = { ...(isRecord(options?.extension) && options.extension), ...EXTENSIONS };
    const fixed = { extension, packages: false, importAttributes: false, interop: false, unresolved: "ignore" };
    return babel.createConfigItemSync([ownPackage().default, { ...options, ...fixed }], {
      type: "plugin",
      dirname: folder,
    });
  }

  async function compile(filename: string, output: string): Promise<void> {
    const loaded = await babel.loadOptionsAsync({ cwd: folder, rootMode: "upward-optional", filename, caller: CALLER });
    if (!loaded) return;
    if (emitted.has(output)) refuseTwoSources(output);
    const listed = loaded.plugins.find(({ key }) => key === "respecify");
    unwrapsDefault ||= loaded.plugins.some(({ key }) => key.includes("add-module-exports"));
    const others = loaded.plugins.filter((plugin) => plugin !== listed && !CHANGES_FORMAT.test(plugin.key));
    const { sourceMap, sourceMaps = sourceMap, ...options } = loaded;
    const { code, map } = (await babel.transformAsync(readSourceFile(filename).text, {
      ...options,
      ...(filename.endsWith(".cjs") && { sourceType: "unambiguous" }),
      sourceMaps,
      sourceFileName: posixRelative(path.dirname(output), filename),
      plugins: [cached(plugins, listed?.options, () => ownPlugin(listed?.options)), ...(others as Babel.PluginItem[])],
    }))!;
    const name = path.basename(output);
    const comment = map && sourceMaps === true ? `//# sourceMappingURL=${encodeURI(name)}.map\n` : "";
    emitted.set(output, Buffer.from(`${code}\n${comment}`));
    if (comment) emitted.set(`${output}.map`, Buffer.from(JSON.stringify({ ...map, file: name })));
  }

  for (const [done, file] of inputs.entries()) {
    await stopIfInterrupted();
    settings.onProgress?.({ phase: "Compiling", done, total: inputs.length });
    try {
      await compile(file, withExtension(path.join(outDir, path.relative(rootDir, file)), runtimeExtensionOf(file)));
    } catch (error) {
      if (error instanceof RespecifyError) throw error;
      const failure = describeFailure(error, file);
      // A fault of the config would be repeated for every file.
      if (failure.line === undefined && diagnostics.some(({ message }) => message === failure.message)) break;
      diagnostics.push(failure);
    }
  }
  return { emitted, isEsm: true, diagnostics, rootDir, inputs, unwrapsDefault };
}

function describeFailure(error: unknown, file: string): Diagnostic {
  const { loc } = error as { loc?: { line: number; column: number } };
  const [first = ""] = messageOf(error).replace("[BABEL] ", "").replace(`${file}: `, "").split("\n");
  const message = first.replace(/\.?(?: \(\d+:\d+\))?:?$/, ".");
  return { code: "babel-failed", severity: "error", file, line: loc?.line, column: loc && loc.column + 1, message };
}

function refuseWithoutBabel(): never {
  const suggestion = "Run `npm install --save-dev @babel/core`.";
  throw new RespecifyError({ code: "missing-tool", message: "Babel is not installed.", suggestion });
}
