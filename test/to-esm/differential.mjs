import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { toEsm } from "babel-plugin-respecify/api";
import { stdoutOf } from "../support/run.mjs";
import { createTree, readTree } from "../support/tree.mjs";

export function holdsCommonJs(name, text) {
  const code = text.replace(/^\s*(?:\/\/|\/?\*).*$/gm, "");
  return name.endsWith(".cjs") || /\brequire\s*\(|createRequire|\bmodule\.exports\b(?!["'])/.test(code);
}

const NOTES = ["now-strict", "stale-source-map", "left-folder"];

/** Runs main.js, or what it has become. */
export function runMain(dir) {
  return stdoutOf(
    dir,
    ["main.js", "main.cjs", "main.mjs"].find((name) => fs.existsSync(path.join(dir, name))),
  );
}

/**
 * Each program is `[name, files, expectations]`. It must print the same before and after, and a second run must change
 * nothing. Unless `codes` lists the findings to expect, no CommonJS may be left. `has` and `lacks` map files to text.
 */
export function testPrograms(programs) {
  for (const [name, files, { codes = [], has = {}, lacks = {}, input = "." } = {}] of programs) {
    test(name, async () => {
      const dir = createTree({ "package.json": {}, ...files });
      const before = runMain(dir);
      assert.notEqual(before, "");
      const { diagnostics } = await toEsm({ cwd: dir, input });
      const tree = readTree(dir, "utf8");
      const own = Object.entries(tree).filter(([file]) => /\.[cm]?js$/.test(file) && !file.includes("node_modules"));
      const listing = own.map(([file, text]) => `--- ${file}\n${text}`).join("\n");
      if (process.env.SHOW_CONVERTED) console.log(`===== ${name}\n${listing}`);

      assert.equal(runMain(dir), before, listing);
      const warned = new Set(diagnostics.map(({ code }) => code).filter((code) => !NOTES.includes(code)));
      assert.deepEqual([...warned].sort(), codes.toSorted(), listing);
      for (const [file, text] of codes.length === 0 && input === "." ? own : [])
        assert.ok(file in files && file.endsWith(".cjs") ? true : !holdsCommonJs(file, text), listing);
      for (const [file, parts] of Object.entries(has))
        for (const part of [parts].flat()) assert.ok(tree[file]?.includes(part), `${file} lacks ${part}\n${listing}`);
      for (const [file, parts] of Object.entries(lacks))
        for (const part of [parts].flat()) assert.ok(!tree[file].includes(part), `${file} has ${part}\n${listing}`);
      assert.deepEqual((await toEsm({ cwd: dir, input })).changes, []);
    });
  }
}
