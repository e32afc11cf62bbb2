import path from "node:path";
import { test } from "node:test";
import { ROOT } from "../support/tree.mjs";
import { TYPESCRIPT_CASES } from "./typescript-cases.mjs";

for (const [name, run] of Object.entries(TYPESCRIPT_CASES))
  test(name, () => run(path.join(ROOT, "node_modules/typescript")));
