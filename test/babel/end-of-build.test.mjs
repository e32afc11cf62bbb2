// A build that ends with no warning loads.
import assert from "node:assert/strict";
import { test } from "node:test";
import { COMMONJS, compile, createProject } from "../support/babel.mjs";
import { stdoutOf } from "../support/run.mjs";
import { createTree, writeFiles } from "../support/tree.mjs";
import { build } from "./support.mjs";

const warningsIn = (output) =>
  output.split("\n").flatMap((line) => /src[\\/](\S+): warning: (.*)/.exec(line)?.slice(1).join(" ") ?? []);

function expectWarnings(output, ...patterns) {
  const found = warningsIn(output);
  assert.equal(found.length, patterns.length, output);
  patterns.forEach((pattern, at) => assert.match(found[at], pattern));
}

test("the output is linked: types that are passed on, leftover names, and paths that a package lacks", () => {
  const dir = createProject({
    "node_modules/kit/package.json": { type: "module", exports: { ".": "./index.js", "./a.css": { style: "./a" } } },
    "node_modules/kit/index.js": "export const real = 1;",
    "src/shape.ts": "export interface Shape {}\nexport const a = 1, b = 2, shape = 3;",
    "src/all.ts": 'export * from "./shape"; export * from "kit";',
    "src/fine.ts": `export { a, b, real } from "./all"; export type { Shape } from "./shape"; import "absent"; import "kit/a.css";
      /* respecify-ignore */ export { Shape as S } from "./shape.mjs";`,
    "src/one.ts": '\nexport { Shape, a } from "./shape";',
    "src/two.ts": 'export { Shape } from "./shape";',
    "src/with-kit.ts": 'export { Options } from "kit";\nimport "kit/closed";\nimport "@/a";\nimport "#b";',
  });
  expectWarnings(
    build(dir, "src", "-d", "dist", "-x", ".ts", "--out-file-extension", ".mjs"),
    /^one\.ts:2:26 "\.\/shape" has no export "Shape"\. The same holds in 1 more file\..*`export type`.*\[missing-export\]/,
    /^with-kit\.ts:1:\d+ "kit" has no export "Options"/,
    /^with-kit\.ts:2:8 Node finds no "kit\/closed".*\[unresolved\]/,
    /^with-kit\.ts:3:8 "@\/a" is no package/,
    /^with-kit\.ts:4:8 "#b" is no package/,
  );
  expectWarnings(build(dir, "src", "-d", "es", "-x", ".ts"));
});

test("calls of `require` and `import()` are linked too, unless they may fail or React Native loads them", () => {
  const files = {
    "node_modules/kit/package.json": { exports: { ".": { import: "./index.mjs" } } },
    "node_modules/kit/index.mjs": "",
    "jsconfig.json": { compilerOptions: { paths: { "$/*": ["./src/*"] } } },
    "src/a.js": 'require("kit");\nrequire("@/b"); require("absent"); try { require("kit/try"); } catch {}',
    "src/b.js": 'import("kit"); import("kit/closed"); import("kit/spare").catch(() => {}); require("#c");',
    "src/c.mjs": 'import("kit/gone"); new URL("$/a", import.meta.url);',
  };
  const dir = createProject(files);
  expectWarnings(
    build(dir, "src", "-d", "dist", "--keep-file-extension"),
    /^a\.js:1:9 Node finds no "kit" in the installed kit for `require`/,
    /^a\.js:2:9 "@\/b" is no package/,
    /^b\.js:1:\d+ Node finds no "kit\/closed"/,
    /^b\.js:1:\d+ "#c" is no package/,
    /^c\.mjs:1:8 Node finds no "kit\/gone"/,
  );
  writeFiles(dir, { "package.json": { peerDependencies: { "react-native": "*" } }, "src/c.mjs": "" });
  expectWarnings(build(dir, "src", "-d", "dist"));
});

test("syntax that CommonJS cannot hold: JSX that is left, and ES modules that `main` names", () => {
  const dir = createProject(
    {
      "package.json": { type: "commonjs", main: "dist/main.js" },
      "src/main.ts": "export const a = 1;",
      "src/view.tsx": "exports.view = <a />;",
    },
    // Babel 8 reads JSX in a .tsx file only on request.
    { parserOpts: { plugins: ["jsx"] } },
  );
  expectWarnings(
    build(dir, "src", "-d", "dist", "-x", ".ts,.tsx"),
    /^main\.ts Node loads this file as CommonJS/,
    /^view\.tsx The output still holds JSX/,
  );
  expectWarnings(build(dir, "src/main.ts", "-d", "es", "-x", ".ts"));
});

test("one warning for each missing target, and first those that an entry loads", () => {
  const dir = createProject(
    {
      "package.json": { main: "dist/main" },
      "jsconfig.json": { compilerOptions: { baseUrl: "src", paths: { "@/*": ["*"] } } },
      "src/a.example.js": 'import "./demo/box"; import "./gone";',
      "src/b.example.js": 'import "./demo/box.js";',
      "src/demo/box.js": "",
      "src/main.js": 'import "./used"; import "./made.js";',
      "src/used.js": 'import "@/gone.js";',
      "dist/made.js": "",
    },
    { ignore: ["src/demo"] },
  );
  expectWarnings(
    build(dir, "src", "-d", "dist"),
    /^used\.js:1:8 "@\/gone\.js" names no file\. The same holds in 1 more file\. Correct/,
    /^a\.example\.js:1:8 "\.\/demo\/box" .* 1 more file\. No entry of package\.json seems to load any.*\[not-written\]/,
  );
});

test("CommonJS in files that Node takes for ES modules is reported once, unless a later step marks the folder", () => {
  const files = { "src/a.js": "export const a = 1;", "src/main.js": 'import "./a";' };
  const dir = createProject({ ...files, "package.json": { type: "module" } }, { plugins: [COMMONJS] });
  expectWarnings(build(dir, "src", "-d", "dist", "--out-file-extension", ".mjs"), /1 more file.*\[wrong-format\]/);
  expectWarnings(build(dir, "src", "-d", "dist/cjs"), /its \.js output as an ES module/);
  writeFiles(dir, { "package.json": { type: "module", exports: { require: "./dist/cjs/main.js" } } });
  expectWarnings(build(dir, "src", "-d", "dist/cjs"));
  const scripts = { cjs: `babel src -d cjs && echo '{"type":"commonjs"}' > cjs/package.json` };
  writeFiles(dir, { "package.json": { type: "module", main: "cjs/main.js", scripts } });
  expectWarnings(build(dir, "src", "-d", "cjs"));
  assert.match(compile("export {};", { extension: ".mjs" }, { after: [COMMONJS] }).warnings[0], /\[wrong-format\]/);
  const underJest = { after: [COMMONJS], caller: { name: "babel-jest" } };
  assert.deepEqual(compile("export {};", { extension: ".mjs" }, underJest).warnings, []);
});

test("output that `exports.import` or `bin` names is mended for Node, and a folder for bundlers is not", () => {
  const dir = createProject({
    "node_modules/belt/index.js": "(function (to) { to.twice = (n) => n * 2; })(module.exports);",
    "package.json": {
      exports: {
        "./*": { browser: "./web/*.js", import: "./dist/esm/*.js" },
        ".": { require: "./a.cjs", default: "./lib/a.js" },
      },
      bin: "cli/deep/a.js",
    },
    "src/deep/a.js": 'import { twice } from "belt"; console.log(twice(2));',
  });
  for (const folder of ["dist/esm", "cli", "lib"]) {
    expectWarnings(build(dir, "src", "-d", folder));
    writeFiles(dir, { [`${folder}/package.json`]: { type: "module" } });
    assert.equal(stdoutOf(dir, `${folder}/deep/a.js`), "4\n");
  }
  build(dir, "src", "-d", "web");
  assert.match(stdoutOf(dir, "-p", 'fs.readFileSync("web/deep/a.js", "utf8")'), /import \{ twice \} from "belt"/);
});

test("an asset that the same script compiles is reported in either order, until `extension` names its module", () => {
  const importer = ['import a from "./a.svg"; import "./b.css";', "src/main.js"];
  const asset = ["export default 1;", "src/a.svg"];
  function warningsOf(extension, ...steps) {
    const dir = createTree(["src/a.svg", "src/b.css"]);
    return steps.flatMap(([code, file]) => compile(code, { extension }, { dir, file }).warnings);
  }
  for (const steps of [
    [importer, asset, importer],
    [asset, importer],
  ]) {
    const [warning, ...more] = warningsOf(".mjs", ...steps);
    assert.match(warning, /main\.js:1:15: .*"\.svg": "\.svg\.mjs".*\[compiled-asset\]/);
    assert.deepEqual(more, []);
  }
  assert.deepEqual(warningsOf({ ".js": ".mjs", ".svg": ".svg.mjs" }, importer, asset), []);
});

test("under @babel/cli, a compiled asset is named by its output, and JSX that is left is reported", () => {
  const dir = createProject({
    "src/a.svg": "export default 1;",
    "src/b.txt": "",
    "dist/b.txt.mjs": "",
    "src/main.js": 'import a from "./a.svg"; console.log(a);',
    "src/text.js": 'import "./b.txt";',
    "src/view.tsx": "export default <a />;",
  });
  writeFiles(dir, { "babel.config.json": { plugins: ["respecify"], parserOpts: { plugins: ["jsx"] } } });
  const output = build(dir, "src", "-d", "dist", "-x", ".js,.svg,.tsx", "--out-file-extension", ".mjs");
  expectWarnings(output, /^text\.js.*\[compiled-asset\]/, /^view\.tsx The output still holds JSX/);
  assert.equal(stdoutOf(dir, "dist/main.mjs"), "1\n");
});
