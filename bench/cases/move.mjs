import fs from "node:fs";
import path from "node:path";
import { importFault, program, respecify, writeLargeTree } from "../tools.mjs";

export const MOVE = ["dist/date-fns/_lib", "dist/date-fns/shared/lib"];
export const moveFault = (dir) =>
  fs.existsSync(path.join(dir, MOVE[0])) ? "the folder did not move" : importFault(dir, "require");

export default {
  move: {
    title: "move of date-fns's _lib, 1,896 files",
    rounds: 5,
    prepare: (dir) => writeLargeTree(dir),
    contenders: {
      respecify: respecify("move", ...MOVE),
      getEditsForFileRename: [program("language-service-move.cjs"), ...MOVE],
    },
    faultOf: moveFault,
  },
};
