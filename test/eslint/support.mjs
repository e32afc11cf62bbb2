import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { describe, test } from "node:test";
import plugin from "babel-plugin-respecify/eslint";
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

export function createProject(files, layout = { "src/**/*.js": "./{name}/index.js" }) {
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

/** The tests that each version of ESLint has to pass. `name` is its package's. */
export function testWith(name) {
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
