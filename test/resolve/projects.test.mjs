// Layouts of real projects, in which the resolver must agree with TypeScript.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import plugin from "babel-plugin-respecify/eslint";
import { Linter } from "eslint";
import ts from "typescript";
import { compile, rewrite, TYPESCRIPT } from "../support/babel.mjs";
import { expectTable, paths } from "../babel/support.mjs";
import { BIN, node } from "../support/run.mjs";
import { createTree, ROOT } from "../support/tree.mjs";

const MJS = { extension: ".mjs" };

test("under baseUrl, a file takes a package's place only where it does for TypeScript", () => {
  const roots = ["a.json", "b", "c.mjs", "d.js", "e.ts", "f.json", "f/index.ts", "g.css"];
  const names = ["a", "b", "c", "d", "e", "f", "g.css"];
  const installed = names.flatMap((name) => [`node_modules/${name}/index.js`, `node_modules/${name}/index.d.ts`]);
  for (const moduleResolution of ["node10", "bundler"]) {
    const files = Object.fromEntries([...roots, ...installed].map((name) => [name, ""]));
    const dir = createTree({ ...files, "tsconfig.json": { compilerOptions: { baseUrl: ".", moduleResolution } } });
    const { options } = ts.convertCompilerOptionsFromJson({ baseUrl: ".", moduleResolution }, dir);
    const isLocal = (name) =>
      !ts.resolveModuleName(name, path.join(dir, "src/main.ts"), options, ts.sys).resolvedModule
        .isExternalLibraryImport;
    const local = rewrite(names, MJS, { dir }).map((specifier) => specifier.startsWith("../"));
    assert.deepEqual(local, names.map(isLocal), moduleResolution);
  }
  const files = { "tsconfig.json": paths({ "*": ["./*"] }), "firebase.json": "{}", "data/cities.json": "{}" };
  expectTable({ firebase: "firebase", "data/cities": "../data/cities.json" }, MJS, { files });
});

test("a file with a built-in's name is reported, unless the built-in is clearly meant", () => {
  const files = {
    "tsconfig.json": { compilerOptions: { baseUrl: "src" } },
    "node_modules/@types/node/package.json": {},
    "src/events.ts": "",
  };
  const isReported = (code, file, more) =>
    compile(code, MJS, { files: { ...files, ...more }, file, presets: [TYPESCRIPT] }).warnings.some((text) =>
      text.endsWith("[hidden-by-builtin]"),
    );
  assert.ok(isReported('export { OPENED } from "events";', "src/main.ts"));
  assert.ok(isReported('require("events");', "src/main.js"));
  assert.ok(
    isReported('import "events";', "src/main.ts", {
      "tsconfig.json": { compilerOptions: { baseUrl: "src", types: [] } },
    }),
  );
  assert.ok(!isReported('import "events";', "src/main.ts"));
  assert.ok(!isReported('export { EventEmitter } from "events";', "src/main.js"));
  // To load `domain` would change the host's event emitters.
  assert.ok(isReported('export { Order } from "domain";', "src/main.ts", { "src/domain.ts": "" }));
  assert.ok(!process.moduleLoadList.includes("NativeModule domain"));
});

test("an alias into node_modules becomes the package's name, or is reported", () => {
  const files = {
    "tsconfig.json": paths({
      clock: ["./node_modules/ticker/lib/clock"],
      sealed: ["./node_modules/vault"],
      inner: ["./node_modules/vault/inner"],
      typed: ["./node_modules/@types/typed"],
    }),
    "node_modules/ticker/lib/clock.js": "",
    "node_modules/vault/package.json": { exports: "./index.js" },
    "node_modules/vault/index.js": "",
    "node_modules/vault/inner.js": "",
    "node_modules/@types/typed/index.d.ts": "",
  };
  expectTable({ clock: "ticker/lib/clock.js", sealed: "vault", typed: "typed" }, MJS, { files });
  assert.match(compile('import "inner";', MJS, { files }).warnings[0], /\[alias-into-dependency\]/);
});

test("rootDirs: code is named where it is, and types as they are written", () => {
  const files = {
    "tsconfig.json": { compilerOptions: { rootDirs: ["src", "made"] } },
    "made/shop/table.ts": "",
    "made/shop/shapes.d.ts": "",
  };
  const settings = { files, file: "src/shop/page.ts" };
  expectTable({ "./table": "../../made/shop/table.mjs", "./shapes": "./shapes.mjs" }, MJS, settings);
  expectTable({ "./table": "../../made/shop/table", "./shapes": "./shapes" }, {}, settings);
});

test("`extends` finds the folder above, and a workspace that is not installed", () => {
  const base = paths({ "~/*": ["${configDir}/src/*"] });
  const workspace = {
    "tools/presets/package.json": { name: "@org/presets" },
    "tools/presets/base.json": base,
    "app/tsconfig.json": { extends: "@org/presets/base.json" },
  };
  for (const files of [
    { "tsconfig.json": base, "app/tsconfig.json": { extends: ".." } },
    { ...workspace, "package.json": { workspaces: ["app", "tools/*"] } },
    { ...workspace, "pnpm-workspace.yaml": "packages:\n  - 'tools/**'\n" },
  ])
    expectTable({ "~/a": "./a.mjs" }, MJS, { files: { ...files, "app/src/a.ts": "" }, file: "app/src/main.ts" });
});

test("import.meta.resolve of a folder stays a folder", () => {
  const source = ["./", "..", "./assets", "~/assets/", "./job"].map((name) => `import.meta.resolve("${name}");`);
  const files = ["index.ts", "src/index.ts", "src/assets/a.txt", "src/job/index.ts"];
  const { code, warnings } = compile(source.join(""), { ...MJS, alias: { "~": "./src" } }, { files });
  assert.deepEqual(code.match(/".*"/g).map(JSON.parse), ["./", "..", "./assets", "./assets/", "./job/index.mjs"]);
  assert.deepEqual(warnings, []);
});

function lint(code, files) {
  const cwd = createTree({ "package.json": {}, ...files });
  const config = {
    files: ["**/*.ts"],
    plugins: { respecify: plugin },
    rules: { "respecify/fully-specified": "error" },
  };
  return new Linter({ cwd }).verifyAndFix(code, config, path.join(cwd, "src/main.ts"));
}

test("the ESLint rule writes the extension that the tsconfig wants", () => {
  for (const [compilerOptions, wanted] of [
    [{}, "./a.js ./b.js ~/a.js"],
    [{ jsx: "preserve" }, "./a.js ./b.jsx ~/a.js"],
    [{ allowImportingTsExtensions: true }, "./a.ts ./b.tsx ~/a.ts"],
    [{ rewriteRelativeImportExtensions: true }, "./a.ts ./b.tsx ~/a.js"],
  ]) {
    const files = { "tsconfig.json": paths({ "~/*": ["./src/*"] }, compilerOptions), "src/a.ts": "", "src/b.tsx": "" };
    const { output } = lint('import "./a"; import "./b"; import "~/a";', files);
    assert.equal(output.match(/".*?"/g).map(JSON.parse).join(" "), wanted);
  }
});

test("the ESLint rule accepts what a framework serves or generates", () => {
  const specifiers = ["/logo.svg", "/src/main.css", "./$types", "./+types/home", "/gone.svg"];
  const code = specifiers.map((specifier) => `import "${specifier}";`).join("\n");
  const { messages } = lint(code, { "public/logo.svg": "", "src/main.css": "" });
  assert.deepEqual(
    messages.map(({ line }) => line),
    [5],
  );
});

test("where letter case is ignored, a folder in the wrong case is still reported", () => {
  const dir = createTree({ "src/util/sum.mjs": "", "src/main.mjs": 'import "./Util/sum.mjs";' });
  const { output } = node(dir, ["-r", path.join(ROOT, "test/support/ignore-case.cjs"), BIN, "check", "src"]);
  assert.match(output, /\[wrong-case\]/);
});
