// Files that something loads without an import, and files that are left out.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { toEsm } from "babel-plugin-respecify/api";
import { respecify, stdoutOf } from "../support/run.mjs";
import { createTree, readFile, readTree } from "../support/tree.mjs";

const SLOPPY = "leak = 1;\n";
const MARKER = '{\n  "type": "commonjs"\n}\n';

async function convert(files, options) {
  const dir = createTree({
    "package.json": { private: true },
    "main.js": "console.log(__filename.length > 0);\n",
    ...files,
  });
  const before = readTree(dir);
  const result = await toEsm({ cwd: dir, input: ".", ...options });
  const tree = readTree(dir);
  const found = (severity) =>
    result.diagnostics
      .filter((one) => one.severity === severity)
      .map(({ code, file }) => `${code} ${file ? path.basename(file) : ""}`.trim());
  return { ...result, dir, tree, found, isSame: (...names) => names.every((name) => tree[name] === before[name]) };
}

test("a handler keeps its named export and its value under --app, though other files import it", async () => {
  const handler = "module.exports = { handler: String('ok') };\n";
  const { dir, tree } = await convert(
    {
      "serverless.yml": "functions:\n  a:\n    handler: src/a.handler\n",
      "cloud.yaml": "run: src/b.handler\n",
      "main.js": "console.log(require('./src/a'), require('./src/b'), require('./src/inner'));",
      "d.test.js": "require('./src/d');",
      ...Object.fromEntries(["a", "b", "c", "d", "inner"].map((name) => [`src/${name}.js`, handler])),
    },
    { app: true },
  );
  const probe = (name) => `import('./src/${name}.js').then((m) => console.log(m.handler, require('./src/${name}.js')))`;
  for (const name of ["a", "b", "c", "d"])
    assert.equal(stdoutOf(dir, "-e", probe(name)), "ok { handler: 'ok' }\n", name);
  assert.equal(tree["src/inner.js"], "export default { handler: String('ok') };\n");
});

test("fixtures, templates and migrations stay as they are, and need not parse", async () => {
  const left = {
    "test/fixtures/a.js": "module.exports = require('../../lib').one;",
    "test/fixtures/broken.js": "const = ;",
    "test/fixtures/bad/package.json": "{ not",
    "test/fixtures/bad/index.js": "exports.a = 1;",
    "templates/app.js": "module.exports = <%= name %>;",
    "db/migrations/001.js": "exports.up = () => 1;",
    "test/cases/one.js": "exports.a = 1;",
  };
  const { dir, tree, found, isSame } = await convert({
    ...left,
    "lib.js": "exports.one = 1;",
    "test/a.test.js": "console.log(require('fs').existsSync(require('path').join(__dirname, 'cases')));",
    "src/templates/mail.js": "exports.subject = 'a';",
    "main.js": "console.log(require('./src/templates/mail').subject);",
  });
  assert.ok(isSame(...Object.keys(left)));
  for (const folder of ["test/fixtures", "templates", "db/migrations", "test/cases"])
    assert.equal(tree[`${folder}/package.json`], MARKER, folder);
  assert.match(tree["src/templates/mail.js"], /^export /);
  assert.equal(stdoutOf(dir, "-p", "require('./test/fixtures/a.js')"), "1\n");
  assert.deepEqual(found("warning"), []);
  assert.deepEqual((await toEsm({ cwd: dir, input: "." })).changes, []);
  assert.equal((await toEsm({ cwd: dir, input: "db/migrations" })).counts.clean, 1);
});

test("samples that are only read get no package.json, and a listing that will see one is named", async () => {
  const list =
    "const fs = require('fs');\nconst dir = __dirname + '/samples/';\nconsole.log(fs.readdirSync(dir).map((name) => ";
  const files = { "samples/a.js": "exports.a = 1;" };
  const read = await convert({ ...files, "a.test.js": `${list}fs.readFileSync(dir + name, 'utf8')));` });
  assert.equal(stdoutOf(read.dir, "a.test.js"), "[ 'exports.a = 1;' ]\n");
  const loaded = await convert({ ...files, "a.test.js": `${list}require(dir + name)));` });
  assert.deepEqual(
    loaded.todo.map(({ code }) => code),
    ["todo-listing"],
  );
});

test("a file that is read as text keeps its text", async () => {
  const { dir } = await convert({
    "snippet.js": "module.exports = 1;",
    "main.js": "console.log(require('fs').readFileSync(require('path').join(__dirname, 'snippet.js'), 'utf8'));",
  });
  assert.equal(stdoutOf(dir, "main.js"), "module.exports = 1;\n");
});

test("a template keeps its name too, though its path is handed on before it is read", async () => {
  const { isSame } = await convert({
    "template.js": "exports.up = () => {};",
    "main.js":
      "const show = (file) => console.log(require('fs').readFileSync(file, 'utf8'));\nshow(process.argv[2] || __dirname + '/template.js');",
  });
  assert.ok(isSame("template.js"));
});

test("preload scripts keep their names and their text", async () => {
  const { isSame, found } = await convert({
    "node_modules/electron/index.js": "",
    "main.js": "const { open } = require('electron');\nopen({ preload: require('path').join(__dirname, 'a.js') });",
    "a.js": "console.log(require('os').EOL);",
    "b.js": "require('electron').contextBridge.expose();",
  });
  assert.ok(isSame("a.js", "b.js"));
  assert.deepEqual(found("warning"), []);
});

test("what a build writes is not converted, and generated CommonJS is named", async () => {
  const write = (name) =>
    `require('fs').writeFileSync(require('path').join(__dirname, '${name}'), 'module.exports = 2;');`;
  const { dir, isSame, found, tree } = await convert({
    "package.json": { private: true, scripts: { build: "esbuild main.js --bundle --outfile=out/all.js" } },
    "out/all.js": "console.log(require('os').EOL);",
    "make.js": write("version.js"),
    "make-new.js": write("new.js"),
    "version.js": "module.exports = 1;",
    "main.js": "console.log(require('./version'));",
  });
  assert.ok(isSame("out/all.js") && tree["out/package.json"] === MARKER);
  stdoutOf(dir, "make.js");
  assert.equal(stdoutOf(dir, "main.js"), "2\n");
  assert.deepEqual(found("warning").sort(), ["built-file version.js", "generated-commonjs make-new.js"]);
});

test("a folder that is left out gets its own package.json, and the others keep their names", async () => {
  const { dir, tree } = await convert(
    {
      "main.js": "console.log(require('./vendor/a'), require('./lib/b'));",
      "vendor/a.js": "module.exports = 1;",
      "lib/b.js": "module.exports = 2;",
    },
    { exclude: "vendor" },
  );
  assert.deepEqual(Object.keys(tree).sort(), [
    "lib/b.js",
    "main.js",
    "package.json",
    "vendor/a.js",
    "vendor/package.json",
  ]);
  assert.equal(stdoutOf(dir, "main.js"), "1 2\n");
});

test("an ignored file renames only those beside it, the run says why, and --keep prevents it", async () => {
  const files = {
    ".gitignore": "local.js\n",
    "local.js": "module.exports = 1;",
    "main.js": "console.log(require('./local'), require('./lib/b'));",
    "lib/b.js": "module.exports = 2;",
  };
  const { dir, tree, diagnostics } = await convert(files);
  assert.equal(stdoutOf(dir, "main.mjs"), "1 2\n");
  assert.match(tree["lib/b.js"], /^export default 2/);
  assert.match(diagnostics.find(({ code }) => code === "new-extension").message, /^local\.js is left out/);
  const kept = await convert(files, { keep: "local.js" });
  assert.equal(stdoutOf(kept.dir, "main.js"), "1 2\n");
});

test("--keep is repeatable, and its files need not parse", () => {
  const dir = createTree({
    "package.json": {},
    "main.js": "console.log(require('./a').a, require('./old/b'));",
    "a.js": "exports.a = require('./c');",
    "c.js": "module.exports = 1;",
    "old/b.js": "module.exports = 2;",
    "old/broken.js": "const = ;",
  });
  const { status, stderr } = respecify(dir, "to-esm", ".", "--keep", "a.js", "--keep", "old/**");
  assert.equal(status, 0, stderr);
  assert.doesNotMatch(stderr, /warning/);
  assert.deepEqual(Object.keys(readTree(dir)).sort(), [
    "a.cjs",
    "c.js",
    "main.js",
    "old/b.js",
    "old/broken.js",
    "old/package.json",
    "package.json",
  ]);
  assert.equal(stdoutOf(dir, "main.js"), "1 2\n");
});

test("a spec that stays CommonJS has a stand-in only where the runner's pattern would miss it", async () => {
  const namesWith = async (pattern) => {
    const { tree } = await convert({
      "package.json": { devDependencies: { jasmine: "^5" } },
      "spec/support/jasmine.json": { spec_dir: "spec", spec_files: [pattern] },
      "spec/oldSpec.js": `${SLOPPY}it('a');`,
    });
    return Object.keys(tree)
      .filter((name) => name.includes("Spec"))
      .sort();
  };
  assert.deepEqual(await namesWith("**/*Spec.js"), ["spec/oldSpec.cjs", "spec/oldSpec.js"]);
  assert.deepEqual(await namesWith("**/*Spec.?(c)js"), ["spec/oldSpec.cjs"]);
});

test("one cause gives one warning, and a require that works gives none", async () => {
  const files = {
    "package.json": { scripts: { test: "jest" }, devDependencies: { jest: "^30" } },
    "a.test.js": `${SLOPPY}test('a', () => require('./a'));`,
    "a.js": "exports.a = require('./b');",
    "b.js": "exports.b = 1;",
    "main.js": "try { require('missing'); } catch {}\nrequire(process.argv[2]);",
  };
  const { diagnostics, found } = await convert(files);
  assert.deepEqual(found("warning"), ["sloppy-mode a.test.js"]);
  assert.match(diagnostics.find(({ severity }) => severity === "warning").message, /So do 2 more files/);
  assert.deepEqual(found("info").sort(), [
    "computed-require main.js",
    "jest-require a.js",
    "jest-require b.js",
    "optional-require main.js",
  ]);
  const { stdout, stderr } = respecify(createTree(files), "to-esm", ".");
  assert.match(stdout, /createRequire serves 2 uses/);
  assert.doesNotMatch(stderr, /main\.js/);
});

test("old tools get older syntax where that is exact, and are named where it is not", async () => {
  const { dir, tree, todo } = await convert({
    "package.json": {
      main: "a.js",
      devDependencies: { eslint: "^7.32", rollup: "^2", ava: "^2", browserify: "^17", typescript: "^5.9" },
    },
    ".eslintrc.yml": "parserOptions:\n  sourceType: module\n  ecmaVersion: 2018\n",
    "a.js": "module.exports = require('./data.json').a;",
    "data.json": { a: 1 },
  });
  assert.match(tree["a.js"], /require\('\.\/data\.json'\)/);
  assert.equal(stdoutOf(dir, "-p", "require('./a.js')"), "1\n");
  const texts = todo.map(({ message, suggestion }) => `${message} ${suggestion}`).join("\n");
  for (const expected of [
    /ESLint 7\.32 cannot read `as "module\.exports"`.*8\.6/,
    /Rollup 2 /,
    /AVA 2 cannot read ES modules/,
    /browserify 17 .*another tool/,
    /Set `ecmaVersion: 2020`/,
  ])
    assert.match(texts, expected);
  assert.doesNotMatch(texts, /TypeScript/);
});

test("a formatter is named, and so is a bundler that would meet createRequire", async () => {
  const { todo } = await convert({
    "package.json": { scripts: { build: "rollup main.js -o out.js", lint: "prettier --check ." } },
    "main.js": "try { require('missing'); } catch {}",
  });
  assert.equal(todo[0].code, "todo-format");
  assert.match(todo[1].message, /`createRequire`, which Rollup cannot follow/);
});

test("a lint plugin for imports is named, once there are imports", async () => {
  const plugin = { "node_modules/eslint-plugin-import/package.json": { name: "eslint-plugin-import" } };
  const todoOf = async (text) => (await convert({ ...plugin, "a.js": text }, { write: false })).todo;
  assert.match((await todoOf("exports.a = require('fs').constants;"))[0].message, /eslint-plugin-import may reject/);
  assert.deepEqual(await todoOf("exports.a = 1;"), []);
});

test("tsd's type tests get a warning only where the package's type reaches them, and an old tsd is named", async () => {
  async function codesOf(manifest, files) {
    const tree = { "package.json": { devDependencies: { tsd: "^0.32" }, ...manifest }, "a.js": "module.exports = 1;" };
    const tests = { "types/a.test-d.ts": "export {};", "test-d/b.ts": "export {};" };
    const { diagnostics, todo } = await convert({ ...tree, ...tests, ...files }, { write: false });
    return [...new Set([...diagnostics, ...todo].map(({ code }) => code))];
  }
  const followsNode = { compilerOptions: { module: "node16" } };
  assert.deepEqual(await codesOf(), []);
  assert.deepEqual(await codesOf({ devDependencies: { tsd: "^0.31" } }), ["todo-tool"]);
  for (const project of [
    [{ tsd: followsNode }],
    [{}, { "tsconfig.json": followsNode }],
    [{}, { "c.ts": "export {};" }],
    [{ devDependencies: {} }],
  ])
    assert.deepEqual(await codesOf(...project), ["typescript-sources"]);
});

test("the diff has nothing needless, and a published setting still takes effect", async () => {
  const { dir, tree } = await convert({
    "package.json": { name: "a", version: "1.0.0", files: ["*.js"] },
    "index.js": "exports.width = 10;\nexports.clip = (text) => text.slice(0, exports.width);\n",
    "counter.js": "function Counter() {}\nCounter.prototype = {};\nmodule.exports = Counter;\n",
    "test/all.js": "for (const name of ['one']) require('./units/' + name);",
    "test/units/one.js": "require('assert')(true);",
    "table.js": "module.exports = new (class { with(list) { return list; } })();",
    "unit.js": "module.exports = require('./index').clip('unit');",
    "units.js": "module.exports = require('./table').with([require('./unit')]);",
  });
  assert.equal(stdoutOf(dir, "-p", "const a = require('./index.js'); a.width = 3; a.clip('abcdef')"), "abc\n");
  assert.doesNotMatch(tree["counter.js"], /export.*prototype/);
  assert.doesNotMatch(tree["test/units/one.js"], /export/);
  assert.doesNotMatch(tree["units.js"], /createRequire/);
});

test("the package.json of the output folder only gets its type", async () => {
  const manifest = '{\n\t"name": "shop",\n\t"scripts": { "start": "node a.js" }\n}\n';
  for (const more of [{}, { "src/package.json": { type: "commonjs" } }]) {
    const dir = createTree({
      "package.json": manifest,
      "src/a.js": "console.log(require('path').posix.sep);",
      ...more,
    });
    await toEsm({ cwd: dir, input: "src", outDir: ".", overwrite: true });
    assert.deepEqual(JSON.parse(readFile(dir, "package.json")), { ...JSON.parse(manifest), type: "module" });
    assert.match(readFile(dir, "package.json"), /^\t"scripts": \{ "start"/m);
    assert.equal(stdoutOf(dir, "a.js"), "/\n");
  }
});

test("a runner's list of extensions counts, and so does any file that a tool's settings name", async () => {
  const { dir, tree } = await convert(
    {
      "package.json": { devDependencies: { mocha: "^10", "sequelize-cli": "^6" }, mocha: { extension: ["js"] } },
      ".sequelizerc": "module.exports = { config: require('path').resolve('config', 'db.js') };",
      "config/db.js": "module.exports = { a: 1 };",
      "main.js": "console.log(require('./config/db'));",
      "test/old.js": `${SLOPPY}it('a');`,
    },
    { app: true },
  );
  assert.ok("test/old.js" in tree && "test/old.cjs" in tree);
  assert.equal(stdoutOf(dir, "-p", "require('./config/db.js')"), "{ a: 1 }\n");
});

test("an idle --keep and an ignored folder are named, and a command that writes for its users is not", async () => {
  const { found, todo } = await convert(
    {
      "package.json": { name: "a", version: "1.0.0", bin: "cli.js", engines: { node: ">=24" } },
      ".gitignore": "out\n",
      "out/a.js": "exports.a = 1;",
      "cli.js": "require('./out/a');\nrequire('fs').writeFileSync('my.config.js', 'module.exports = {};');",
    },
    { keep: "mian.js" },
  );
  assert.deepEqual(found("warning"), ["kept-file"]);
  assert.deepEqual(
    todo.map(({ message }) => message),
    ["This keeps out/ CommonJS, but git ignores that folder."],
  );
});

test("a manual mock takes the new name of the file that it mocks", async () => {
  const files = {
    "package.json": { private: true, scripts: { test: "jest" }, devDependencies: { jest: "29" } },
    "mail.js": "exports.send = () => 'sent';\n",
    "__mocks__/mail.js": "exports.send = () => 'held';\n",
    "mail.test.js": "jest.mock('./mail');\ntest('a', () => require('./mail').send());\n",
  };
  // The mock of a package keeps its name, and with it the folder.
  for (const [more, others] of [
    [{}, []],
    [{ "__mocks__/pg.js": "exports.a = 1;\n" }, ["__mocks__/package.json", "__mocks__/pg.js"]],
  ]) {
    const { tree } = await convert({ ...files, ...more });
    const mocks = Object.keys(tree).filter((name) => name.startsWith("__mocks__"));
    assert.deepEqual(["mail.cjs" in tree, mocks], [true, ["__mocks__/mail.cjs", ...others]]);
  }
});

test("text that is read by a path that cannot be rewritten keeps its name, unless Node runs it too", async () => {
  const read = (name) => `require('fs').readFileSync(${name}, 'utf8')`;
  const { dir, isSame, tree } = await convert(
    {
      "package.json": { private: true, bin: "tool.js" },
      "main.js": `const name = process.argv[2] || 'config.js';\nconsole.log(${read("name")}, ${read("'a.js'")});`,
      "other.js": `const { load } = require('./io');\nconsole.log(load('b.js'), load('tool.js').length);`,
      "io.js": `exports.load = (name) => ${read("name")};`,
      "copy.js": "require('fs').cpSync(__dirname + '/skeleton', process.argv[2], { recursive: true });",
      "config.js": '{ "a": 1, "b": 2 }',
      ...Object.fromEntries(["a", "b", "tool", "skeleton/app"].map((name) => [`${name}.js`, "require('os');"])),
    },
    { keep: "config.js" },
  );
  assert.ok(isSame("config.js", "a.js", "b.js", "skeleton/app.js"));
  assert.equal(stdoutOf(dir, "main.js"), `{ "a": 1, "b": 2 } require('os');\n`);
  assert.equal(stdoutOf(dir, JSON.parse(tree["package.json"]).bin), "");
});

test("a file whose text is run in a sandbox stays CommonJS", async () => {
  const { dir } = await convert({
    "lib.js": "module.exports = 4;",
    "main.js": `const box = { module: {} };
      require('vm').runInNewContext(require('fs').readFileSync(require.resolve('./lib'), 'utf8'), box);
      console.log(box.module.exports, require('./lib'));`,
  });
  assert.equal(stdoutOf(dir, "main.js"), "4 4\n");
});

test("a CommonJS entry is not started through a stand-in, and one cause is told once", async () => {
  const usesMain = "console.log(require.main.filename === __filename);";
  const { dir, isSame, diagnostics } = await convert({
    "package.json": { private: true, scripts: { test: "runner test/*.js" } },
    "test/a.js": usesMain,
    "test/b.js": usesMain,
    "bin/pipe.js":
      "let text = '';\nprocess.stdin.on('data', (more) => (text += more));\nsetImmediate(() => require('os'));",
    "worker.js": `${SLOPPY}exports.a = 1;\nif (require.main === module) console.log('ran');`,
    "tools/start.js": "console.log('./bin/pipe.js', __dirname);",
  });
  assert.ok(isSame("test/a.js", "bin/pipe.js"));
  assert.equal(stdoutOf(dir, "test/a.js"), "true\n");
  const warnings = diagnostics.filter(({ severity }) => severity === "warning").map(({ message }) => message);
  assert.equal(warnings.filter((message) => message.includes("`require.main`")).length, 1);
  assert.ok(warnings.includes("Started as worker.js, this file will not be the program's entry."));
});

test("a build is known by its first comment, or by a config that a script names", async () => {
  const { isSame, found } = await convert({
    "package.json": { private: true, scripts: { build: "rollup -c tools/bundle.mjs" } },
    "tools/bundle.mjs": "export default { input: 'main.js', output: { file: 'out/all.js' } };",
    "out/all.js": "exports.a = 1;",
    "parser/index.js": "// Generated by a script. Do not edit.\nexports.a = 1;",
    "static/umd.js": "if (typeof exports === 'object') exports.a = 1;",
    "static/page.js": "window.a = 1;",
  });
  assert.ok(isSame("out/all.js", "parser/index.js", "static/umd.js"));
  assert.deepEqual(found("warning"), []);
});

test("the closing list reads the settings that count", async () => {
  const todoOf = async (files) =>
    (await convert(files)).todo.map(({ file, suggestion }) => `${path.basename(file)}: ${suggestion}`);
  const overrides = [{ files: "*.mjs", parserOptions: { sourceType: "module" } }];
  assert.deepEqual(
    await todoOf({
      ".eslintrc.json": { parserOptions: { ecmaVersion: 2022 }, overrides },
      "tsconfig.json": { compilerOptions: { checkJs: true, module: "commonjs" } },
    }),
    ['.eslintrc.json: Set `sourceType: "module"` for them.', 'tsconfig.json: Set `"module": "nodenext"`.'],
  );
  assert.deepEqual(
    await todoOf({
      "package.json": { main: "index.js", private: true, eslintConfig: { extends: "old" } },
      "eslint.config.mjs": "export default [];",
      "tsconfig.json": { compilerOptions: { checkJs: true, module: "node16" } },
    }),
    [],
  );
});

test("a linter that wraps another reads what that one reads", async () => {
  const { tree } = await convert({
    "package.json": { private: true, devDependencies: { xo: "^0.56" } },
    "node_modules/xo/package.json": { version: "0.56.0", dependencies: { eslint: "^8" } },
    "node_modules/eslint/package.json": { version: "8.57.1" },
    "main.js": "console.log(require('./package.json'));",
  });
  assert.match(tree["main.js"], /require\('\.\/package\.json'\)/);
});

test("a guess adds no export, a copied function no alias, and TypeScript keeps its way to the types", async () => {
  const { tree } = await convert({
    "package.json": { name: "a", main: "index.js", types: "types/a.d.ts" },
    "index.js": `${SLOPPY}exports.a = 1;`,
    "types/a.d.ts": "export const a: number;",
    "types/check.ts": "import { a } from '../';",
    "run.js": "const path = require('path');\nconst join = path.join;\nconsole.log(join('a'));\n",
    "main.js": "console.log(require(process.argv[2]), './run.js');",
  });
  assert.equal(tree["run.js"], "import path from 'path';\nconst join = path.join;\nconsole.log(join('a'));\n");
  assert.equal(tree["types/check.ts"], "import { a } from '../';");
});

test("a require in a script, a shell file or a string still gets the value", async () => {
  const { dir } = await convert(
    {
      "package.json": { private: true, scripts: { show: `node -p "require('./a')()"` } },
      "tools/show.sh": `node -p "require('./b')()"`,
      "main.js": "console.log(`require('./c')()`, require('./a'), require('./b'), require('./c'));",
      ...Object.fromEntries(["a", "b", "c"].map((name) => [`${name}.js`, `module.exports = () => '${name}';`])),
    },
    { app: true },
  );
  assert.equal(stdoutOf(dir, "-p", "require('./a')() + require('./b')() + require('./c')()"), "abc\n");
});
