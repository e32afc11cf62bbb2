import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { examplesOf, runExample } from "../support/docs.mjs";
import { ROOT } from "../support/tree.mjs";

const pages = ["README.md", ...fs.readdirSync(path.join(ROOT, "docs")).map((name) => `docs/${name}`)];

for (const page of pages) {
  for (const example of examplesOf(page)) test(`${page}: ${example.name}`, () => runExample(example));
}
