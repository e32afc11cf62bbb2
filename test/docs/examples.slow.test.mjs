import { test } from "node:test";
import { allExamples, isSlow, runExample } from "../support/docs.mjs";

for (const example of allExamples().filter(isSlow)) test(`${example.page}: ${example.name}`, () => runExample(example));
