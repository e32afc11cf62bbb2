// `check` fails what Node fails to link or to compile.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { check } from "babel-plugin-respecify/api";
import { respecify } from "../support/run.mjs";
import { createTree, readFile, writeFiles } from "../support/tree.mjs";
import { loadEach } from "./load-each.mjs";
import { PACKAGES } from "./packages.mjs";

const PROJECT = {
  ...PACKAGES,
  "package.json": { type: "module" },
  "dist/a.js": "export const one = 1, two = 2; export const { three } = {}; export function f() {}",
  "dist/b.js": "export const one = 11; export default 1;",
  "dist/star.js": 'export * from "./ring.js"; export * from "./b.js";',
  "dist/ring.js":
    'export * from "./star.js"; export * from "./a.js"; export * from "./again.js"; export * from "plain";',
  "dist/again.js": 'import { f } from "./a.js"; export { f };',
  "dist/waits.js": "await 0; export {};",
  "dist/to-waits.js": 'import "./waits.js";',
  "dist/waits-inside.js": "export async function f() { await 0; }",
  "dist/view.jsx": "export default <p />;",
  "dist/view.css": "",
  "node_modules/typed/package.json": { exports: "./index.ts" },
  "node_modules/typed/index.ts": "export const a: 1 = 1;",
  "node_modules/loose/package.json": { type: "module" },
  "node_modules/loose/index.js": 'import "./inner.js";',
  "node_modules/loose/inner.js": 'import "./index";',
  "node_modules/detected/index.js": "export const a = 1;",
};

/** A file's extension, its text, and the code that it must get. With "warning", Node loads it all the same. */
const CASES = [
  [".js", 'import { two, three, f, a } from "./star.js"; import b from "./b.js";'],
  [".js", 'import { a } from "detected"; import { join } from "node:path";'],
  [".js", 'import { four } from "./star.js";', "missing-export"],
  [".js", 'import b from "./star.js";', "missing-export"],
  [".js", 'export { Shape } from "./a.js";', "missing-export"],
  [".js", 'export { self } from "./$SELF";', "missing-export"],
  [".js", 'import a from "detected";', "missing-export"],
  [".js", 'import { jion } from "node:path";', "missing-export"],
  [".js", 'import { b } from "plain";', "missing-export"],
  [".js", 'import { one } from "./star.js";', "ambiguous-export"],
  [".js", 'import { a } from "hidden";', "hidden-export"],
  [".js", 'export * from "hidden";', "hidden-export", "warning"],
  [".js", 'import * as p from "hidden"; export const f = () => p.a;', "wrong-namespace", "warning"],
  [".js", 'import d from "marked"; export const f = () => d();', "wrong-default", "warning"],
  [".js", '// d() is no call.\nimport d from "marked";'],
  [".js", 'import * as p from "hidden"; if (p.a) p.a();'],
  [".js", "exports.a = 1;", "wrong-format"],
  [".js", "console.assert(__filename);", "wrong-format"],
  [".js", 'if (typeof window === "undefined") require("node:fs");', "wrong-format"],
  [".js", 'const has = typeof module === "object"; if (has) module.exports = require("absent");'],
  [".js", '(function () { if (typeof define !== "function") return; require("absent"); })();'],
  [".js", "const module = {}, { exports } = module; try { require; } catch {} exports?.a;"],
  [".js", "export default <p />;", "wrong-format"],
  [".js", 'import "./view.jsx";', "not-a-module"],
  [".js", 'import "typed";', "not-a-module"],
  [".js", 'import "./a.js" with { type: "json" };', "not-a-module"],
  [".js", 'import "loose";', "broken-dependency"],
  [".cjs", "export const a = 1;", "wrong-format"],
  [".cjs", "import.meta.url;", "wrong-format"],
  [".cjs", "console.assert(await 1);", "wrong-format"],
  [".cjs", "const module = 1;", "wrong-format"],
  [".cjs", 'require("./waits-inside.js"); import("./waits.js"); (async () => await 1)();'],
  [".cjs", 'require("./to-waits.js");', "require-async"],
  [".cjs", 'require("./view.jsx");', "not-a-module"],
  [".cjs", 'if (typeof window !== "undefined") require("absent");'],
  [".cjs", 'if (typeof module === "object" && module.exports) require("absent");', "not-installed"],
];

test("names, formats and file types", async () => {
  const cwd = createTree(PROJECT);
  const names = CASES.map(([extension], index) => `dist/case${index}${extension}`);
  writeFiles(
    cwd,
    Object.fromEntries(names.map((name, index) => [name, CASES[index][1].replace("$SELF", path.basename(name))])),
  );
  const { diagnostics } = await check({ cwd, target: "dist" });
  const loads = loadEach(cwd, names);
  CASES.forEach(([, text, code, severity = "error"], index) => {
    const found = diagnostics.filter(({ file }) => file === path.join(cwd, names[index]));
    assert.deepEqual(
      found.map((one) => [one.code, one.severity]),
      code ? [[code, severity]] : [],
      text,
    );
    for (const one of found) assert.ok(one.line > 0 && one.column > 0 && one.suggestion, text);
    assert.equal(loads[index], !code || severity === "warning", text);
  });
  assert.deepEqual(
    diagnostics.filter(({ file }) => !path.basename(file).startsWith("case")),
    [],
  );
});

test("a finding points at the name, and suggests the nearest", () => {
  const dir = createTree({ "a.mjs": "export const colour = 1;", "b.mjs": 'import {\n  color,\n} from "./a.mjs";' });
  const { status, stdout } = respecify(dir, "check", ".");
  assert.equal(status, 1);
  assert.match(
    stdout,
    /^b\.mjs:2:3: error: .* Did you mean "colour"\? \[missing-export\]\n1 error\.\n2 files checked\.\n$/,
  );
});

test("`assert` in an import is an error, which fix mends", async () => {
  const old =
    'import a from "./a.json" assert { type: "json" };\nawait import("./a.json", { assert: { type: "json" } });\n';
  const cwd = createTree({ "a.json": "{}", "a.mjs": old });
  const { diagnostics } = await check({ cwd, target: "." });
  assert.deepEqual(
    diagnostics.map(({ code, line }) => `${code} ${line}`),
    ["import-assertion 1", "import-assertion 2"],
  );
  assert.equal(respecify(cwd, "fix", ".").status, 0);
  assert.equal(readFile(cwd, "a.mjs"), old.replaceAll("assert", "with"));
});

const summarise = ({ diagnostics }) =>
  diagnostics.map(({ code, severity, message }) => `${severity} ${code} ${/".*?"/.exec(message)}`);

test("each field of package.json must name a file", async () => {
  const manifest = {
    name: "p",
    main: "dist/a",
    types: "dist/a",
    module: "dist/gone.mjs",
    source: "src/unpublished.ts",
    bin: { p: "cli.js" },
    browser: { fs: false, "./dist/a.js": "./dist/a.js", http: "stream-http" },
    files: ["optional"],
    exports: {
      ".": { source: "./src/a.ts", types: "./dist/a.d.mts", default: "./dist/a.js" },
      "./x/*": "./x/*.js",
      "./*": "./dist/*.js",
      "./b": "dist/a.js",
      "./no": null,
    },
    imports: { "#a": "./dist/a", "#b": "other" },
  };
  const cwd = createTree({
    "package.json": JSON.stringify(manifest, null, 1),
    "dist/a.js": "",
    "dist/a.d.ts": "",
    "dist/esm/a.js": "",
  });
  const result = await check({ cwd, target: "dist" });
  assert.deepEqual(summarise(result), [
    'error missing-entry "dist/gone.mjs"',
    'error missing-entry "cli.js"',
    'error missing-entry "./dist/a.d.mts"',
    'warning missing-entry "./x/*.js"',
    'error missing-entry "dist/a.js"',
    'error missing-entry "./dist/a"',
  ]);
  assert.equal(result.diagnostics[0].line, 5);
  assert.deepEqual(summarise(await check({ cwd, target: "dist/esm" })), []);
  writeFiles(cwd, { "package.json": { name: "app", private: true, main: "index.js" } });
  assert.deepEqual(summarise(await check({ cwd, target: "dist" })), []);
});

test("entry points: what they reach, under which conditions, and which packages users will have", async () => {
  const manifest = {
    name: "p",
    type: "module",
    exports: { ".": { development: "./dev.js", default: "./index.js" }, "./parts/*": "./parts/*.js" },
    dependencies: { plain: "1" },
    devDependencies: { plain: "1", half: "1", hidden: "1" },
  };
  const cwd = createTree({
    ...PACKAGES,
    "package.json": manifest,
    "index.js": 'import "./inner.js"; import "plain";',
    "index.d.ts": 'import "./gone-types.js";',
    "inner.js": 'import "half"; try { await import("hidden"); } catch {}',
    "dev.js": 'import "./gone-dev.js";',
    "parts/a.js": 'import "./gone-part.js";',
    "test.js": 'import "hidden"; import "./gone-test.js";',
  });
  const [types, dev, part] = ["types", "dev", "part"].map((name) => `error unresolved "./gone-${name}.js"`);
  const listing = 'warning dev-dependency "half"';
  assert.deepEqual(summarise(await check({ cwd, entries: true })), [types, listing, part]);
  assert.deepEqual(summarise(await check({ cwd, entries: true, conditions: ["development"] })), [dev, types, part]);
  assert.deepEqual(summarise(await check({ cwd, target: "." })), [
    dev,
    types,
    listing,
    part,
    'error unresolved "./gone-test.js"',
  ]);
  writeFiles(cwd, { "package.json": { ...manifest, private: true } });
  assert.deepEqual(summarise(await check({ cwd, entries: true })), [types, part]);
});

test("a CommonJS declaration may name a folder that has a package.json", async () => {
  const files = {
    "a/package.json": { types: "./b.d.ts" },
    "a/b.d.ts": "",
    "old.d.ts": 'import "./a";',
    "new.d.mts": 'import "./a";',
  };
  const { diagnostics } = await check({ cwd: createTree(files), target: "." });
  assert.deepEqual(
    diagnostics.map(({ file, code }) => `${path.basename(file)} ${code}`),
    ["new.d.mts folder-import"],
  );
});

test("what Jest supplies itself is not held to the file on disk", async () => {
  const cwd = createTree({
    "package.json": { type: "module" },
    "node_modules/@jest/globals/index.js": "throw new Error();",
    "a.test.js": 'import { jest } from "@jest/globals"; jest.fn();',
  });
  assert.deepEqual((await check({ cwd, target: "a.test.js" })).diagnostics, []);
});
