import assert from "node:assert/strict";
import { test } from "node:test";
import { toEsm } from "babel-plugin-respecify/api";
import { npm } from "../support/run.mjs";
import { createTree, linkInstalled, readFile, readTree } from "../support/tree.mjs";

const PROJECT = {
  "package.json": {
    private: true,
    scripts: { test: "node node_modules/jest/bin/jest.js -i --ci" },
    jest: { setupFiles: ["./set-up.js"], globalSetup: "<rootDir>/start.js" },
  },
  "set-up.js": "globalThis.rate = require('./src/rate');\n",
  "start.js": "module.exports = async () => { process.env.STARTED = 'yes'; };\n",
  "src/rate.js": "module.exports = 2;\n",
  "src/data.json": { name: "shop" },
  "src/db.js": "const where = require('./where');\nexports.find = () => `real ${where}`;\n",
  "src/where.js": "module.exports = 'db';\n",
  "src/mail.js": "exports.send = () => 'sent';\n",
  "src/__mocks__/mail.js": "exports.send = () => 'held';\n",
  "src/mode.js":
    "module.exports = { mode: process.env.MODE, folder: require('path').basename(__dirname), name: require('./data.json').name };\n",
  "src/count.js": "let n = 0;\nmodule.exports = () => ++n;\n",
  "src/lazy.js": "module.exports = () => require('./loud');\n",
  "src/loud.js": "globalThis.loud = true;\nmodule.exports = 'loud';\n",
  "src/app.js":
    "const express = require('express');\nconst { find } = require('./db');\nconst mail = require('./mail');\n\nconst app = express();\napp.get('/', (request, response) => response.send(`${find()} ${mail.send()}`));\nmodule.exports = app;\n",
  "test/get.js":
    "module.exports = (app) => new Promise((resolve) => {\n  const server = app.listen(0, '127.0.0.1', async () => {\n    const text = await (await fetch(`http://127.0.0.1:${server.address().port}`)).text();\n    server.closeAllConnections();\n    server.close(() => resolve(text));\n  });\n});\n",
  "test/automock.test.js":
    "const app = require('../src/app');\nconst db = require('../src/db');\nconst get = require('./get');\n\njest.mock('../src/db');\njest.mock('../src/mail');\n\ntest('mocks', async () => {\n  db.find.mockReturnValue('fake');\n  expect(await get(app)).toBe('fake held');\n});\n",
  "test/factory.test.js":
    "jest.mock('../src/db', () => ({ find: () => `${jest.requireActual('../src/db').find()}!` }))\nconst get = require('./get')\n\ntest('a factory', async () => {\n  expect(await get(require('../src/app'))).toBe('real db! sent')\n})\n",
  "test/order.test.js":
    "const { test, expect } = require('@jest/globals');\nprocess.env.MODE = 'test';\nconst { mode, folder, name } = require('../src/mode');\n\ntest('order', () => {\n  expect([mode, folder, name, jest.fn(() => rate)()]).toEqual(['test', 'src', 'shop', 2]);\n  expect([require('../src/lazy')(), process.env.STARTED]).toEqual(['loud', 'yes']);\n});\n",
  "test/kept.test.js":
    "const os = require('os');\njest.mock('os', () => ({ EOL: 'mocked' }));\n\ntest('a built-in, and a fresh module', () => {\n  require('../src/count')();\n  jest.resetModules();\n  expect([os.EOL, require('../src/count')()]).toMatchSnapshot();\n});\n",
  "test/__snapshots__/kept.test.js.snap":
    '// Jest Snapshot v1, https://goo.gl/fbAQLP\n\nexports[`a built-in, and a fresh module 1`] = `\n[\n  "mocked",\n  1,\n]\n`;\n',
};

for (const app of [false, true]) {
  test(`an Express app passes its Jest tests as before${app ? ", as an app" : ""}`, async () => {
    const dir = createTree(PROJECT, "shop");
    linkInstalled(dir, "jest", "express");
    function assertPasses() {
      const { status, output } = npm(dir, ["test"]);
      assert.equal(status, 0, output);
      assert.match(output, /Tests: +4 passed, 4 total\nSnapshots: +1 passed, 1 total/);
    }
    if (!app) assertPasses();
    const { todo } = await toEsm({ cwd: dir, input: ".", app });
    if (process.env.SHOW_CONVERTED) console.log(readTree(dir));
    assertPasses();
    assert.deepEqual(
      Object.keys(readTree(dir)).filter((name) => name.endsWith(".cjs")),
      [
        "src/__mocks__/mail.cjs",
        "src/count.cjs",
        "src/db.cjs",
        "src/loud.cjs",
        "src/mail.cjs",
        "src/where.cjs",
        "start.cjs",
        "test/kept.test.cjs",
      ],
    );
    assert.match(
      readFile(dir, "test/automock.test.js"),
      /doMock\('..\/src\/mail.cjs'\);\nconst \{ default: app \} = await import\(/,
    );
    assert.deepEqual([todo, (await toEsm({ cwd: dir, input: ".", app })).changes], [[], []]);
  });
}
