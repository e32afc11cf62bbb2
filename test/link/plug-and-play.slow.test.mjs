import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { runNpm } from "../support/pack.mjs";
import { BIN, node, respecify } from "../support/run.mjs";
import { createTree, readFile } from "../support/tree.mjs";

test("under Yarn's Plug'n'Play, packages are read through Yarn, or one warning says that they were not", () => {
  const tools = createTree({ "package.json": {} }, "tools");
  runNpm(tools, "install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline", "@yarnpkg/cli-dist@4");
  const dir = createTree(
    {
      "yarn.lock": "",
      "package.json": { name: "app", private: true, type: "module", dependencies: { dial: "file:./vendor/dial" } },
      "vendor/dial/package.json": { name: "dial", version: "1.0.0" },
      "vendor/dial/index.js": "Object.assign(exports, { turn: 3 });",
      "vendor/dial/lib/step.js": "exports.step = 4;",
      "dist/main.js": 'import { turn } from "dial";\nimport { step } from "dial/lib/step";\nconsole.log(turn + step);',
      "other/main.js": 'import "unlisted";',
    },
    "app",
  );
  const env = {
    ...process.env,
    YARN_ENABLE_TELEMETRY: "0",
    YARN_ENABLE_NETWORK: "0",
    YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
    YARN_GLOBAL_FOLDER: path.join(tools, "home"),
  };
  const yarn = (...args) =>
    node(dir, [path.join(tools, "node_modules/@yarnpkg/cli-dist/bin/yarn.js"), ...args], { env });
  const codesIn = ({ output }) => output.match(/(?<=\[)[a-z-]+(?=\]$)/gm) ?? [];
  assert.equal(yarn("install").status, 0);

  for (const command of ["check", "fix"])
    assert.deepEqual(codesIn(respecify(dir, command, "dist")), ["packages-unread"]);
  assert.deepEqual(codesIn(yarn("node", BIN, "check", "dist")), ["hidden-export", "missing-extension"]);
  assert.deepEqual(codesIn(yarn("node", BIN, "check", "other")), ["not-installed"]);
  assert.deepEqual(codesIn(yarn("node", BIN, "fix", "dist")), []);
  assert.match(readFile(dir, "dist/main.js"), /"dial\/lib\/step\.js"/);
  assert.equal(yarn("node", "dist/main.js").stdout, "7\n");
  assert.equal(yarn("node", BIN, "check", "dist").status, 0);
});
