import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { describe, test } from "node:test";
import plugin from "babel-plugin-respecify/eslint";
import { createPlacement } from "../../dist/esm/hosts/eslint/placement.mjs";
import { node } from "../support/run.mjs";
import { createTree, linkInstalled, readTree, ROOT, writeFiles } from "../support/tree.mjs";

const FILES = {
  "x.broken.ts": "'open",
  "src/a.js": "import './b.js';\nlet a = 1;\nexport { a };\n",
  "src/b.js": "import '../main.js';\n",
  "src/stays.js": "/* eslint-disable respecify/move-files */\nimport './a.js';\n",
  "main.js": "import './src/a.js';\n",
};
const MOVED = {
  "x.broken.ts": "'open",
  "src/a/index.js": "import '../b/index.js';\nconst a = 1;\nexport { a };\n",
  "src/b/index.js": "import '../../main.js';\n",
  "src/stays.js": "/* eslint-disable respecify/move-files */\nimport './a/index.js';\n",
  "main.js": "import './src/a/index.js';\n",
};

function createProject(files, layout = { "src/**/*.js": "./{name}/index.js" }) {
  const rules = {
    "prefer-const": "error",
    "respecify/move-files": ["error", { files: layout, exclude: ["*.broken.ts"] }],
  };
  const config = `module.exports = [{ plugins: { respecify: require("babel-plugin-respecify/eslint") }, rules: ${JSON.stringify(rules)} }];`;
  const dir = createTree({ ...files, "eslint.config.cjs": config });
  linkInstalled(dir, "babel-plugin-respecify");
  return dir;
}

const sourcesOf = (dir) =>
  Object.fromEntries(Object.entries(readTree(dir)).filter(([name]) => name !== "eslint.config.cjs"));

for (const name of ["eslint9", "eslint"]) {
  const { Linter } = createRequire(import.meta.url)(name);
  const eslint = (dir, ...args) => node(dir, [path.join(ROOT, "node_modules", name, "bin/eslint.js"), ...args]);

  describe(`ESLint ${Linter.version}`, () => {
    test("move-files only reports, unless the run is to fix problems", () => {
      const dir = createProject(FILES);
      for (const flags of [[], ["--fix-dry-run"], ["--fix", "--fix-type", "layout"]]) {
        const { status, output } = eslint(dir, ...flags);
        assert.equal(status, 1, output);
        assert.deepEqual(output.match(/(?<=belongs at )\S+/g), ["src/a/index.js.", "src/b/index.js."]);
        assert.deepEqual(sourcesOf(dir), FILES);
      }
    });

    test("--fix moves, with other rules' fixes, in any order and in workers", () => {
      for (const args of [
        ["main.js", "src"],
        ["src/b.js", "src/a.js"],
        ["--concurrency", "2"],
      ]) {
        const dir = createProject(FILES);
        const { status, output } = eslint(dir, "--fix", ...args);
        assert.equal(status, 0, output);
        assert.deepEqual(sourcesOf(dir), MOVED);
        if (args[0] === "main.js") assert.equal(eslint(dir).output, "");
      }
    });

    test("--fix refuses a collision", () => {
      const files = { "x/a.js": "", "y/a.js": "" };
      const dir = createProject(files, { "*/a.js": "{rootDir}/{base}" });
      const { status, output } = eslint(dir, "--fix");
      assert.match(output, /Both x\/a\.js and y\/a\.js/);
      assert.deepEqual([status, sourcesOf(dir)], [2, files]);
    });

    test("fully-specified", () => {
      const cwd = createTree({
        "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./*"] } } },
        "node_modules/old/fp/index.js": "",
      });
      writeFiles(cwd, ["a.js", "t.ts", "v.jsx", "ui/index.js"]);
      const lint = (code, ...options) => {
        const config = {
          plugins: { respecify: plugin },
          rules: { "respecify/fully-specified": ["error", ...options] },
        };
        return new Linter({ cwd }).verifyAndFix(code, config, path.join(cwd, "main.js"));
      };
      const marked = `\ufeffimport './a«.js»'; export * from "./ui«/index.js»"; import('./t«.js»'); import './t.ts'; import './v«.jsx»';
        import '@/a«.js»'; import 'old/fp«/index.js»'; require('./a'); import 'node:fs';
        // respecify-ignore
        import './ui';`;
      const { output, messages } = lint(marked.replace(/«.*?»/g, ""));
      assert.deepEqual([output, messages], [marked.replace(/[«»]/g, ""), []]);
      assert.equal(lint("import './t';", { extension: { ".ts": ".ts" } }).output, "import './t.ts';");

      const [{ line, column, message }] = lint("\nimport './late';").messages;
      assert.deepEqual([line, column, /names no file/.test(message)], [2, 8, true]);
      writeFiles(cwd, ["late.js"]);
      assert.equal(lint("import './late';").output, "import './late.js';");
    });
  });
}

test("a layout that matches its own results settles after one move", () => {
  const root = createTree();
  for (const [destination, placed] of [
    ["./__tests__/{base}", "src/__tests__/a.test.js"],
    ["{rootDir}/test/{dir}/{base}", "test/src/a.test.js"],
    ["./{name}.test.js", undefined],
    ["./nested", "src/nested/a.test.js"],
    ["{rootDir}/all", "all/a.test.js"],
    ["./{name}", "src/a/a.test.js"],
  ]) {
    const placeOf = createPlacement({ "**/*.test.js": destination }, root);
    assert.equal(placeOf(path.join(root, "src/a.test.js")), placed && path.join(root, placed));
    if (placed) assert.equal(placeOf(path.join(root, placed)), undefined);
  }
});

test("move-files takes a destination without an extension for a folder, and refuses a glob", () => {
  const layout = { "./src/a.js": "./nested", "src/b.js": "./**/*.js", "src/{id}.js": "./nested/" };
  const dir = createProject({ "src/a.js": "", "src/b.js": "import './a.js';\n", "src/{id}.js": "" }, layout);
  const config = readTree(dir)["eslint.config.cjs"];
  const { status, stdout, stderr } = node(dir, [path.join(ROOT, "node_modules/eslint/bin/eslint.js"), "--fix", "src"]);
  assert.deepEqual([status, stderr], [1, ""]);
  assert.match(stdout, /is a glob/);
  assert.deepEqual(readTree(dir), {
    "eslint.config.cjs": config,
    "src/nested/a.js": "",
    "src/nested/{id}.js": "",
    "src/b.js": "import './nested/a.js';\n",
  });
});
