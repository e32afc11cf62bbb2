// Every front end gives each import the value that its author meant, in Node and in a bundler.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { check, fix } from "babel-plugin-respecify/api";
import { specifiers } from "babel-plugin-respecify/typescript";
import esbuild from "esbuild";
import ts from "typescript";
import { COMMONJS, compile } from "../support/babel.mjs";
import { node, stdoutOf } from "../support/run.mjs";
import { createTree, readFile, readTree, writeFiles } from "../support/tree.mjs";
import { BROKEN, CASES, modulesIn, PACKAGES, WORKING } from "./packages.mjs";

const ESM = { "package.json": { type: "module" }, ...PACKAGES };
const RESULTS = CASES.map(([, result]) => result);
const SOURCES = Object.entries(modulesIn("src")).filter(([name]) => name.endsWith(".js"));
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

async function expectResults(cwd) {
  assert.deepEqual(JSON.parse(stdoutOf(cwd, "dist/main.js")), RESULTS);
  assert.deepEqual((await check({ cwd, target: "dist" })).diagnostics, []);
  assert.deepEqual((await fix({ cwd, target: "dist", dry: true })).changes, []);
  const bundle = {
    absWorkingDir: cwd,
    entryPoints: ["dist/main.js"],
    outfile: "bundle.mjs",
    bundle: true,
    format: "esm",
  };
  esbuild.buildSync({ ...bundle, logLevel: "error" });
  assert.deepEqual(JSON.parse(stdoutOf(cwd, "bundle.mjs")), RESULTS);
  const stdin = { contents: 'import { one } from "./dist/unused.js"; console.log(one);', resolveDir: cwd };
  assert.doesNotMatch(esbuild.buildSync({ stdin, bundle: true, write: false }).outputFiles[0].text, /dual/);
}

test("the broken cases do fail in Node, and the working ones work", async () => {
  const cwd = createTree({ ...ESM, ...modulesIn("dist") });
  for (const [index, [code, meant]] of CASES.entries()) {
    const loading = import(pathToFileURL(path.join(cwd, `dist/case${index}.js`)));
    assert.equal((await loading.catch(() => ({}))).result === meant, index >= BROKEN.length, code);
  }
});

test("fix mends what would fail, and nothing else", async () => {
  const cwd = createTree({ ...ESM, ...modulesIn("dist") });
  assert.deepEqual((await fix({ cwd, target: "dist", interop: false })).changes, []);
  assert.deepEqual(codesOf(await fix({ cwd, target: "dist" })), []);
  await expectResults(cwd);
  WORKING.forEach(([code], index) => assert.equal(readFile(cwd, `dist/case${BROKEN.length + index}.js`), code));
  assert.match(readFile(cwd, "dist/case1.js"), /\/\* note \*\//);
  assert.match(readFile(cwd, "dist/case3.js"), /^"use client";\nvar a = [^]*\n\/\*\* Doc\. \*\/\nexport const/);
});

test("the plugin mends the same", async () => {
  const dir = createTree({ ...ESM, ...modulesIn("src"), "dist/data.json": { n: "n" } });
  for (const [file, source] of SOURCES) {
    const { code, warnings } = compile(source, { extension: ".js" }, { dir, file });
    assert.deepEqual(warnings, []);
    if (WORKING.some(([text]) => text === source)) assert.doesNotMatch(code, /_interop/);
    writeFiles(dir, { [file.replace("src", "dist")]: code });
  }
  await expectResults(dir);
});

test("the TypeScript transformer mends the same", async () => {
  const cwd = createTree({ ...ESM, ...modulesIn("src"), "dist/data.json": { n: "n" } });
  const compilerOptions = { module: "esnext", target: "esnext" };
  const transformers = specifiers({ cwd, onDiagnostic: assert.fail });
  for (const [file, source] of SOURCES) {
    const { outputText } = ts.transpileModule(source, {
      fileName: path.join(cwd, file),
      compilerOptions,
      transformers,
    });
    writeFiles(cwd, { [file.replace("src", "dist")]: outputText });
  }
  await expectResults(cwd);

  const typed =
    'import d, { Shape, a } from "hidden"; import m from "marked"; export const s: Shape = a; let t: typeof m.default = m();';
  const fileName = path.join(cwd, "src/typed.ts");
  writeFiles(cwd, {
    "dist/typed.js": `${ts.transpileModule(typed, { fileName, compilerOptions, transformers }).outputText}console.log(s, t);`,
  });
  assert.doesNotMatch(readFile(cwd, "dist/typed.js"), /Shape/);
  assert.equal(stdoutOf(cwd, "dist/typed.js"), "a default\n");
});

test("only output that Node loads as an ES module is mended", async () => {
  const source = 'import { a } from "hidden";\nconsole.log(a);';
  const script = 'import("hidden").then((p) => console.log(p.a));';
  const typeless = createTree({ ...PACKAGES, "dist/a.js": source, "dist/script.js": script });
  await fix({ cwd: typeless, target: "dist" });
  assert.equal(stdoutOf(typeless, "dist/a.js"), "a\n");
  assert.equal(readFile(typeless, "dist/script.js"), script);
  assert.deepEqual((await fix({ cwd: createTree({ ...ESM, "src/a.js": source }), src: "src" })).changes, []);

  const settings = { files: ESM, file: "src/a.js" };
  for (const options of [{}, { extension: ".mjs", interop: false }, { transform: { rules: [] } }])
    assert.equal(compile(source, options, settings).code, source);
});

test("under nodenext, a default that is handed on stays the whole module.exports", async () => {
  for (const [module, printed] of [
    ["nodenext", "object\n"],
    ["esnext", "function\n"],
  ]) {
    const cwd = createTree({
      ...ESM,
      "tsconfig.json": { compilerOptions: { module, rootDir: "src", outDir: "dist" } },
      "dist/a.js": 'import d from "marked"; console.log(typeof [d][0]);',
    });
    await fix({ cwd });
    assert.equal(stdoutOf(cwd, "dist/a.js"), printed);
  }
});

test("what cannot be mended is left, with a warning", async () => {
  const files = {
    "dist/a.js": 'export * from "hidden";',
    "dist/b.js": 'import { absent } from "plain";',
    "dist/c.js": 'import { absent } from "./data.json" with { type: "json" };',
    "dist/d.js": '// respecify-ignore\nimport { a } from "hidden";',
    "dist/data.json": "{}",
  };
  const result = await fix({ cwd: createTree({ ...ESM, ...files }), target: "dist" });
  assert.deepEqual([result.changes, codesOf(result)], [[], ["hidden-export", "missing-export", "json-named-import"]]);
  const { warnings } = compile(
    'import a from "./a.json";',
    { extension: ".mjs" },
    { files: ["src/a.json"], file: "src/b.js" },
  );
  assert.match(warnings.join(), /^src\/b\.js:1:15: warning: .*missing-attribute\]$/);
});

test("check sees a wrong default beside a read of a named export", async () => {
  const cwd = createTree({
    ...ESM,
    "dist/a.js": 'import Menu from "menu"; const { Item } = Menu; export default [Menu, Item];',
    "dist/b.js": 'import d from "marked"; const { named } = d; console.log(Object.keys(d).join(), named);',
  });
  const { diagnostics } = await check({ cwd, target: "dist" });
  assert.deepEqual(
    diagnostics.map(({ code, file }) => [code, path.basename(file)]),
    [["wrong-default", "a.js"]],
  );
  await fix({ cwd, target: "dist" });
  assert.equal(stdoutOf(cwd, "dist/b.js"), "named,default named\n");
});

test("`export *` gets a warning just when Node leaves names out", async () => {
  const modules = [
    "exports.a = 1; Object.assign(exports, { b: 2 });",
    "const a = 1; module.exports = { a, b: 1 + 1, c() {} };",
    'exports.a = 1; for (const key of ["b"]) exports[key] = 2;',
    "function f() {} f.b = 2; module.exports = f; module.exports.a = 1;",
    'exports.a = 1; Object.defineProperty(exports, "b", { enumerable: true, get: () => 1 + 1 });',
    'exports.a = 1; Object.assign(module.exports, require("plain"), require("half"));',
    'module.exports = { ...require("./data.json"), ...require("plain") };',
    "const a = 1, b = 2; module.exports = { a, b };",
    "function f() {} module.exports = f; module.exports.a = 1;",
    "exports.a = 1; console.assert(exports);",
    esbuild.transformSync("export const a = 1;", { format: "cjs", platform: "node" }).code +
      "0 && (module.exports = { a });",
    ts.transpile('export * from "plain"; export const b = 1;', { module: "commonjs" }),
    compile('export * from "plain"; export const b = 1;', {}, { after: [COMMONJS] }).code,
  ];
  const files = modules.flatMap((code, index) => [
    [`dist/${index}.cjs`, code],
    [`dist/${index}.js`, `export * from "./${index}.cjs";`],
  ]);
  const cwd = createTree({ ...ESM, ...Object.fromEntries(files), "dist/data.json": { b: 2 } });
  const results = [await fix({ cwd, target: "dist" }), await check({ cwd, target: "dist" })];
  for (const index of modules.keys()) {
    const load = (extension) => import(pathToFileURL(path.join(cwd, `dist/${index}${extension}`)));
    const passed = await load(".js");
    const isLeftOut = Object.keys((await load(".cjs")).default).some((name) => !(name in passed));
    for (const { diagnostics } of results)
      assert.equal(
        diagnostics.some(({ file }) => path.basename(file) === `${index}.js`),
        isLeftOut,
        modules[index],
      );
  }
  assert.match(results[0].diagnostics[0].message, /leaves out "b", which Node cannot see/);
});

test("a dependency's build for bundlers, which Node cannot link, gets one warning", async () => {
  const source = 'import "loose/es/a.js"; import "loose/es/b.js";';
  const files = { ...ESM, "node_modules/loose/es/a.js": 'import "./b";', "node_modules/loose/es/b.js": "export {};" };
  const cwd = createTree({ ...files, "dist/a.js": source, "dist/b.js": source });
  assert.deepEqual(codesOf(await fix({ cwd, target: "dist" })), ["broken-dependency"]);
  assert.match(node(cwd, ["dist/a.js"]).stderr, /ERR_MODULE_NOT_FOUND/);
  const { warnings } = compile(source, { extension: ".mjs" }, { files, file: "src/a.js" });
  assert.match(warnings.join(), /^src\/a\.js:1:8: warning: .* In loose\/es\/a\.js: "\.\/b" .*broken-dependency\]$/);
});

test("a source map still leads to the right line and column", async () => {
  const source = 'import {\n  a,\n} from "hidden";\nconst b = a;\n   throw new Error(b);\n';
  const { code, map } = esbuild.transformSync(source, { sourcemap: true, sourcefile: "source.js" });
  const cwd = createTree({
    ...ESM,
    "dist/a.js": `${code}//# sourceMappingURL=a.js.map`.replaceAll("\n", "\r\n"),
    "dist/a.js.map": map,
  });
  await fix({ cwd, target: "dist" });
  assert.match(node(cwd, ["--enable-source-maps", "dist/a.js"]).stderr, /Error: a\n.*source\.js:5:10/);
  assert.doesNotMatch(readTree(cwd)["dist/a.js"], /[^\r]\n/);
});

test("the plugin gives each format the other's names for the file", () => {
  const dir = createTree();
  const build = (source, extension, after) => {
    const { code, warnings } = compile(source, { extension }, { dir, file: "src/a.js", after });
    writeFiles(dir, { [`dist/a${extension}`]: code });
    return warnings;
  };
  const place = (extension) => `${path.join(dir, "dist")} ${path.join(dir, `dist/a${extension}`)}\n`;
  assert.deepEqual(build("console.log({ __dirname }.__dirname, __filename);", ".mjs"), []);
  assert.equal(stdoutOf(dir, "dist/a.mjs"), place(".mjs"));

  const meta = `import { fileURLToPath } from "node:url";
    const __filename = fileURLToPath(import.meta.url);
    ((__dirname) => console.log(import.meta.dirname, import.meta.filename === __filename && __filename))();`;
  assert.deepEqual(build(meta, ".cjs", [COMMONJS]), []);
  assert.equal(stdoutOf(dir, "dist/a.cjs"), place(".cjs"));

  assert.deepEqual(build('if (typeof require === "function") require("node:fs");', ".mjs"), []);
  assert.deepEqual(build("console.log(import.meta.url);", ".js"), []);
  assert.equal(readFile(dir, "dist/a.js"), "console.log(import.meta.url);");
  assert.match(build("module.exports = 1;", ".mjs").join(), /a\.js:1:1: warning: .*no `module`/);
  assert.match(
    build("export {}; import.meta.resolve;", ".cjs", [COMMONJS]).join(),
    /cannot hold `import\.meta\.resolve`/,
  );
  assert.match(build("export {};", ".cjs").join(), /cannot hold `import` and `export`/);
});
