import assert from "node:assert/strict";
import { test } from "node:test";
import { stdoutOf, tsc } from "../support/run.mjs";
import { expectMarked } from "./support.mjs";

const WATER = { "packages/tree/src/water.js": "packages/soil/src/water.js" };
const workspace = (soil, tree, files) => ({
  "package.json": { workspaces: ["packages/*"] },
  "packages/soil/package.json": { name: "@g/soil", ...soil },
  "packages/soil/src/clay.js": "",
  "packages/tree/package.json": { name: "@g/tree", ...tree },
  "packages/tree/src/water.js": "",
  ...files,
});
const importing = (specifier) => ({ "packages/tree/src/index.js": `import "«./water.js|${specifier}»";` });

test("a file that moves into another workspace package is imported by that package's name", async () => {
  const depends = { dependencies: { "@g/soil": "*" } };
  await expectMarked(workspace({ exports: { "./*": "./src/*.js" } }, depends, importing("@g/soil/water")), WATER);
  await expectMarked(workspace({}, depends, importing("@g/soil/src/water.js")), WATER);
  const built = { exports: { "./*": "./lib/*.js" }, scripts: { build: "babel src -d lib" } };
  await expectMarked(workspace(built, depends, importing("@g/soil/water")), WATER);
});

test("or the warning says why it cannot be, or what is missing", async () => {
  const closed = workspace({ exports: "./src/clay.js" }, {}, importing("../../soil/src/water.js"));
  const { diagnostics } = await expectMarked(closed, WATER, {
    warnings: ["left-package packages/tree/src/index.js:1:8"],
  });
  assert.match(diagnostics[0].message, /"@g\/soil" does not export src\/water\.js/);
  const files = {
    ...importing("@g/soil/src/water.js"),
    "packages/tree/src/water.js": "import 'rain'; import 'node:fs';",
  };
  await expectMarked(workspace({}, { dependencies: { rain: "1" } }, files), WATER, {
    warnings: [
      "missing-dependency packages/tree/src/index.js:1:8",
      "missing-dependency packages/soil/src/water.js:1:8",
    ],
  });
});

test("a workspace list follows its folder, and tells of a package that leaves it", async () => {
  const files = (list) => ({
    "package.json": { workspaces: { packages: [`${list}/*`] } },
    "pnpm-workspace.yaml": `packages:\n  - '${list}/*' # all\n  - ${list}/a/demo\n`,
    "packages/a/package.json": { name: "a" },
    "packages/a/demo/package.json": { name: "demo" },
    "packages/b/package.json": { name: "b" },
  });
  const { diagnostics } = await expectMarked(
    { ...files("«packages|libs»"), "node_modules/.package-lock.json": "" },
    { packages: "libs" },
    { warnings: ["install-needed"] },
  );
  assert.deepEqual([diagnostics[0].severity, diagnostics[0].suggestion], ["warning", "Install again."]);
  await expectMarked(
    files("packages"),
    { "packages/b": "libs/b" },
    { warnings: ["left-list package.json:4", "left-list pnpm-workspace.yaml:2:5", "install-needed"] },
  );
});

test("what names a moved source's output follows it, and runs after the next build", async () => {
  const compilerOptions = {
    outDir: "dist",
    declaration: true,
    module: "node16",
    types: [],
    lib: ["es5"],
    skipLibCheck: true,
  };
  const { cwd } = await expectMarked(
    {
      "package.json": {
        name: "bell",
        exports: {
          "./ring": { types: "./dist/«|cli/»ring.d.ts", default: "./dist/«|cli/»ring.js" },
          "./p/*": "./dist/«parts|bits»/*.js",
        },
        typesVersions: { "*": { ring: ["dist/«|cli/»ring.d.ts"] } },
        files: ["dist"],
        scripts: { start: "node dist/«|cli/»ring" },
      },
      "tsconfig.json": { compilerOptions, include: ["src"] },
      "src/ring.ts": "export const tone = 1;",
      "src/index.ts": "export {};",
      "src/parts/a.ts": "export const a = 2;",
      "check.js":
        "console.log(require('./dist/«|cli/»ring').tone + require('bell/ring').tone + require('bell/p/a').a);",
      "notes.txt": "Run dist/ring.js.",
    },
    { "src/ring.ts": "src/cli/ring.ts", "src/parts": "src/bits" },
    { warnings: ["stale-path notes.txt:1:5", "rebuild-needed"] },
  );
  assert.equal(tsc(cwd).output, "");
  assert.equal(stdoutOf(cwd, "check.js"), "4\n");
});

test("the output of an unknown build is followed once it is on the disk, and doubted before", async () => {
  const files = (folder) => ({
    ".gitignore": "dist",
    "package.json": { exports: { import: `./dist/esm/${folder}/vite.mjs`, types: `./dist/esm/${folder}/vite.d.mts` } },
    "src/old/vite.ts": "",
    "src/index.ts": "",
    "test/a.mjs": `import "../dist/esm/${folder}/vite.mjs";`,
  });
  const built = {
    "dist/esm/old/vite.mjs": "",
    "dist/esm/old/vite.d.mts": "",
    "dist/esm/index.d.mts": "",
    "dist/esm/index.mjs": "import './old/vite.mjs';",
  };
  await expectMarked(
    { ...files("«old|hosts»"), ...built },
    { "src/old": "src/hosts" },
    { warnings: ["rebuild-needed"] },
  );
  await expectMarked(
    files("old"),
    { "src/old": "src/hosts" },
    {
      warnings: ["stale-output package.json:3", "stale-output package.json:4", "stale-output test/a.mjs:1:8"],
    },
  );
});

test("a bundle keeps its name when its entry moves", () =>
  expectMarked(
    {
      "package.json": { main: "dist/index.js", scripts: { build: "tsup src/«|core/»index.ts" } },
      "tsconfig.json": { compilerOptions: { outDir: "dist", rootDir: "src" } },
      "src/index.ts": "",
    },
    { "src/index.ts": "src/core/index.ts" },
  ));

test("declarations that are emitted one by one follow, beside a bundle that does not", () =>
  expectMarked(
    {
      "package.json": {
        main: "dist/index.js",
        types: "dist/«|core/»index.d.ts",
        scripts: { build: "rollup -c && tsc" },
      },
      "tsconfig.json": { compilerOptions: { outDir: "dist", rootDir: "src", emitDeclarationOnly: true } },
      "src/index.ts": "",
    },
    { "src/index.ts": "src/core/index.ts" },
    { warnings: ["rebuild-needed"] },
  ));
