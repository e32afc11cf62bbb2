// Finding and loading modules one by one takes longer than a small run, so the two entries that must start fast are joined.
import fs from "node:fs";
import path from "node:path";
import { rollup } from "rollup";

const external = /^(?:node:|@babel\/helper-plugin-utils$)/;

export async function bundleCommand(out) {
  const cli = fs.realpathSync(path.join(out, "esm/cli"));
  const bundle = await rollup({ input: { respecify: path.join(cli, "bin.mjs") }, external });
  // What `fix` needs, most other commands need too, so it is one file.
  let shared;
  function manualChunks(id, { getModuleInfo }) {
    if (!shared) {
      shared = new Set([path.join(cli, "main.mjs"), path.join(cli, "commands/fix.mjs")]);
      for (const module of shared) for (const next of getModuleInfo(module).importedIds) shared.add(next);
    }
    return shared.has(id) ? "shared" : undefined;
  }
  const dir = path.join(out, "bin");
  fs.rmSync(dir, { recursive: true, force: true });
  await bundle.write({
    dir,
    format: "cjs",
    manualChunks,
    entryFileNames: "[name].cjs",
    chunkFileNames: "[name]-[hash].cjs",
  });
  fs.chmodSync(path.join(dir, "respecify.cjs"), 0o755);
}

/** Takes the place of the entry in both trees. */
export async function bundlePlugin(out) {
  const bundle = await rollup({ input: path.join(out, "esm/index.mjs"), external });
  await bundle.write({ file: path.join(out, "cjs/index.cjs"), format: "cjs", exports: "named", esModule: true });
  await bundle.write({ file: path.join(out, "esm/index.mjs"), format: "es" });
}
