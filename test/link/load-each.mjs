import { node } from "../support/run.mjs";
import { writeFiles } from "../support/tree.mjs";

const PROGRAM = `
import fs from "node:fs";
for (const name of process.argv.slice(2)) fs.writeSync(1, await import("./" + name).then(() => "y", () => "n"));`;

/** Whether the running Node loads each file. Some cycles through `require` end the process, which counts as a failure. */
export function loadEach(cwd, names) {
  // Under `node -e`, `module` would be a global.
  writeFiles(cwd, { "load.mjs": PROGRAM });
  const loads = [];
  while (loads.length < names.length) {
    const flags = ["--no-warnings", "--unhandled-rejections=none"];
    const { stdout } = node(cwd, [...flags, "load.mjs", ...names.slice(loads.length)]);
    loads.push(...[...stdout].map((letter) => letter === "y"));
    if (loads.length < names.length) loads.push(false);
  }
  return loads;
}
