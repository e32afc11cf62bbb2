// Declarations against code. Each case has a user whom tsc and Node must disagree about, unless nothing is reported.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { check } from "babel-plugin-respecify/api";
import { tsc } from "../support/run.mjs";
import { createTree, writeFiles } from "../support/tree.mjs";
import { loadEach } from "./load-each.mjs";

const ESM = { type: "module" };
const DEFAULT = "export default function f(): void;";
const MARK = 'Object.defineProperty(exports, "__esModule", { value: true });';
const CALL = 'import f from "$"; f();';
const NAMED = 'import { a } from "$"; [a];';
const dual = (types) => ({ exports: { ...types, import: "./index.mjs", require: "./index.js" } });
const BOTH = { "index.mjs": "export default function () {}", "index.js": `${MARK} exports.default = () => {};` };

/** The code that it must get, its user, its files, and fields of its package.json. */
const CASES = [
  [
    "",
    'import f from "$"; f.default();',
    {
      "index.js": 'function f() {}\nmodule.exports = f; Object.assign(f, require("./f.js"));',
      "f.js": BOTH["index.js"],
      "index.d.ts": DEFAULT,
    },
  ],
  ["types-format", CALL, { ...BOTH, "index.d.ts": DEFAULT }, dual({ types: "./index.d.ts" })],
  ["", CALL, { ...BOTH, "index.d.ts": DEFAULT, "index.d.mts": DEFAULT }, dual()],
  ["types-format", CALL, { "a.cjs": BOTH["index.js"], "a.d.ts": DEFAULT }, { ...ESM, main: "a.cjs", types: "a.d.ts" }],
  ["types-unreachable", CALL, { ...BOTH, "index.d.ts": DEFAULT }, dual()],
  [
    "types-unreachable",
    NAMED,
    { "a.js": "exports.a = 1;", "t/a.d.ts": "export const a: 1;" },
    { types: "t/a.d.ts", exports: "./a.js" },
  ],
  [
    "",
    NAMED,
    { "a.js": "exports.a = 1;", "t.d.ts": "export const a: 1;" },
    { exports: { default: "./a.js", types: "./t.d.ts" } },
  ],
  [
    "",
    NAMED,
    { "index.js": "exports.a = 1;", "new/index.d.ts": "export const a: 1;", "index.d.ts": "export const b: 1;" },
    { types: "index.d.ts", typesVersions: { "<4": { "*": ["old/*"] }, ">=4": { "*": ["new/*"] } } },
  ],
  ["types-default", CALL, { "index.js": "export {};", "index.d.ts": DEFAULT }, ESM],
  ["types-default", CALL, { "index.js": "module.exports = () => {};", "index.d.ts": DEFAULT }],
  ["types-default", CALL, { "index.js": "function f() {}\nmodule.exports = f; f.default = f;", "index.d.ts": DEFAULT }],
  [
    "types-default",
    CALL,
    { "index.js": `${MARK} exports.default = () => {}; module.exports = exports.default;`, "index.d.ts": DEFAULT },
  ],
  ["types-default", CALL, { "index.js": BOTH["index.js"], "index.d.ts": "declare function f(): void; export = f;" }],
  ["", CALL, { "index.js": "module.exports = () => {};", "index.d.ts": "declare function f(): void; export = f;" }],
  [
    "",
    'import f from "$"; f.default();',
    {
      "index.js": 'const all = require("./f.js"); module.exports = all;',
      "f.js": BOTH["index.js"],
      "index.d.ts": DEFAULT,
    },
  ],
  [
    "types-missing-export",
    NAMED,
    {
      "index.js": "Object.assign(exports, { a: 1 });",
      "index.d.ts": 'export * from "./a";',
      "a.d.ts": "export const a: 1;",
    },
  ],
  [
    "types-missing-export",
    NAMED,
    { "index.js": "export {};", "index.d.ts": "declare class b {}\nexport { b as a };" },
    ESM,
  ],
  [
    "types-missing-export",
    NAMED,
    {
      "index.js": "const f = () => {}; f.a = 1; module.exports = f;",
      "index.d.ts": "declare function f(): void;\ndeclare namespace f { const a: 1; }\nexport = f;",
    },
  ],
  [
    "types-missing-export",
    NAMED,
    {
      "index.js": "const o = { a: 1 }; module.exports = o;",
      "index.d.ts": 'import { O } from "./o";\ndeclare const o: O & {};\nexport = o;',
      "o.d.ts": "export interface O { a: 1 }",
    },
  ],
  [
    "types-missing-export",
    NAMED,
    {
      "index.js": "const o = { a: 1 }; module.exports = o;",
      "index.d.ts": 'import a = require("./a");\nexport { a };',
      "a.d.ts": "declare const a: 1;\nexport = a;",
    },
  ],
  [
    "",
    NAMED,
    {
      "index.js": "export const a = 1;",
      "index.d.ts": `export * from "./b.d.js"; export type * from "./c.ts"; export { type C as D } from "./c.js";
        import type { C as E } from "./c.js"; export { E }; export { I as J } from "./b.js";`,
      "b.d.ts": "export const a: 1; export interface I {} export const enum K { k } export namespace N { type T = 1; }",
      "c.d.ts": "export class C {}",
    },
    ESM,
  ],
];

test("check warns exactly where a user's tsc and Node disagree", async () => {
  const dir = createTree();
  const users = CASES.map(([, user, files, fields], index) => {
    const name = `p${index}`;
    writeFiles(path.join(dir, "node_modules", name), { ...files, "package.json": { name, ...fields } });
    writeFiles(dir, { [`${name}.mts`]: user.replace("$", name), [`${name}.mjs`]: user.replace("$", name) });
    return name;
  });
  const flags = ["--noEmit", "--strict", "--module", "node16", "--lib", "es5", "--typeRoots", "none"];
  const { stdout } = tsc(dir, ...flags, ...users.map((name) => `${name}.mts`));
  assert.doesNotMatch(stdout, /^node_modules/m);
  const loads = loadEach(
    dir,
    users.map((name) => `${name}.mjs`),
  );
  for (const [index, [code, , files]] of CASES.entries()) {
    const { diagnostics } = await check({ cwd: path.join(dir, "node_modules", users[index]), entries: true });
    const label = JSON.stringify(files);
    assert.deepEqual(
      diagnostics.map((one) => `${one.severity} ${one.code}`),
      code ? [`warning ${code}`] : [],
      label,
    );
    const compiles = !stdout.includes(`${users[index]}.mts`);
    assert.ok(code ? compiles !== loads[index] : compiles && loads[index], label);
  }
});

test("the matches of one pattern give one warning", async () => {
  const cwd = createTree({
    "package.json": { name: "p", exports: { "./*": { types: "./t/*.d.ts", default: "./m/*.mjs" } } },
    ...Object.fromEntries(["t/a.d.ts", "t/b.d.ts", "m/a.mjs", "m/b.mjs"].map((name) => [name, "export {};"])),
  });
  const { diagnostics, checked } = await check({ cwd });
  assert.deepEqual([diagnostics.map(({ code }) => code), checked], [["types-format"], 4]);
});
