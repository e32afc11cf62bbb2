// Builds the package with itself.
//   --out <folder>   where the result goes (default: dist)
//   --plugin <file>  a built plugin to compile with, in place of stage 0
//   --no-types       skip the declarations, for a quick rebuild
import { spawn } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { bundleCode, bundleDeclarations } from "./bundle.mjs";
import { withHelpAsComments, writeSchema } from "./options.mjs";

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL("..", import.meta.url));
const { values: flags } = parseArgs({
  options: { out: { type: "string" }, plugin: { type: "string" }, "no-types": { type: "boolean" } },
});
const out = path.resolve(flags.out ?? path.join(root, "dist"));
const stage0 = path.join(root, "bootstrap/out");
const plugin = path.resolve(flags.plugin ?? path.join(stage0, "index.js"));
const TREES = [
  { name: "cjs", code: ".cjs" },
  { name: "esm", code: ".mjs" },
];

function run(script, args) {
  const env = { ...process.env, RESPECIFY_PLUGIN: plugin };
  const child = spawn(process.execPath, [require.resolve(script), ...args], { cwd: root, env, stdio: "inherit" });
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (status) => (status === 0 ? resolve() : reject(new Error(`${script} failed`))));
  });
}

function babel(folder, ...args) {
  fs.rmSync(folder, { recursive: true, force: true });
  return run("@babel/cli/bin/babel.js", ["src", "-d", folder, "-x", ".ts", "--quiet", ...args]);
}

async function buildCode() {
  if (!flags.plugin) await babel(stage0, "--config-file", "./bootstrap/stage0.config.cjs");
  await Promise.all(
    TREES.map(({ name, code }) => babel(path.join(out, name), "--env-name", name, "--out-file-extension", code)),
  );
}

async function buildDeclarations(folder) {
  await run("typescript/bin/tsc", ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", folder]);
  for (const name of fs.readdirSync(folder, { recursive: true }).filter((found) => found.endsWith(".d.ts"))) {
    const file = path.join(folder, name);
    fs.writeFileSync(file, withHelpAsComments(fs.readFileSync(file, "utf8")));
  }
}

const declarations = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "respecify-types-")));
try {
  await Promise.all([buildCode(), flags["no-types"] || buildDeclarations(declarations)]);
  // Only now, since the plugin that compiled the trees may lie there.
  for (const name of ["bin", "lib"]) fs.rmSync(path.join(out, name), { recursive: true, force: true });
  await bundleCode(out);
  await writeSchema(out);
  if (!flags["no-types"]) await bundleDeclarations(out, declarations);
} finally {
  fs.rmSync(declarations, { recursive: true, force: true });
}
