import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { BABEL_CLI, createProject } from "../support/babel.mjs";
import { stdoutOf, until } from "../support/run.mjs";
import { readFile, writeFiles } from "../support/tree.mjs";
import { build } from "./support.mjs";

const SPELLINGS = [
  "src -d dist -x .ts,.tsx --out-file-extension .mjs",
  "--extensions=.ts --extensions .tsx --out-file-extension=.mjs --out-dir=dist src",
  "-Dx.ts,.tsx -ddist --out-file-extension .cjs --out-file-extension .mjs -s --quiet -- src",
];
for (const spelling of SPELLINGS) {
  test(`babel ${spelling}`, () => {
    const dir = createProject({
      "src/main.ts": 'import "./a"; import "./b";',
      "src/a.tsx": "console.log(1);",
      "src/b/index.ts": "console.log(2);",
    });
    build(dir, ...spelling.split(" "));
    assert.equal(stdoutOf(dir, "dist/main.mjs"), "1\n2\n");
  });
}

test("--keep-file-extension", () => {
  const dir = createProject({
    "src/main.mjs": 'import "./a"; import "./b";',
    "src/a.cjs": "console.log(1);",
    "src/b.mjs": "console.log(2);",
  });
  build(dir, "src", "-d", "dist", "--keep-file-extension");
  assert.equal(stdoutOf(dir, "dist/main.mjs"), "1\n2\n");
});

test("a file that is only copied keeps its extension", () => {
  const files = {
    "src/main.ts": 'import "./plain"; import "./flag/a"; import "./config/a";',
    "src/plain.cjs": "console.log(1);",
    "src/flag/a.js": "console.log(2);",
  };
  const dir = createProject(
    { ...files, "src/config/a.js": "console.log(3);" },
    { overrides: [{ ignore: ["src/config"] }] },
  );
  build(
    dir,
    "src",
    "-d",
    "dist",
    "-x",
    ".ts,.js",
    "--out-file-extension",
    ".mjs",
    "--copy-files",
    "--ignore",
    "src/flag",
  );
  assert.equal(stdoutOf(dir, "dist/main.mjs"), "1\n2\n3\n");
});

test("files outside the input, and inputs that are merged, are reached from the output", () => {
  const dir = createProject({
    "src/main.ts": 'import "../vendor/a"; import "../more/b"; export const later = () => import("../tools/c");',
    "vendor/a.js": "console.log(1);",
    "more/b.ts": "console.log(2);",
    "tools/c.ts": "",
  });
  const output = build(dir, "src", "more", "-d", "dist/esm", "-x", ".ts,.js", "--out-file-extension", ".mjs");
  assert.equal(stdoutOf(dir, "dist/esm/main.mjs"), "1\n2\n");
  assert.match(output, /main\.ts:1:\d+: warning: "\.\.\/tools\/c" .*\[not-built\]/);
});

test("under --watch, a file that became a folder resolves rightly, and an edit of the jsconfig compiles again", async () => {
  // Babel's watcher reads brackets in the folder's name as a glob.
  const dir = createProject({ "src/main.js": 'import "./a";', "src/a.js": "", "jsconfig.json": {} }, { name: "app" });
  const child = spawn(process.execPath, [BABEL_CLI, "src", "-d", "dist", "--watch"], { cwd: dir, stdio: "ignore" });
  try {
    await until(() => readFile(dir, "dist/main.js").includes('"./a.js"'));
    fs.rmSync(path.join(dir, "src/a.js"));
    writeFiles(dir, ["src/a/index.js"]);
    // Saved again and again, since there is no telling when the watcher has started.
    await until(() => {
      writeFiles(dir, { "src/main.js": `import "./a"; // ${Date.now()}` });
      return readFile(dir, "dist/main.js").includes('"./a/index.js"');
    }, 400);
    writeFiles(dir, { "src/main.js": 'import "a";' });
    await until(() => readFile(dir, "dist/main.js").includes('"a"'));
    writeFiles(dir, { "jsconfig.json": { compilerOptions: { baseUrl: "src" } } });
    await until(() => readFile(dir, "dist/main.js").includes('"./a/index.js"'));
  } finally {
    child.kill();
    await once(child, "exit");
  }
});

test("a site that another plugin puts inside a function is completed", () => {
  const dir = createProject({
    "src/main.js": "const load = () => LOAD; await load();",
    "src/a.js": "console.log(1);",
    "inject.cjs": `module.exports = ({ template }) => ({
      visitor: { Identifier(path) { if (path.node.name === "LOAD") path.replaceWith(template.expression.ast('import("./a")')); } },
    });`,
  });
  build(dir, "src", "-d", "dist", "--out-file-extension", ".mjs", "--plugins", "./inject.cjs");
  assert.equal(stdoutOf(dir, "dist/main.mjs"), "1\n");
});

test("a quoted glob names files, which Babel puts side by side", () => {
  const dir = createProject({
    "src/main.ts": 'import "./deep/a"; export const later = () => [import("./b.js"), import("./x"), import("./y")];',
    "src/x/index.ts": "",
    "src/y/index.ts": "",
    "src/deep/a.ts": "console.log(1);",
    "src/b.js": "",
  });
  const output = build(dir, "./src/**/*.{ts,tsx}", "-d", "dist", "-x", ".ts", "--out-file-extension", ".mjs");
  assert.equal(stdoutOf(dir, "dist/main.mjs"), "1\n");
  const found = [...output.matchAll(/"(.*)" names.*\[(.*)\]/g)].map(([, specifier, code]) => `${specifier} ${code}`);
  assert.deepEqual(found, ["./x not-built", "./b.js not-written"]);
});

test("`ignore` counts in the config that the flags choose", () => {
  const files = { "app/src/main.js": 'import "./vendor/a";', "app/src/vendor/a.js": "console.log(typeof module);" };
  const env = { release: { ignore: ["app/src/vendor"] } };
  const dir = createProject(
    { ...files, "other.json": { plugins: ["respecify"], ignore: ["app/src/vendor"] } },
    { env },
  );
  for (const flags of ["--root-mode upward --env-name release", "--config-file ../other.json"]) {
    build(
      path.join(dir, "app"),
      ...`src -d dist -D --delete-dir-on-start --out-file-extension .mjs ${flags}`.split(" "),
    );
    assert.equal(stdoutOf(dir, "app/dist/main.mjs"), "object\n");
  }
});

test("imports of what the build leaves out, or that lead back to the sources, are reported", () => {
  const imports = { "#src/*": "./src/*.js", "#built": { source: "./src/a.ts", default: "./dist/a.js" } };
  const lines = ["./samples/a", "./data.json", "#src/a", "lib/a", "#built", "./a", "./look.css", "./copied.js"];
  const dir = createProject(
    {
      "package.json": { name: "lib", imports, exports: { "./a": "./src/a.ts" } },
      "src/main.ts": `${lines.map((line) => `import "${line}";\n`).join("")}import type { T } from "./samples/b";`,
      ...Object.fromEntries(
        ["a.ts", "samples/a.ts", "samples/b.ts", "look.css", "copied.js"].map((name) => [`src/${name}`, ""]),
      ),
      "src/data.json": "{}",
      "dist/copied.js": "",
    },
    { ignore: ["src/samples"], options: { unresolved: "error" } },
  );
  const found = [...build(dir, "src", "-d", "dist", "-x", ".ts").matchAll(/main\.ts:(\d+):8: warning: .*\[(.*)\]/g)];
  assert.deepEqual(found.map(([, line, code]) => `${line} ${code}`).sort(), [
    "1 not-written",
    "2 not-written",
    "3 leads-to-source",
    "4 leads-to-source",
  ]);
});
