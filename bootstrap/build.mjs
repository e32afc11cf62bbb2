// Builds the package with itself.
//   --out <folder>   where the trees go (default: dist)
//   --plugin <file>  a built plugin to compile with, in place of stage 0
//   --no-types       skip the declarations, for a quick rebuild
import { spawn } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { bundleCommand, bundlePlugin } from "./bundle.mjs";

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL("..", import.meta.url));
const { values: flags } = parseArgs({
  options: { out: { type: "string" }, plugin: { type: "string" }, "no-types": { type: "boolean" } },
});
const out = path.resolve(flags.out ?? path.join(root, "dist"));
const stage0 = path.join(root, "bootstrap/out");
const plugin = path.resolve(flags.plugin ?? path.join(stage0, "index.js"));
const TREES = [
  { name: "cjs", code: ".cjs", types: ".d.cts" },
  { name: "esm", code: ".mjs", types: ".d.mts" },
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

/** Each tree gets the declarations with specifiers that name its own files. */
function copyDeclarations(folder) {
  const { transformFileSync } = require("@babel/core");
  for (const file of fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".d.ts"))) {
    for (const tree of TREES) {
      const { code } = transformFileSync(path.join(folder, file), {
        configFile: false,
        parserOpts: { plugins: [["typescript", { dts: true }]] },
        plugins: [[plugin, { extension: tree.code, packages: false, tsconfig: false, unresolved: "error" }]],
      });
      fs.writeFileSync(path.join(out, tree.name, file.replace(/\.d\.ts$/, tree.types)), `${code}\n`);
    }
  }
}

const declarations = fs.mkdtempSync(path.join(os.tmpdir(), "respecify-types-"));
try {
  const tscFlags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", declarations];
  await Promise.all([buildCode(), flags["no-types"] || run("typescript/bin/tsc", tscFlags)]);
  copyDeclarations(declarations);
  await bundleCommand(out);
  await bundlePlugin(out);
} finally {
  fs.rmSync(declarations, { recursive: true, force: true });
}
