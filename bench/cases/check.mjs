import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { writeEverydayTree } from "../everyday-tree.mjs";
import { copy, link, PACKAGE_ROOT, respecify, write } from "../tools.mjs";
import { everydayTreeFault } from "./fix.mjs";

export function writeFixedTree(dir, copies) {
  writeEverydayTree(dir, { copies });
  execFileSync(process.execPath, respecify("fix"), { cwd: dir });
}

const tool = (file, ...args) => [path.join(PACKAGE_ROOT, "node_modules", file), ...args];

/** Each tool is run as its manual says, so the two peers have npm pack the package. */
function beforePublishing(name, dependencies, rounds) {
  const contenders = {
    "respecify check --entries": respecify("check", "--entries"),
    publint: tool("publint/src/cli.js"),
    arethetypeswrong: tool("@arethetypeswrong/cli/dist/index.js", "--pack", "."),
  };
  return {
    title: `checking the published ${name}`,
    rounds,
    contenders,
    unchecked: Object.keys(contenders),
    prepare(dir) {
      copy(name, dir, /./);
      const manifest = JSON.parse(fs.readFileSync(path.join(dir, "package.json"), "utf8"));
      // Packing would run them.
      write(dir, { "package.json": { ...manifest, scripts: {} } });
      link(dir, ...dependencies);
    },
  };
}

export default {
  entries: beforePublishing("rxjs", ["tslib"], 5),
  "entries-small": beforePublishing("clsx", [], 11),
  check: {
    title: "check after fix, against that fix, on the tsc output",
    rounds: 21,
    preparesEach: true,
    prepare: (dir, contender) => (contender === "fix" ? writeEverydayTree : writeFixedTree)(dir),
    contenders: { fix: respecify("fix"), check: respecify("check") },
    faultOf: everydayTreeFault,
  },
};
