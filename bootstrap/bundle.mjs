// What is published: one set of CommonJS chunks that all entries and the command share, thin ES modules over it, and
// rolled-up declarations. Loading modules one by one would take longer than a small run.
import fs from "node:fs";
import path from "node:path";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";

/** Each entry's name in `lib`, and its module in the trees. */
const ENTRIES = {
  index: "index",
  api: "api",
  env: "env",
  vite: "hosts/vite/index",
  eslint: "hosts/eslint/index",
  typescript: "hosts/typescript/index",
};

const external = (id) => !id.startsWith(".") && !path.isAbsolute(id);

function inputsIn(tree, extension) {
  return Object.fromEntries(
    Object.entries(ENTRIES).map(([name, module]) => [`lib/${name}`, path.join(tree, module + extension)]),
  );
}

export async function bundleCode(out) {
  const tree = fs.realpathSync(path.join(out, "esm"));
  const input = { ...inputsIn(tree, ".mjs"), "bin/respecify": path.join(tree, "cli/bin.mjs") };
  const onwarn = (warning, warn) => warning.code === "EMPTY_BUNDLE" || warn(warning);
  const bundle = await rollup({ input, external, onwarn });
  const { output } = await bundle.write({
    dir: out,
    format: "cjs",
    exports: "named",
    esModule: true,
    hoistTransitiveImports: false,
    manualChunks: chunksOfEverydayWork(tree),
    entryFileNames: "[name].cjs",
    chunkFileNames: "lib/chunks/[name]-[hash].cjs",
  });
  fs.chmodSync(path.join(out, "bin/respecify.cjs"), 0o755);
  for (const { isEntry, name, exports } of output)
    if (isEntry && name.startsWith("lib/") && exports.length > 0)
      fs.writeFileSync(path.join(out, `${name}.mjs`), esEntry(`./${path.basename(name)}.cjs`, exports));
}

/** Rollup splits so that no entry loads what it does not need. The plugin and `fix` also load few files. */
function chunksOfEverydayWork(tree) {
  let plugin, fix;
  return (id, { getModuleInfo }) => {
    const reachedFrom = (entry) => {
      const reached = new Set([path.join(tree, entry)]);
      for (const module of reached)
        for (const next of getModuleInfo(module).importedIds) if (!external(next)) reached.add(next);
      return reached;
    };
    plugin ??= reachedFrom("index.mjs");
    fix ??= reachedFrom("commands/fix/index.mjs");
    return fix.has(id) ? (plugin.has(id) ? "engine" : "fix") : undefined;
  };
}

function esEntry(file, exports) {
  const names = exports.filter((name) => name !== "default");
  const named = names.length > 0 ? `export { ${names.join(", ")} } from "${file}";\n` : "";
  if (names.length === exports.length) return named;
  // Node gives the whole `module.exports` as the default. A test runner or a bundler may have unwrapped it.
  return `import entry from "${file}";\n${named}export default entry.__esModule ? entry.default : entry;\n`;
}

/** Each format has its own, since a host's types may differ between `import` and `require`. */
export async function bundleDeclarations(out, declarations) {
  const input = inputsIn(declarations, ".d.ts");
  delete input["lib/env"];
  // Types that no entry exports are internal on purpose.
  const onwarn = (warning, warn) => warning.message.includes("private shared type") || warn(warning);
  const bundle = await rollup({ input, external, onwarn, plugins: [dts()] });
  for (const extension of [".d.cts", ".d.mts"]) {
    const chunkFileNames = ({ name }) => `lib/chunks/${name.replace(/\.d$/, "")}-[hash]${extension}`;
    await bundle.write({ dir: out, entryFileNames: `[name]${extension}`, chunkFileNames });
  }
}
