// The table of what Node can do, held to the Node that runs the tests.
import assert from "node:assert/strict";
import { test } from "node:test";
import { check } from "babel-plugin-respecify/api";
import { node } from "../support/run.mjs";
import { createTree } from "../support/tree.mjs";

const PROGRAMS = {
  "slash.js": 'import "#/a.js";',
  "slash.cjs": 'require("#/a.js");',
  "wasm.js": 'import "./empty.wasm";',
  "whole.js": 'import { "module.exports" as whole } from "./a.cjs";',
  "stripped.js": 'import "./typed.ts";',
};

test("check agrees with the running Node where versions differ", async () => {
  const cwd = createTree({
    ...PROGRAMS,
    "package.json": { type: "module", imports: { "#/*": "./*" } },
    "a.js": "",
    "a.cjs": "exports.a = 1;",
    "typed.ts": "export const a: number = 1;",
    "empty.wasm": "\0asm\x01\0\0\0",
  });
  for (const target of Object.keys(PROGRAMS)) {
    const { diagnostics } = await check({ cwd, target });
    assert.equal(diagnostics.length, node(cwd, [target]).status === 0 ? 0 : 1, target);
  }
});
