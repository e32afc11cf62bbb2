// Runs the tests against the built package: node test/run.mjs [--modern] [part of a test file's path ...]
// With --modern: the plugin's tests on Node 24 with Babel 8, and those that need the newer TypeScript compilers.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";

const here = fileURLToPath(new URL(".", import.meta.url));
const modern = process.argv.includes("--modern");
const filters = process.argv.slice(2).filter((argument) => argument !== "--modern");

const folders = modern
  ? ["babel", "modern"]
  : fs.readdirSync(here).filter((name) => name !== "modern" && !name.includes("."));
const files = folders
  .flatMap((folder) => fs.readdirSync(path.join(here, folder)).map((name) => `${folder}/${name}`))
  .filter(
    (file) => file.endsWith(".test.mjs") && (filters.length === 0 || filters.some((part) => file.includes(part))),
  );
if (files.length === 0) throw new Error(`No test file matches: ${filters.join(" ")}`);

function modernNode() {
  const manifest = createRequire(path.join(here, "modern/package.json")).resolve("node/package.json");
  return path.join(path.dirname(manifest), JSON.parse(fs.readFileSync(manifest, "utf8")).bin.node);
}

const { status } = spawnSync(
  modern ? modernNode() : process.execPath,
  ["--test", "--test-reporter=spec", "--test-concurrency=2", ...files],
  { cwd: here, stdio: "inherit", env: { ...process.env, RESPECIFY_TOOLCHAIN: modern ? "modern" : "" } },
);
process.exitCode = status ?? 1;
