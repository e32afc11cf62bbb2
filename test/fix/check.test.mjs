import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { check } from "babel-plugin-respecify/api";
import { node, respecify } from "../support/run.mjs";
import { createTree, writeFiles } from "../support/tree.mjs";
import { ESM, N } from "./support.mjs";

const PROJECT = {
  "package.json": {
    name: "self",
    type: "module",
    imports: { "#a": "./dist/a.js", "#gone": "./gone.js" },
    exports: { "./a": "./dist/a.js" },
  },
  "tsconfig.json": { compilerOptions: { rootDir: "src", outDir: "dist", paths: { "@/*": ["./src/*"] } } },
  "dist/a.js": N,
  "dist/Dir/index.js": N,
  "dist/c#.js": N,
  "dist/d.json": '{"n":1}',
  "node_modules/old/x.js": "",
  "node_modules/new/package.json": { exports: { "./x": "./x.js", "./cjs": { require: "./x.js" } } },
  "node_modules/new/x.js": "",
};

/** Each statement, the code that it must get, and a part of the remedy. */
const CASES = [
  ['import "./a.js?v=1"'],
  ['import "#a"'],
  ['import "self/a"'],
  ['import "new/x"'],
  ['import "old/x.js"'],
  ['import "node:fs"'],
  ['import "./c%23.js"'],
  ['import "./d.json" with { type: "json" }'],
  ['try { await import("./gone.js"); } catch {}'],
  ['import "./a"', "missing-extension", '"./a.js"'],
  ['import "./a.ts"', "missing-extension", '"./a.js"'],
  ['import "old/x"', "missing-extension", '"old/x.js"'],
  ['import "./Dir"', "folder-import", '"./Dir/index.js"'],
  ['import "./dir/index.js"', "wrong-case", '"./Dir/index.js"'],
  ['import "./c#.js"', "unresolved", '"./c%23.js"'],
  ['import "./gone.js"', "unresolved"],
  ['import "#gone"', "unresolved"],
  ['import "@/a"', "leaked-alias", '"./a.js"'],
  ['await import(`@/${"a"}.js`)', "leaked-alias", '"./${…}.js"'],
  ['import "new/x.js"', "not-exported", '"new/x"'],
  ['import "new/cjs"', "not-exported"],
  ['import "node:nope"', "unresolved"],
  ['require("./a.js")', "wrong-format"],
  ['import "#b"', "not-exported"],
  ['import "absent"', "not-installed"],
  ['import "./d.json"', "missing-attribute"],
  ['import { n } from "./d.json" with { type: "json" }', "json-named-import"],
];
const REQUIRES = [
  ['require("./Dir"); require("old/x"); require("new/cjs"); require("./d")'],
  ['try { require("absent"); } catch {}'],
  ['require("./gone")', "unresolved"],
];

test("check fails exactly what Node fails, and says how to mend it", async () => {
  const dir = createTree(PROJECT);
  const cases = [
    ...CASES.map((one, index) => [`dist/case${index}.js`, ...one]),
    ...REQUIRES.map((one, index) => [`dist/case${index}.cjs`, ...one]),
  ];
  writeFiles(dir, Object.fromEntries(cases));
  const { diagnostics } = await check({ cwd: dir });
  for (const [name, statement, code, remedy = ""] of cases) {
    const found = diagnostics.filter(({ file }) => file === path.join(dir, name));
    assert.deepEqual(
      found.map((one) => one.code),
      code ? [code] : [],
      statement,
    );
    if (code) assert.ok(found[0].suggestion.includes(remedy), found[0].suggestion);
    // A file system that ignores case lets that one pass.
    if (code !== "wrong-case") assert.equal(node(dir, [name]).status !== 0, Boolean(code), statement);
  }
});

test("declarations are held to their own format", () => {
  const files = {
    "a.d.ts": "",

    "old.d.cts": 'import "./a"; import "only-in-at-types";',
    "new.d.ts": '\nimport "./a";',
  };
  const { status, stdout } = respecify(createTree({ ...ESM, ...files }), "check", ".");
  assert.equal(status, 1);
  assert.match(stdout, /^new\.d\.ts:2:8: error: .*\n1 error\.\n3 files checked\.\n$/);
});
