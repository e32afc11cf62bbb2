// Published packages, built again by the command line.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { COMMONJS, createProject } from "../support/babel.mjs";
import { stdoutOf } from "../support/run.mjs";
import { copyInstalled, linkInstalled, readFile, readTree, writeFiles } from "../support/tree.mjs";
import { build } from "./support.mjs";

for (const extension of [".mjs", ".cjs"]) {
  test(`rxjs runs after a build to ${extension} by rules`, () => {
    const rule = { test: "^[.]", find: { regexp: "(?:\\.js)?$" }, replace: extension, resolveIndex: true };
    const dir = createProject(
      {},
      { presets: [], options: { transform: { rules: [rule] } }, plugins: extension === ".cjs" ? [COMMONJS] : [] },
    );
    copyInstalled("rxjs/dist/esm", dir, "src");
    linkInstalled(dir, "tslib");
    build(dir, "src", "-d", "dist", "--out-file-extension", extension);
    assert.equal(Object.keys(readTree(path.join(dir, "dist"))).length, 251);
    const load = extension === ".mjs" ? "await import" : "require";
    writeFiles(dir, {
      [`use${extension}`]: `const { of, map } = ${load}("./dist/index${extension}"); of(1, 2).pipe(map((n) => n * 2)).subscribe(console.log);`,
    });
    assert.equal(stdoutOf(dir, `use${extension}`), "2\n4\n");
  });
}

test("date-fns loads after a build with no options", () => {
  const dir = createProject({ "package.json": { type: "module" } }, { presets: [] });
  copyInstalled("date-fns/esm", dir, "src");
  // Without its `exports`, so that the deep imports into it must be completed too.
  copyInstalled("@babel/runtime/helpers", dir, "node_modules/@babel/runtime/helpers");
  writeFiles(dir, { "node_modules/@babel/runtime/package.json": {} });
  assert.doesNotMatch(build(dir, "src", "-d", "dist"), /warning/);
  assert.match(readFile(dir, "dist/toDate/index.js"), /"@babel\/runtime\/helpers\/esm\/typeof\.js"/);
  writeFiles(dir, {
    "use.js":
      'import { addDays, format } from "./dist/index.js"; console.log(format(addDays(new Date(2020, 1, 28), 1), "d MMMM"));',
  });
  assert.equal(stdoutOf(dir, "use.js"), "29 February\n");
});
