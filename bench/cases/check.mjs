import { execFileSync } from "node:child_process";
import { writeEverydayTree } from "../everyday-tree.mjs";
import { respecify } from "../tools.mjs";
import { everydayTreeFault } from "./fix.mjs";

export function writeFixedTree(dir, copies) {
  writeEverydayTree(dir, { copies });
  execFileSync(process.execPath, respecify("fix"), { cwd: dir });
}

export default {
  check: {
    title: "check after fix, against that fix, on the tsc output",
    rounds: 21,
    preparesEach: true,
    prepare: (dir, contender) => (contender === "fix" ? writeEverydayTree : writeFixedTree)(dir),
    contenders: { fix: respecify("fix"), check: respecify("check") },
    faultOf: everydayTreeFault,
  },
};
