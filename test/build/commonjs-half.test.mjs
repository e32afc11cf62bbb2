// The CommonJS half does what Node does with the ES half.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { stdoutOf } from "../support/run.mjs";
import { generateGraph, RUNTIME } from "./module-graphs.mjs";
import { babelProject, dualQuietly, expectBothPrint } from "./support.mjs";

const SEED = Number(process.env.SEED ?? 1);

test("generated module graphs log the same in both formats", async () => {
  const [numbers] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed: SEED, numRuns: 1 });
  const random = (limit) => numbers.next().value % limit;
  const graphs = Array.from({ length: 40 }, (_, index) => generateGraph(`g${index}`, random));
  const files = graphs.flatMap((graph, index) =>
    Object.entries(graph).map(([name, code]) => [`src/g${index}/${name}`, code]),
  );
  const dir = babelProject({
    ...Object.fromEntries(files),
    "src/runtime.js": RUNTIME,
    "src/all.js": ["./runtime.js", ...graphs.map((_, index) => `./g${index}/main.js`)]
      .map((file) => `import "${file}";`)
      .join("\n"),
  });
  await dualQuietly(dir);
  const [expected, actual] = ["mjs", "cjs"].map((extension) => stdoutOf(dir, `dist/all.${extension}`).split("\n"));
  assert.ok(expected.length > 1000);
  expected.forEach((line, index) => assert.equal(actual[index], line, `line ${index}: ${actual[index]}, not ${line}`));
});

test("in a cycle, a function declaration works before its module has run, with all that it imports", async () => {
  const dir = babelProject({
    "src/index.js": `import "./first"; import path from "node:path"; import * as os from "node:os";
      import twice from "./twice"; export { half } from "./half"; export { sep } from "node:path";
      export function name() { return path.basename("a/b") + twice(2) + typeof os.EOL; }`,
    "src/first.js": 'import { name, half, sep } from "./index"; console.log(name(), half(2), sep.length);',
    "src/twice.js": "export default function (n) { return n * 2; }",
    "src/half.js": "export function half(n) { return n / 2; }",
  });
  await dualQuietly(dir, { cjsDefault: true });
  expectBothPrint(dir, "dist/index", "b4string 1 1\n");
  const imported = 'import { half, sep } from "./dist/index.cjs"; console.log(half(4), sep.length);';
  assert.equal(stdoutOf(dir, "--input-type=module", "-e", imported), "b4string 1 1\n2 1\n");
});
