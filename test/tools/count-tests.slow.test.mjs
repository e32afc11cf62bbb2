import assert from "node:assert/strict";
import { test } from "node:test";
import { countTests } from "../../dist/esm/tools/count-tests.mjs";
import { npm } from "../support/run.mjs";
import { createTree } from "../support/tree.mjs";

const suite = (skip) => `describe("a", () => { it("1", () => {}); it("2", () => {}); ${skip}("3", () => {}); });`;
const calls = (name, body) =>
  `import { test } from "${name}"; test("1", ${body}); test("2", ${body}); test.skip("3", ${body});`;

test("each runner's own summary gives two tests, and leaves out the skipped one", () => {
  const dir = createTree(
    {
      "package.json": { type: "module" },
      "globals.js": suite("xit"),
      "a.test.js": suite("it.skip"),
      "ava.js": calls("ava", "(t) => t.pass()").replace("{ test }", "test"),
      "tape.js": calls("tape", "async (t) => t.pass()").replace("{ test }", "test"),
      "uvu.js": `${calls("uvu", "() => {}")} test.run();`,
    },
    "app",
  );
  const packages = ["mocha@11", "jasmine@5", "ava@6", "tape@5", "vitest@3", "uvu@0.5"];
  assert.equal(npm(dir, ["install", "--ignore-scripts", "--no-audit", ...packages]).status, 0);
  const commands = ["mocha globals.js", "mocha -R tap globals.js", "jasmine globals.js", "vitest run --globals"];
  for (const command of [...commands, "ava ava.js", "ava --tap ava.js", "tape tape.js", "node uvu.js"]) {
    const { output } = npm(dir, ["exec", "--call", command], { env: { ...process.env, FORCE_COLOR: "1" } });
    assert.equal(countTests(output), 2, `${command}\n${output}`);
  }
});
