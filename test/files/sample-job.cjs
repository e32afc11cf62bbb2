// UNDOABLE=yes records it for `undo`. With UNDOABLE=no it is output, which gets no backup unless the run fails.
// A job with every kind of operation, which must not be done twice. Run as a program, it does the job in its cwd.
const fs = require("node:fs");
const path = require("node:path");
const { runPlan } = require("../../dist/cjs/files/run.cjs");

const FILES = {
  "edit.js": "edit",
  "left.js": "left",
  "right.js": "right",
  "old/deep/moved.js": "moved",
  "old/rewritten.js": "rewritten",
  "knot/inner.js": "inner",
  "gone.js": "gone",
  "stale.js": "stale",
};

function runSample(cwd, id = "sample") {
  const at = (name) => path.join(cwd, name);
  const rewrite = (name) => {
    const before = fs.readFileSync(at(name));
    return { before, after: Buffer.from(`${before}!`) };
  };
  const makePlan = () => ({
    diagnostics: [{ code: "note", severity: "warning", message: "From the plan.", file: at("edit.js") }],
    operations: [
      { type: "edit", file: at("edit.js"), ...rewrite("edit.js") },
      { type: "move", from: at("left.js"), file: at("right.js") },
      { type: "move", from: at("right.js"), file: at("left.js"), ...rewrite("right.js") },
      { type: "move", from: at("old/deep/moved.js"), file: at("new/deep/moved.js") },
      { type: "move", from: at("old/rewritten.js"), file: at("new/rewritten.js"), ...rewrite("old/rewritten.js") },
      { type: "move", from: at("knot/inner.js"), file: at("knot") },
      { type: "remove", file: at("gone.js") },
      { type: "create", file: at("stale.js"), after: Buffer.from("fresh"), overwrite: true },
    ],
  });
  return runPlan({ cwd }, { id, makePlan, undoable: process.env.UNDOABLE && (() => process.env.UNDOABLE === "yes") });
}

module.exports = { FILES, runSample };

if (require.main === module) {
  runSample(process.cwd()).catch((error) => {
    console.error(error.code, error.message);
    process.exitCode = 2;
  });
}
