// What an earlier release left behind must still be finished. Add a case for each version, and change none.
import assert from "node:assert/strict";
import { test } from "node:test";
import { respecify } from "../support/run.mjs";
import { createTree, readTree } from "../support/tree.mjs";

const VERSION_1 = {
  version: 1,
  id: ':fix [["."],null,null,"undefined"]',
  scratch: [
    ".respecify-hywx7maa-0.tmp",
    ".respecify-hywx7maa-1.tmp",
    ".respecify-hywx7maa-2.tmp",
    ".respecify-hywx7maa-3.tmp",
  ],
  clear: [],
  oldFolders: [],
  newFolders: [],
  place: [
    { from: ".respecify-hywx7maa-0.tmp", to: "a.js", backup: ".respecify-hywx7maa-1.tmp", checksum: 4130973054 },
    { from: ".respecify-hywx7maa-2.tmp", to: "b.js", backup: ".respecify-hywx7maa-3.tmp", checksum: 2061590093 },
  ],
  leftFolders: [],
  changes: [
    { type: "edit", file: "a.js" },
    { type: "edit", file: "b.js" },
  ],
  diagnostics: [],
};

test("a journal of version 1 is finished, with its checksums intact", () => {
  const before = { "a.js": 'import "./b";\n', "b.js": 'import "./a"; //\n' };
  const after = { "a.js": 'import "./b.js"; // staged\n', "b.js": 'import "./a.js"; // staged\n' };
  const temporaries = VERSION_1.place.flatMap(({ from, to, backup }) => [
    [from, after[to]],
    [backup, before[to]],
  ]);
  const dir = createTree({
    ...before,
    ...Object.fromEntries(temporaries),
    ".respecify-journal-placing.json": VERSION_1,
  });
  assert.equal(respecify(dir, "fix", ".").status, 0);
  assert.deepEqual(readTree(dir), after);
});
