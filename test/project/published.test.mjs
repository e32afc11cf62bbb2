import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { createCachedFileSystem } from "../../dist/esm/fs/file-system.mjs";
import { createPlannedFileSystem } from "../../dist/esm/fs/planned-file-system.mjs";
import { findScope } from "../../dist/esm/project/packages.mjs";
import { listPacked } from "../../dist/esm/project/published.mjs";
import { createTree } from "../support/tree.mjs";

const FILES =
  `index.js a.spec.js a.d.ts README.md LICENSE notes.md .hidden yarn.lock a.orig lib/a.js lib/A.md lib/a.spec.js
  lib/.env lib/test/b.js lib/deep/lib/c.js lib/(group)/d.js dist/index.js dist/cjs/a.js dist/cjs/a.js.map test/a.js
  bin/run.js docs/README.md lib/node_modules/x.js`.split(/\s+/);
const PATTERNS =
  `*.js *.md * ** lib lib/ /lib ./lib lib/* lib/** lib/*.js lib/**/*.js **/*.spec.js *.spec.js test test/ /test
  **/test **/test/** lib/test lib/a.js ./lib/a.js index.js /index.js a.js dist dist/ dist/cjs dist/cjs/a.js dist/**/*.map
  *.map {lib,bin} lib/*.{js,md} LIB .* lib/(group) */a.js deep docs/*.md`.split(/\s+/);

const rules = fc.array(
  fc.tuple(fc.constantFrom("", "", "!"), fc.constantFrom(...PATTERNS)).map((parts) => parts.join("")),
  { maxLength: 4 },
);
const ignoreFile = rules.map((lines) => lines.join("\n"));
const optional = (shape) => fc.record(shape, { requiredKeys: [] });
const packages = fc.tuple(
  optional({
    files: rules,
    main: fc.constantFrom("index.js", "./index.js", "dist/index.js", "./dist/cjs/a.js"),
    bin: fc.constantFrom("./bin/run.js", { run: "bin/run.js" }),
  }),
  optional({ ".npmignore": ignoreFile, ".gitignore": ignoreFile, "lib/.gitignore": ignoreFile }),
);

function packedIn(fileSystem, root) {
  const files = listPacked(fileSystem, findScope(fileSystem, root));
  return files.map((file) => path.relative(root, file).replaceAll(path.sep, "/")).sort();
}

test("the list of published files is that of npm pack", () => {
  const samples = fc.sample(packages, {
    seed: 21,
    numRuns: 40,
  });
  // As workspaces, so that npm starts once.
  const tree = { "package.json": { workspaces: ["p*"] }, ".gitignore": "notes.md\n" };
  samples.forEach(([fields, ignoreFiles], index) => {
    const manifest = { name: `p${index}`, version: "1.0.0", ...fields };
    const own = { ...Object.fromEntries(FILES.map((name) => [name, ""])), ...ignoreFiles, "package.json": manifest };
    for (const [name, content] of Object.entries(own)) tree[`p${index}/${name}`] = content;
  });
  const dir = createTree(tree, "packages");
  const output = execSync("npm pack --workspaces --dry-run --json --ignore-scripts", { cwd: dir, stdio: "pipe" });
  const packed = Object.values(JSON.parse(output));
  assert.equal(packed.length, samples.length);
  for (const { name, files } of packed) {
    const sample = JSON.stringify(samples[name.slice(1)]);
    const expected = files.map((file) => file.path).sort();
    assert.deepEqual([sample, packedIn(createCachedFileSystem(), path.join(dir, name))], [sample, expected]);
  }
});

test("a planned tree is packed as it will be", () => {
  const dir = createTree({ "package.json": {}, ".npmignore": "tools/", "a.js": "", "tools/b.js": "" });
  const moves = [
    ["a.js", "tools/a.js"],
    ["tools/b.js", "lib/b.js"],
  ].map((pair) => pair.map((name) => path.join(dir, name)));
  const planned = createPlannedFileSystem(createCachedFileSystem(), new Map(moves));
  assert.deepEqual(packedIn(planned, dir), ["lib/b.js", "package.json"]);
});
