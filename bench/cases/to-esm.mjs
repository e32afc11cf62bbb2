import fs from "node:fs";
import path from "node:path";
import { installed, peer, respecify, runFault, write } from "../tools.mjs";

const BUNDLES = ["core.js", "core.min.js", "fp.js", "lodash.js", "lodash.min.js"];

export function writeLodash(dir, copies = 1) {
  write(dir, { "package.json": {} });
  for (let index = 0; index < copies; index++) {
    const folder = path.join(dir, "lib", index === 0 ? "" : `copy${index}`);
    fs.mkdirSync(folder, { recursive: true });
    const names = fs.readdirSync(installed("lodash")).filter((name) => name.endsWith(".js") && !BUNDLES.includes(name));
    for (const name of names) fs.copyFileSync(installed("lodash", name), path.join(folder, name));
    // index.js only hands on the bundle.
    write(folder, { "index.js": "module.exports = require('./chunk');" });
  }
}

export function lodashFault(dir) {
  // cjstoesm leaves package.json to its user.
  write(dir, { "package.json": { type: "module" } });
  return runFault(
    dir,
    'import cloneDeep from "./lib/cloneDeep.js"; import sortBy from "./lib/sortBy.js"; assert.deepEqual(cloneDeep(sortBy([2, 1])), [1, 2]);',
  );
}

export default {
  "to-esm": {
    title: "to-esm, 628 modules of lodash",
    rounds: 11,
    prepare: (dir) => writeLodash(dir),
    contenders: { respecify: respecify("to-esm", "."), cjstoesm: peer("cjstoesm", "lib/*.js") },
    faultOf: lodashFault,
  },
};
