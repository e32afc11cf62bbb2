import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { toEsm } from "babel-plugin-respecify/api";
import { respecify, stdoutOf } from "../support/run.mjs";
import { createTree, readFile, readTree } from "../support/tree.mjs";

const SLOPPY = "leak = 1;\n";

async function convert(files, options) {
  const dir = createTree({ "package.json": {}, "a.js": "exports.a = 1;\n", ...files });
  return { dir, ...(await toEsm({ cwd: dir, input: ".", ...options })) };
}

test("each way to start Jest gets its ES module mode", async () => {
  const jest = "node --experimental-vm-modules node_modules/jest/bin/jest.js";
  const scripts = {
    jest: jest,
    "lint && npx jest --ci": `lint && ${jest} --ci`,
    'cross-env A="b c" jest -c jest.config.json': `cross-env A="b c" ${jest} -c jest.config.json`,
    "node --inspect node_modules/.bin/jest": "node --experimental-vm-modules --inspect node_modules/.bin/jest",
    "NODE_OPTIONS=--experimental-vm-modules jest": "NODE_OPTIONS=--experimental-vm-modules jest",
    "eslint --plugin jest . && jest-junit": "eslint --plugin jest . && jest-junit",
  };
  const { dir } = await convert({
    "package.json": { scripts: Object.fromEntries(Object.keys(scripts).map((script) => [script, script])) },
    "a.test.js": "test('a', () => require('./a'));",
  });
  assert.deepEqual(JSON.parse(readFile(dir, "package.json")).scripts, scripts);
});

test("Jest is known by its use too, and the missing flag is named", async () => {
  const { dir, todo } = await convert({ "a.test.js": "test('a', () => jest.fn(require('./a')));" });
  assert.match(readFile(dir, "a.test.js"), /import \{ jest \} from '@jest\/globals';/);
  assert.match(todo[0].suggestion, /NODE_OPTIONS=--experimental-vm-modules/);
});

test("the closing list names each tool that needs a change, and no other", async () => {
  const todoOf = async (manifest, files) => {
    const { dir, todo } = await convert({ "package.json": manifest, ...files }, { write: false });
    return todo.map(({ code, file }) => `${code} ${path.relative(dir, file)}`);
  };
  assert.deepEqual(
    await todoOf(
      {
        main: "dist/a.js",
        engines: { node: "^18 || >=22.12" },
        scripts: { test: "nyc mocha" },
        devDependencies: { jest: "^25" },
      },
      {
        ".eslintrc.js": "module.exports = { parserOptions: { ecmaVersion: 2018 } };",
        ".mocharc.yml": "require: ts-node/register",
        "a.test.js": "test('a', () => require('./a'));",
        "b.js": "import './a';",
      },
    ),
    [
      "todo-jest package.json",
      "todo-jest package.json",
      "todo-eslint .eslintrc.cjs",
      "todo-loader .mocharc.yml",
      "todo-coverage package.json",
      "todo-build package.json",
      "todo-specifiers b.js",
      "todo-engines package.json",
    ],
  );
  assert.deepEqual(await todoOf({ engines: { node: ">=22.12" } }, { "eslint.config.mjs": "export default [];" }), []);

  const { stdout } = respecify(
    createTree({ "package.json": { engines: { node: ">=14" } }, "a.js": "exports.a = 1;" }),
    "to-esm",
    ".",
  );
  assert.match(stdout, /\nLeft for you to do:\n- package\.json: `engines\.node` is ">=14"\. .*\n$/);
});

test("a test that reloads every module is named", async () => {
  const { diagnostics, todo } = await convert({
    "env.js": "module.exports = process.env.X;",
    "index.js": "exports.x = require('./env');",
    "test.js": "for (const key in require.cache) delete require.cache[key];\nrequire('./index');",
  });
  assert.deepEqual(
    [diagnostics.at(-1).code, todo.map(({ file }) => path.basename(file))],
    ["lost-reload", ["test.cjs"]],
  );
});

test("a runner that picks tests by their ending still finds one that stays CommonJS", async () => {
  const { dir } = await convert({
    "old.test.js": `${SLOPPY}console.log('ran');`,
    "run.js":
      "for (const name of require('fs').readdirSync('.')) if (name.endsWith('.test.js')) import(require('url').pathToFileURL(name));",
  });
  assert.equal(stdoutOf(dir, "run.js"), "ran\n");
});

test("a runner still gets what a test exports through `module`", async () => {
  const { dir } = await convert({
    "package.json": { scripts: { test: "vows test/*.js" } },
    "test/old.js": "((suite) => (suite.exports.tests = 2))(module);",
  });
  assert.equal(stdoutOf(dir, "-p", "require('./test/old.js').tests"), "2\n");
});

test("tools' settings follow a renamed file, or are named", async () => {
  const { dir, diagnostics, todo } = await convert({
    "package.json": { scripts: { test: "vows test/*.js", lint: "eslint support/*.js" } },
    "support/globals.js": SLOPPY,
    "test/old.js": `${SLOPPY}console.log('ran');`,
    ".mocharc.json": { require: ["./support/globals.js"] },
    "tsconfig.json": { compilerOptions: { paths: { globals: ["./support/globals.js"] } } },
    Dockerfile: 'CMD ["node", "support/globals.js"]\n',
  });
  for (const name of [".mocharc.json", "tsconfig.json"]) assert.match(readFile(dir, name), /globals\.cjs/);
  const isNamed = (name) =>
    diagnostics.some(({ file, severity }) => severity === "warning" && file === path.join(dir, name));
  assert.ok(isNamed("Dockerfile") || readFile(dir, "Dockerfile").includes("globals.cjs"));
  assert.equal(stdoutOf(dir, "test/old.js"), "ran\n");
  assert.deepEqual(
    todo.map(({ message }) => /script `(\w+)`/.exec(message)?.[1]),
    ["lint"],
  );
});

test("the stubs of proxyquire follow a file that is renamed", async () => {
  const { dir } = await convert({
    "lib/user.js": "module.exports = require('./old');",
    "lib/old.js": SLOPPY,
    "test.js": "const proxyquire = require('proxyquire');\nproxyquire('./lib/user', { './old': 1, fs: 2 });",
  });
  assert.match(readFile(dir, "test.cjs"), /'\.\/lib\/user\.cjs', \{ '\.\/old\.cjs': 1, fs: 2 \}/);
});

test("what git ignores is left, and so is an excluded fixture with a broken package.json", async () => {
  const left = {
    ".gitignore": "build\n",
    "build/a.js": "exports.a = 1;",
    "fixture/package.json": "{ not",
    "fixture/a.js": "require('./b');",
  };
  const { dir, diagnostics } = await convert({ ...left, "a.js": "console.log(__dirname);\n" }, { exclude: "fixture" });
  assert.deepEqual(readTree(dir), {
    ...left,
    "a.js": "console.log(import.meta.dirname);\n",
    "package.json": '{\n  "type": "module"\n}',
  });
  assert.deepEqual(diagnostics, []);
});

test("a second source folder is not taken for the output, and the advice works", () => {
  const dir = createTree({
    "package.json": {},
    "src/a.js": "exports.a = 1;",
    "test/run.js": "console.log(require('../src/a').a);",
  });
  const before = readTree(dir);
  const { status, stderr } = respecify(dir, "to-esm", "src", "test");
  assert.deepEqual([status, readTree(dir)], [2, before]);
  assert.match(respecify(dir, "to-esm", /pass "(.+?)"/.exec(stderr)[1]).stdout, /2 converted in full/);
  assert.equal(stdoutOf(dir, "test/run.js"), "1\n");
});

test("a bundler's file with both gets no createRequire", async () => {
  const page = "import { a } from './a';\nexport const logo = require('./logo.png');\n";
  const { dir, diagnostics } = await convert({ "page.js": page, "logo.png": "" });
  assert.deepEqual([readFile(dir, "page.js"), diagnostics.map(({ code }) => code)], [page, ["unloadable-import"]]);
});

test("a file with both import and require is converted, or reported", async () => {
  const both =
    "import { a } from './a';\nconst os = require('os');\nexport const sep = require('path').posix.sep;\nconsole.log(a, typeof os.EOL, sep, typeof __dirname);\n";
  const exporting = "import os from 'os';\nmodule.exports = os;\n";
  const guarded = "export const a = typeof require === 'function' ? require('os') : 0;\n";
  const { dir, diagnostics } = await convert({ "both.js": both, "exporting.js": exporting, "guarded.js": guarded });
  assert.equal(stdoutOf(dir, "both.js"), "1 string / string\n");
  assert.deepEqual([readFile(dir, "exporting.js"), readFile(dir, "guarded.js")], [exporting, guarded]);
  assert.deepEqual(
    diagnostics.map(({ code, file, line }) => [code, path.basename(file), line]),
    [["mixed-module", "exporting.js", 2]],
  );
});

test("the closing list names writes that are now strict, and coverage by lab", async () => {
  const files = {
    "package.json": { private: true, scripts: { test: "lab -t 100" } },
    "set.js": "module.exports = (target, key) => { target[key] = 1; };",
  };
  const codesOf = async (options) => (await convert(files, options)).todo.map(({ code }) => code);
  assert.deepEqual(await codesOf(), ["todo-coverage", "now-strict"]);
  assert.deepEqual(await codesOf({ assumeStrict: true }), ["todo-coverage"]);
});

test("files that Jest requires by computed names keep them, or are named", async () => {
  const files = {
    "package.json": { private: true, scripts: { test: "jest" }, devDependencies: { jest: "^30" } },
    "a.test.js": "test('a', () => require('./cases/' + process.env.NAME));",
    "cases/one.js": "exports.one = 1;",
  };
  const { dir } = await convert(files);
  assert.deepEqual(JSON.parse(readFile(dir, "cases/package.json")), { type: "commonjs" });
  assert.equal(readFile(dir, "cases/one.js"), files["cases/one.js"]);
  const { todo } = await convert({ ...files, "cases/modern.js": "export {};" });
  assert.match(todo.map(({ message }) => message).join(), /by their old names.*cases\/one\.cjs/);

  const guessed = { "package.json": files["package.json"], "hook.js": "module.exports = () => 1;" };
  guessed["a.test.js"] = "test('a', () => require(process.env.FILE));";
  const kept = await convert(guessed, { keep: "hook.js", write: false });
  assert.match(kept.todo[0].message, /by their old names.*: hook\.cjs\.$/);
});

test("a reserved word is named where it is declared", async () => {
  const { diagnostics } = await convert({ "b.js": "require('os');\nconst package = 1;" });
  assert.deepEqual(
    diagnostics.map(({ line, message }) => [line, /`package` is a reserved word/.test(message)]),
    [[2, true]],
  );
});
