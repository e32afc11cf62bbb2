// The options of babel-plugin-add-import-extension and babel-plugin-replace-import-extension.
import assert from "node:assert/strict";
import { test } from "node:test";
import { COMMONJS, compile, createProject, rewrite } from "../support/babel.mjs";
import { stdoutOf } from "../support/run.mjs";
import { build, expectTable } from "./support.mjs";

const files = ["src/a.ts", "src/b/index.ts", "src/c.style.ts", "src/d.vue", "src/e.scss", "src/f.js", "src/index.ts"];

test("an extension needs no dot, in each form of the option", () => {
  const table = { "./a": "./a.mjs", "./b/": "./b/index.mjs", "./c.style": "./c.style.mjs", "./e.scss": "./e.scss" };
  for (const extension of ["mjs", { ts: "mjs" }, () => "mjs"]) expectTable(table, { extension }, { files });
});

test("`replace` and `observedScriptExtensions`", () => {
  const options = { extension: "jsx", replace: true, observedScriptExtensions: ["ts", "vue"] };
  expectTable({ "./a.ts": "./a.jsx", "./d.vue": "./d.jsx", "./e.scss": "./e.scss", fs: "fs" }, options, { files });
  expectTable({ "./a.ts": "./a.js", "./b": "./b/index.js" }, { replace: true }, { files });
});

test("with those options, a file that is not there yet gets the extension, and a warning", () => {
  const { code, warnings } = compile('import "./later"; import "./gone/";', { extension: "mjs" });
  assert.equal(code, 'import "./later.mjs";\nimport "./gone/index.mjs";');
  assert.equal(warnings.length, 2);
  assert.deepEqual(rewrite(["./later.style"], { extension: "mjs", replace: true }), ["./later.style.mjs"]);
  assert.deepEqual(rewrite(["./later"], { extension: ".mjs" }), ["./later"]);
});

test("`extMapping` goes by the written end, and leaves packages and a test run alone", () => {
  const options = {
    extMapping: { ".js": ".cjs", ".scss": ".css", "": ".mjs", ".style.ts": "" },
    alias: { "~": "./src" },
  };
  const table = { "./f.js": "./f.cjs", "~/e.scss": "./e.css", "./a": "./a.mjs", "./c.style.ts": "./c" };
  expectTable({ ...table, "./b": "./b/index.mjs", "./d.vue": "./d.vue", "kit/a.js": "kit/a.js" }, options, { files });
  expectTable({ "./f.js": "./f.js" }, options, { files, caller: { name: "babel-jest" } });
});

test("`extMapping` reaches every import() of a build that runs", () => {
  const main = `import "./a.js"; const [name, whole] = ["b", "./c.js"];
    import(\`./\${name}.js\`).then(() => import(whole)).then(() => import("./" + name + "2" + whole.slice(-3)));`;
  const logs = Object.fromEntries(["a", "b", "c", "b2"].map((name) => [`src/${name}.js`, `console.log("${name}");`]));
  for (const [extension, plugins] of [
    [".mjs", []],
    [".cjs", [COMMONJS]],
  ]) {
    const dir = createProject(
      { ...logs, "src/main.js": main },
      { options: { extMapping: { ".js": extension } }, plugins },
    );
    assert.doesNotMatch(build(dir, "src", "-d", "dist", "--out-file-extension", extension), /warning/);
    assert.equal(stdoutOf(dir, `dist/main${extension}`), "a\nb\nc\nb2\n");
  }
});
