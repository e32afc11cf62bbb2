// Each command against itself, on ten times the files.
import path from "node:path";
import { writeEverydayTree } from "../everyday-tree.mjs";
import { copy, link, respecify, runFault, write, writeLargeTree } from "../tools.mjs";
import { writeFixedTree } from "./check.mjs";
import { everydayTreeFault } from "./fix.mjs";
import { MOVE, moveFault } from "./move.mjs";
import { lodashFault, writeLodash } from "./to-esm.mjs";

function scaled(args, prepare, faultOf) {
  return {
    title: `${args[0]}, ten times the files`,
    rounds: 3,
    prepare: (dir, contender) => prepare(dir, contender === "ten times" ? 10 : 1),
    preparesEach: true,
    contenders: { once: respecify(...args), "ten times": respecify(...args) },
    faultOf,
  };
}

function writeSources(dir, copies) {
  const compilerOptions = {
    outDir: "dist",
    rootDir: "src",
    module: "esnext",
    moduleResolution: "bundler",
    target: "es2022",
    types: [],
    noCheck: true,
  };
  write(dir, { "package.json": { type: "module" }, "tsconfig.json": { compilerOptions } });
  for (let index = 0; index < copies; index++) copy("rxjs/src", path.join(dir, `src/copy${index}`), /\.ts$/);
  link(dir, "typescript", "tslib");
}

export default {
  "scale-fix": scaled(["fix"], (dir, times) => writeEverydayTree(dir, { copies: 4 * times }), everydayTreeFault),
  "scale-check": scaled(["check"], (dir, times) => writeFixedTree(dir, 4 * times), everydayTreeFault),
  "scale-build": scaled(["build"], writeSources, (dir) =>
    runFault(dir, 'import { of } from "./dist/copy0/index.js"; of(1).subscribe(assert);'),
  ),
  "scale-move": scaled(["move", ...MOVE], writeLargeTree, moveFault),
  "scale-to-esm": scaled(["to-esm", "."], writeLodash, lodashFault),
};
