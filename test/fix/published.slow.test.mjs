import assert from "node:assert/strict";
import { test } from "node:test";
import { stdoutOf, tsc } from "../support/run.mjs";
import { copyInstalled, createTree, linkInstalled, writeFiles } from "../support/tree.mjs";
import { ESM, fixed, succeed } from "./support.mjs";

test("rxjs runs under Node, and its types check under nodenext", () => {
  const dir = createTree({
    ...ESM,
    "use.js": 'import { of, map } from "./esm/index.js"; of(1, 2).pipe(map((n) => n * 2)).subscribe(console.log);',
  });
  copyInstalled("rxjs/dist/esm", dir, "esm");
  copyInstalled("rxjs/dist/types", dir, "types");
  linkInstalled(dir, "tslib");
  writeFiles(dir, {
    "use.ts": 'import { of } from "./types/index.js";\n// @ts-expect-error\nof(1).subscribe((n) => n.length);',
  });
  const typeCheck = () => tsc(dir, "use.ts", "--noEmit", "--strict", "--module", "nodenext", "--skipDefaultLibCheck");
  assert.match(typeCheck().output, /TS2834|TS2835/);

  fixed(dir, "esm", "types");
  assert.equal(stdoutOf(dir, "use.js"), "2\n4\n");
  assert.equal(typeCheck().output, "");
  succeed(dir, "check", "esm", "types");
});
