// Runs the tests against the built package: node test/run.mjs [--slow] [--modern] [part of a test file's path ...]
// With --slow: the files named *.slow.test.mjs, which install packages, work on published ones, or start heavy hosts.
// With --modern: the plugin's and the linker's tests on Node 24 with Babel 8, and those that need the newer TypeScript compilers.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const here = fileURLToPath(new URL(".", import.meta.url));
const { values, positionals: filters } = parseArgs({
  options: { slow: { type: "boolean" }, modern: { type: "boolean" } },
  allowPositionals: true,
});
const { slow = false, modern = false } = values;

const folders = modern
  ? ["babel", "link", "modern"]
  : fs.readdirSync(here).filter((name) => !["modern", "windows"].includes(name) && !name.includes("."));
const files = folders
  .flatMap((folder) => fs.readdirSync(path.join(here, folder)).map((name) => `${folder}/${name}`))
  .filter((file) => file.endsWith(".test.mjs"))
  .filter((file) => file.startsWith("modern/") || file.endsWith(".slow.test.mjs") === slow)
  .filter((file) => filters.length === 0 || filters.some((part) => file.includes(part)));
if (files.length === 0) {
  console.error(`No test file matches "${filters.join(" ")}". Files named *.slow.test.mjs run only with --slow.`);
  process.exit(1);
}

function modernNode() {
  const manifest = createRequire(path.join(here, "modern/package.json")).resolve("node/package.json");
  return path.join(path.dirname(manifest), JSON.parse(fs.readFileSync(manifest, "utf8")).bin.node);
}

const env = {
  ...process.env,
  RESPECIFY_TOOLCHAIN: modern ? "modern" : "",
  // Only the slow tests may use the network. Loading further certificates would triple the start of every Node.
  ...(!slow && { npm_config_offline: "true", NODE_EXTRA_CA_CERTS: undefined }),
};
const { status } = spawnSync(
  modern ? modernNode() : process.execPath,
  ["--test", "--test-reporter=spec", "--test-concurrency=2", ...files],
  { cwd: here, stdio: "inherit", env },
);
process.exitCode = status ?? 1;
