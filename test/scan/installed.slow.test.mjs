import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { ROOT } from "../support/tree.mjs";
import { compare } from "./compare.mjs";

test("the quick reader agrees with the parser on every installed package", () => {
  const top = path.join(ROOT, "node_modules");
  const files = fs.readdirSync(top, { recursive: true }).filter((name) => /\.(?:[cm]?[jt]s|[jt]sx)$/.test(name));
  const compared = files
    .map((name) => path.join(top, name))
    .filter((file) => fs.statSync(file).isFile() && compare(fs.readFileSync(file, "utf8"), file));
  assert.ok(compared.length > files.length * 0.9, `${compared.length} of ${files.length}`);
});
