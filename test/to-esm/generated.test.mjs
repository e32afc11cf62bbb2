import assert from "node:assert/strict";
import { test } from "node:test";
import { toEsm } from "babel-plugin-respecify/api";
import fc from "fast-check";
import { node } from "../support/run.mjs";
import { createTree, readTree } from "../support/tree.mjs";
import { runMain } from "./differential.mjs";

const MODULES = 4;

/** `other` is a `require` of another module, `key` a property, and `id` a name that is new in the file. */
const STATEMENTS = [
  ({ other, id }) => `const ${id} = ${other};\nreaders.push(() => ${id}.a);`,
  ({ other, id, key }) => `const ${id} = ${other};\nreaders.push(() => ${id}.${key}, () => ${id}.f?.());`,
  ({ other, id }) => `const ${id} = ${other};\nreaders.push(() => Object.keys(${id}));`,
  ({ other, id, key }) => `const { ${key}: ${id} } = ${other};\nreaders.push(() => ${id});`,
  ({ other, id, key }) => `var ${id} = ${other}.${key}, ${id}b = 1;\nreaders.push(() => ${id});`,
  ({ other }) => `${other};`,
  ({ other, key }) => `readers.push(() => ${other}.${key});`,
  ({ other, key, id }) => `const ${id} = process.argv.length > 1 ? ${other}.${key} : 0;\nreaders.push(() => ${id});`,
  ({ other, key, id }) => `${other}.${key} = "${id}";`,
  ({ other, id }) => `const ${id} = ${other}.f?.();\nreaders.push(() => ${id});`,
  ({ id }) => `console.log("${id}");`,
  ({ id }) => `globalThis.shared = "${id}";`,
  ({ key }) => `exports.${key} = globalThis.shared;`,
  ({ key, id }) => `exports.${key} = "${id}";`,
  ({ key, id }) => `module.exports.${key} = "${id}";`,
  ({ key, other }) => `exports.${key} = ${other}.a;`,
  ({ key }) => `exports.f = () => exports.${key};`,
  ({ key }) => `exports.f = function () { return this.${key}; };`,
  ({ key }) => `exports.f = () => (exports.${key} += "+");`,
  ({ id }) => `module.exports = { a: "${id}", f() { return 1; } };`,
  ({ id }) => `module.exports = { b: "${id}", f() { return (this.b += "+"); } };`,
  ({ other }) => `module.exports = ${other};`,
];

const statement = fc.record({
  make: fc.constantFrom(...STATEMENTS),
  distance: fc.integer({ min: 1, max: MODULES }),
  mayCycle: fc.integer({ min: 0, max: 7 }).map((value) => value === 7),
  key: fc.constantFrom("a", "b"),
});
const programs = fc.array(fc.array(statement, { minLength: 1, maxLength: 5 }), {
  minLength: MODULES,
  maxLength: MODULES,
});

/** What a module saw is printed at the end, so that looking does not itself pin the order. */
function filesOf(program) {
  const files = { "package.json": {}, "leaf.js": 'exports.a = "leaf";' };
  program.forEach((statements, index) => {
    const code = statements.map(({ make, distance, mayCycle, key }, line) => {
      const target = mayCycle ? (index + distance) % MODULES : index + distance;
      return make({ other: `require("./${target < MODULES ? `m${target}` : "leaf"}")`, key, id: `v${index}_${line}x` });
    });
    files[`m${index}.js`] = `const readers = [];\n${code.join("\n")}\nmodule.exports.m${index} = readers;\n`;
  });
  const names = program.map((_, index) => `m${index}`);
  files["main.js"] = `${names.map((name) => `const { ${name} } = require("./${name}");`).join("\n")}
for (const round of [1, 2]) for (const read of [${names}].flat()) console.log(round, read?.());\n`;
  return files;
}

test("generated programs print the same after conversion", async () => {
  const property = fc.asyncProperty(programs, async (program) => {
    const dir = createTree(filesOf(program));
    const before = node(dir, ["main.js"]);
    fc.pre(before.status === 0);
    const source = JSON.stringify(readTree(dir), null, 1);
    await toEsm({ cwd: dir, input: "." });
    assert.equal(runMain(dir), before.stdout, `${source}\n${JSON.stringify(readTree(dir), null, 1)}`);
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 20),
    includeErrorInReport: true,
  });
});
