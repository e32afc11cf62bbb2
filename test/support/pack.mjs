import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { npm } from "./run.mjs";
import { createTree, readFile, ROOT, writeFiles } from "./tree.mjs";

export const manifest = JSON.parse(readFile(ROOT, "package.json"));

/** What npm prints. It must succeed. */
export function runNpm(cwd, ...args) {
  const { status, stdout, output } = npm(cwd, args);
  assert.equal(status, 0, output);
  return stdout;
}

export function copyOfProject(names) {
  const dir = createTree({}, "project");
  for (const name of names) fs.cpSync(path.join(ROOT, name), path.join(dir, name), { recursive: true });
  return dir;
}

/** Returns the tarball. It packs a copy without scripts, since packing would rebuild the `dist` under test. */
export function packProject() {
  const dir = copyOfProject([...manifest.files, "README.md", "LICENSE"]);
  writeFiles(dir, { "package.json": { ...manifest, scripts: {} } });
  return path.join(dir, runNpm(dir, "pack", "--silent").trim());
}
