// --layout, sources for one format, and what else names the output.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { build, fix } from "babel-plugin-respecify/api";
import { stdoutOf, tsc } from "../support/run.mjs";
import { createTree, readFile, readTree, ROOT, writeFiles } from "../support/tree.mjs";
import { babelProject, dual, dualQuietly, manifestOf, placesOf, typeScriptProject } from "./support.mjs";

const TYPESCRIPT = path.join(ROOT, "node_modules/typescript");
const namesIn = (dir, folder) => Object.keys(readTree(path.join(dir, folder))).sort();

/** What an expression on the package `lib` gives through `import`, and through `require`. */
const bothGive = (dir, expression) =>
  stdoutOf(
    dir,
    "--input-type=module",
    "-e",
    `import { createRequire } from "node:module";
    for (const lib of [await import("lib"), createRequire(process.cwd() + "/")("lib")]) console.log(await (${expression}));`,
  )
    .trim()
    .split("\n");

const EVERYTHING = {
  "package.json": {
    name: "lib",
    version: "1.2.3",
    type: "module",
    sideEffects: ["./dist/setup.js", "*.css"],
    exports: {
      ".": "./dist/index.js",
      "./env": { browser: "./dist/web.js", default: "./dist/node.js" },
      "./package.json": "./package.json",
    },
    imports: {
      "#setup": "./dist/setup.js",
      "#env": { browser: "./dist/web.js", default: "./dist/node.js" },
      "#data": "./data.json",
    },
  },
  "babel.config.json": { sourceMaps: true },
  "data.json": { n: 7 },
  "templates/letter.txt": "Dear",
  "src/setup.js": "export const state = {};",
  "src/web.js": 'export const env = "web";',
  "src/node.js": 'export const env = "node";',
  "src/note.txt": "note",
  "src/old.cjs": 'exports.old = "old";',
  "src/late.mjs": 'export const late = await "late";',
  "src/deep/read.js": `import fs from "node:fs"; import path from "node:path";
    export const letter = fs.readFileSync(path.join(__dirname, "..", "..", "templates", "letter.txt"), "utf8");
    export const named = (name) => fs.readFileSync(new URL(\`../../templates/\${name}.txt\`, import.meta.url), "utf8");
    export const note = fs.readFileSync(new URL("../note.txt", import.meta.url), "utf8");`,
  "src/index.js": `import { createRequire } from "node:module";
    import manifest from "../package.json"; import same from "lib/package.json"; import data from "#data";
    import { state } from "#setup"; import { state as other } from "./setup";
    import { env } from "#env"; import { env as own } from "lib/env";
    import { letter, named, note } from "./deep/read"; import { old } from "./old.cjs";
    const { version } = createRequire(import.meta.url)("../package.json");
    export const all = async () => [manifest.version, same.name, version, data.n, state === other, env, own, letter,
      named("letter"), note, old, (await import("./late.mjs")).late].join();
    export const fail = () => { throw new Error(); };`,
};

for (const [layout, esm, cjs] of [
  ["extensions", "dist/index.mjs", "dist/index.cjs"],
  ["js", "dist/index.js", "dist/index.cjs"],
  ["folders", "dist/esm/index.js", "dist/cjs/index.js"],
]) {
  test(`--layout ${layout}: own imports, the version, assets and maps work, and a second build changes nothing`, async () => {
    const dir = babelProject(EVERYTHING);
    const options = { layout, writeExports: true, clean: true };
    await dualQuietly(dir, options);
    assert.deepEqual(manifestOf(dir).exports["."], { import: `./${esm}`, require: `./${cjs}` });
    const expected = "1.2.3,lib,1.2.3,7,true,node,node,Dear,Dear,note,old,late";
    assert.deepEqual(bothGive(dir, "lib.all()"), [expected, expected]);
    for (const file of [esm, cjs]) {
      const [source] = JSON.parse(readFile(dir, `${file}.map`)).sources;
      assert.equal(path.resolve(dir, path.dirname(file), source), path.join(dir, "src/index.js"));
    }
    assert.equal(namesIn(dir, "dist").filter((name) => /(?:old\.cjs|late\.mjs)$/.test(name)).length, 2);
    assert.deepEqual((await dualQuietly(dir, options)).changes, []);
    if (layout === "folders")
      assert.deepEqual(JSON.parse(readFile(dir, "dist/cjs/package.json")).sideEffects, ["./setup.js", "*.css"]);
  });
}

test("--layout folders reports a folder above the file's own that no path names", async () => {
  const start = 'import { dirname, join } from "node:path"; const here = import.meta.dirname;';
  const dir = babelProject({
    "src/passed.js": `${start} export const root = dirname(here);  console.log(root);`,
    "src/inline.js": `${start} console.log(dirname(here));`,
    "src/joined.js": `${start} console.log(join(dirname(here), "package.json"), here);`,
    "src/deep/inside.js": `${start} console.log(dirname(here));`,
  });
  const { diagnostics } = await build({ cwd: dir, format: "esm", layout: "folders" });
  assert.deepEqual(diagnostics.map(({ file }) => path.basename(file)).sort(), ["inline.js", "passed.js"]);
  assert.ok(stdoutOf(dir, "dist/esm/joined.js").startsWith(path.join(dir, "package.json")));
});

test("--layout folders reports a path out of the output that is put together in two places", async () => {
  const start = 'import { join } from "node:path";';
  const dir = babelProject({
    "views/a.html": "",
    "src/here.js": "export const here = import.meta.dirname;",
    "src/imported.js": `${start} import { here } from "./here"; console.log(join(here, "..", "views"));`,
    "src/variable.js": `${start} const up = "../views"; console.log(join(import.meta.dirname, up, "a.html"));`,
    "src/followed.js": `${start} const views = join(import.meta.dirname, "../views"); // not "../views"`,
    "src/foreign.js": `${start} export const beside = (folder) => join(folder, "../other");`,
  });
  const { diagnostics } = await build({ cwd: dir, format: "esm", layout: "folders" });
  assert.deepEqual(diagnostics.map(({ file }) => path.basename(file)).sort(), ["imported.js", "variable.js"]);
});

test("code that loads all files of a folder is reported if a module has several there", async () => {
  const loader = (filter) => `import fs from "node:fs"; import path from "node:path";
    const folder = path.join(__dirname, "rules");
    console.log(fs.readdirSync(folder)${filter}.map((name) => require(path.join(folder, name))).length);`;
  const files = {
    "package.json": { private: true },
    "src/rules/a.js": "export {};",
    "src/rules/__tests__/case.json": {},
    "src/all.js": loader(""),
    "src/some.js": loader(".filter((name) => name.endsWith(path.extname(__filename)))"),
  };
  const placesIn = async (dir, layout) => placesOf(dir, await dual(dir, { layout })).map((one) => one.split(":")[0]);
  const shared = babelProject(files);
  assert.deepEqual(await placesIn(shared, "js"), ["found-by-ending dist/all.mjs", "found-by-ending dist/all.js"]);
  assert.equal(stdoutOf(shared, "dist/some.js"), "1\n");
  const apart = babelProject(files);
  assert.deepEqual(await placesIn(apart, "folders"), []);
  assert.equal(stdoutOf(apart, "dist/cjs/all.js"), "1\n");
  const typed = babelProject({ ...files, "src/rules/a.d.ts": "export {};" });
  assert.equal((await placesIn(typed, "folders")).length, 2);
});

test("--layout js in a CommonJS package keeps .js for CommonJS", async () => {
  const dir = babelProject({ "src/index.js": 'export * from "./a";', "src/a.js": "export const a = 1;" });
  await dualQuietly(dir, { layout: "js", writeExports: true });
  assert.deepEqual(namesIn(dir, "dist"), ["a.js", "a.mjs", "index.js", "index.mjs"]);
  assert.deepEqual(bothGive(dir, "lib.a"), ["1", "1"]);
});

test("--layout folders keeps the folders that package.json names, and --clean removes an earlier layout", async () => {
  for (const [manifest, expected] of [
    [{ main: "lib/index.js", module: "es6/index.js" }, ["es6", "lib"]],
    [{ exports: { import: "./dist/index.js", require: "./dist/cjs/index.js" } }, ["dist", "dist/cjs"]],
    [{ exports: { "./a": { import: "./out/m/a/b.js", require: "./out/c/a/b.js" } } }, ["out/m", "out/c"]],
    [{ main: "build/index.js" }, ["build/esm", "build/cjs"]],
  ]) {
    const dir = babelProject({
      "package.json": { name: "lib", ...manifest },
      "src/index.js": "export {};",
      "src/a/b.js": "",
    });
    await dual(dir);
    await dual(dir, { layout: "folders", clean: true });
    const types = expected.map((folder) => JSON.parse(readFile(dir, `${folder}/package.json`)).type);
    assert.deepEqual(types, ["module", "commonjs"]);
    assert.deepEqual(
      namesIn(dir, ".").filter((name) => /\.[cm]js$/.test(name)),
      [],
    );
  }
});

test("an outDir that is meant for types, or for one format, does not get the rest", async () => {
  const exports = { types: "./dist/types/index.d.ts", import: "./dist/index.js", require: "./dist/cjs/index.js" };
  const source = { "src/index.ts": "export const a = 1;" };
  const typed = typeScriptProject(
    TYPESCRIPT,
    { ...source, "package.json": { name: "lib", type: "module", exports } },
    { outDir: "dist/types" },
  );
  await dualQuietly(typed, { layout: "js", writeExports: true });
  assert.deepEqual(namesIn(typed, "dist"), ["index.cjs", "index.js", "types/index.d.cts", "types/index.d.ts"]);

  const plain = typeScriptProject(TYPESCRIPT, source, { outDir: "build/cjs" });
  await dualQuietly(plain, { layout: "folders", writeExports: true });
  assert.deepEqual(
    namesIn(plain, "build").filter((name) => name.endsWith(".js")),
    ["cjs/index.js", "esm/index.js"],
  );
  assert.deepEqual(bothGive(plain, "lib.a"), ["1", "1"]);
});

test("a .mts or .cts source takes the place of the one beside it, in every layout", async () => {
  for (const layout of ["extensions", "js", "folders"]) {
    const dir = babelProject({
      "package.json": { name: "lib", type: "module", tshy: {} },
      "src/index.js":
        'import a from "./a"; import { b } from "./b.js"; import { c } from "./c"; export const all = a + b + c;',
      "src/a.js": 'export default "a";',
      "src/a.cjs": 'module.exports = "A";',
      "src/b.js": 'export const b = "b";',
      "src/b-cjs.cjs": 'exports.b = "B";',
      "src/c.js": 'export const c = "C";',
      "src/c.mjs": 'export const c = await "c";',
    });
    await dualQuietly(dir, { layout, writeExports: true });
    assert.deepEqual(bothGive(dir, "lib.all"), ["abc", "ABC"], layout);
    assert.equal(namesIn(dir, "dist").filter((name) => /js$/.test(name)).length, 8);
  }
  const wrapper = babelProject({ "src/index.js": "export {};", "src/index.mjs": 'export * from "./index.js";' });
  await assert.rejects(dual(wrapper), { code: "collision", message: /cannot import it/ });
});

const LOOKUPS = {
  "ends.js": 'fs.readdirSync(path.join(__dirname, "steps")).filter((name) => name.endsWith(".js"));',
  "pattern.js": 'fs.readdirSync(new URL("./steps/", import.meta.url)).filter((name) => /\\.js$/.test(name));',
  "siblings.js": 'fs.readdirSync(__dirname).filter((name) => path.extname(name) === ".js");',
  "glob.js": 'export const entities = [__dirname + "/**/*.entity{.ts,.js}"];',
  "root.js": 'export const entities = ["dist/steps/*.js"];',
  "handed.js": 'import { load } from "./load.js"; load(path.join(__dirname, "steps"));',
};
const HARMLESS = {
  "load.js": 'export const load = (folder) => fs.readdirSync(folder).filter((name) => name.endsWith(".js"));',
  "data.js": 'fs.readdirSync(path.join(__dirname, "../data")).filter((name) => name.endsWith(".js"));',
  "users.js": '// Not "dist/*.js".\nexport const inputs = ["**/*.js", "test/*.js"];',
  "steps/a.entity.js": "export {};",
};
const lookupsIn = (folder) =>
  Object.fromEntries(
    Object.entries({ ...LOOKUPS, ...HARMLESS }).map(([name, code]) => [
      `${folder}/${name}`,
      `import fs from "node:fs"; import path from "node:path"; ${code}`,
    ]),
  );

test("code that finds its own modules by their ending is reported if they are renamed", async () => {
  const reported = (dir, { diagnostics }) =>
    diagnostics
      .filter(({ code }) => code === "found-by-ending")
      .map(({ file }) => path.parse(file).name)
      .sort();
  const expected = Object.keys(LOOKUPS)
    .map((name) => path.parse(name).name)
    .sort();
  const dir = babelProject(lookupsIn("src"));
  assert.deepEqual(reported(dir, await build({ cwd: dir, format: "esm" })), expected);
  const inFolders = placesOf(dir, await dual(dir, { layout: "folders" }));
  assert.deepEqual(inFolders, ["not-followed dist/esm/root.js:3", "not-followed dist/cjs/root.js:3"]);

  const built = createTree({ "package.json": {}, ...lookupsIn("dist") });
  assert.deepEqual(reported(built, await fix({ cwd: built, target: "dist", ext: ".mjs" })), expected);
});

test("a pattern that knows the new ending is fine, unless both formats lie in its folder", async () => {
  const dir = babelProject({
    "package.json": { private: true },
    "src/steps/a.js": "export {};",
    "src/index.js":
      'import fs from "node:fs"; fs.readdirSync(__dirname + "/steps").filter((name) => /\\.[cm]?js$/.test(name));',
  });
  assert.deepEqual(placesOf(dir, await build({ cwd: dir, format: "esm", writeExports: true })), []);
  assert.deepEqual(
    (await dual(dir, { layout: "js", writeExports: true })).diagnostics.map(({ code }) => code),
    ["found-by-ending"],
  );
});

test("aliases in copied style sheets become relative paths", async () => {
  const dir = babelProject({
    "package.json": {
      name: "lib",
      imports: { "#art/*": "./src/art/*" },
      exports: { "./chip.scss": "./dist/ui/chip.scss" },
    },
    "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
    "src/index.js": "export {};",
    "src/ui/chip.scss":
      '@use "@/theme/colours"; @import "~@/theme/base.css"; @use "other/x"; a { b: url("@/art/a.svg#top") }',
    "src/theme/_colours.scss": "",
    "src/theme/base.css": "",
    "src/art/a.svg": "",
  });
  await dual(dir, { compiler: "babel", layout: "folders" });
  const expected =
    '@use "../theme/colours"; @import "../theme/base.css"; @use "other/x"; a { b: url("../art/a.svg#top") }';
  assert.equal(readFile(dir, "dist/ui/chip.scss"), expected);
  for (const name of ["theme/_colours.scss", "theme/base.css", "art/a.svg"])
    assert.ok(fs.existsSync(path.join(dir, "dist", name)), name);
});

for (const layout of ["extensions", "folders"]) {
  test(`--layout ${layout}: the ambient files that the declarations need are shipped once`, async () => {
    const dir = typeScriptProject(TYPESCRIPT, {
      "src/shapes.d.ts": "type Span = { width: Unit };",
      "src/more.d.ts": "export {}; declare global { type Mark = 1 }",
      "types/units.d.ts": `type Unit = import("../src/index").Width & import("./plain").Plain;
        declare module "untyped" { export type Thing = 2 }`,
      "types/plain.d.ts": "export type Plain = number;",
      "src/private.d.ts": "interface Array<T> { last?: T } type Unused = 1;",
      "src/index.ts": `export type { Thing } from "untyped"; export type Width = number;
        export const gap: Span = { width: 3 }, mark: Mark = 1, list: Array<1> = [];`,
    });
    await dualQuietly(dir, { layout, writeExports: true });
    const ambient = namesIn(dir, "dist").filter((name) => name.includes(".d.") && !/index|plain/.test(name));
    assert.deepEqual(
      ambient.map((name) => path.basename(name)),
      ["more.d.ts", "shapes.d.ts", "units.d.ts"],
    );
    const use =
      'import { gap, mark, type Thing } from "lib"; export const all: [number, 1, Thing] = [gap.width, mark, 2];';
    const compilerOptions = { module: "nodenext", lib: ["es5"], types: [], strict: true, noEmit: true };
    writeFiles(dir, { "a.mts": use, "b.cts": use, "use.json": { compilerOptions, files: ["a.mts", "b.cts"] } });
    assert.equal(tsc(dir, "-p", "use.json").output, "");
  });
}
