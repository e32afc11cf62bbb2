// What `build` must do with each version of TypeScript. A case is handed the compiler's folder.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { build } from "babel-plugin-respecify/api";
import { node, stdoutOf } from "../support/run.mjs";
import { readFile, readTree, writeFiles } from "../support/tree.mjs";
import { COMPILER_OPTIONS, dual, dualQuietly, expectBothPrint, placesOf, typeScriptProject } from "./support.mjs";

function expectTscPasses(dir, ...args) {
  const { status, output } = node(dir, ["node_modules/typescript/bin/tsc", ...args]);
  assert.equal(status, 0, output);
}

/** Checks files that use the package, and the declarations that they reach. */
function expectTypes(dir, files) {
  const compilerOptions = { module: "node16", strict: true, noEmit: true, types: [], lib: ["es5"] };
  writeFiles(dir, { ...files, "use.json": { compilerOptions, files: Object.keys(files) } });
  expectTscPasses(dir, "-p", "use.json");
}

const DEPENDENCIES = {
  "node_modules/horn/package.json": { name: "horn" },
  "node_modules/horn/index.js":
    'Object.defineProperty(exports, "__esModule", { value: true }); exports.default = () => "toot";',
  "node_modules/horn/index.d.ts": "export default function horn(): string;",
  "node_modules/wire/package.json": { exports: { "./codes": { types: "./codes.d.ts", default: "./codes.js" } } },
  "node_modules/wire/codes.js": "",
  "node_modules/wire/codes.d.ts": "export declare const enum Code { Ready = 5 } export interface Wire {}",
  "node_modules/units/package.json": { type: "module", exports: "./main.js" },
  "node_modules/units/main.js": "export class Unit { mm = 1 }",
  "node_modules/units/main.d.ts": "export class Unit { mm: number } export interface Length { mm: number }",
};

export const TYPESCRIPT_CASES = {
  async "an ES project under nodenext keeps Node's meaning, and its types, in CommonJS"(typescript) {
    const files = {
      ...DEPENDENCIES,
      "package.json": { type: "module", imports: { "#*": "./dist/*.js" } },
      "src/plug.ts": 'console.log("plugged"); export type Plug = 1;',
      "src/made.ts": 'import { Unit } from "units"; export const made = new Unit(); export { Unit };',
      "src/index.ts": `import horn from "horn"; import same = require("horn"); import { type Plug } from "#plug";
        import type { Length } from "units"; import { made } from "./made.js"; export type { Length as L } from "units";
        export const inch: Length = { mm: 25.4 }, plug: Plug = 1, inferred = made;
        console.log(horn.default(), same.default(), typeof horn, /dist.index/.test(import.meta.url));`,
    };
    const dir = typeScriptProject(typescript, files, { module: "nodenext", verbatimModuleSyntax: true });
    await dualQuietly(dir, { writeExports: true });
    expectBothPrint(dir, "dist/index", "plugged\ntoot toot object true\n");
    const use = `import { inch, inferred } from "./dist/index.cjs"; import { Unit } from "./dist/made.cjs";
      inch.mm + inferred.mm + new Unit().mm;\n// @ts-expect-error\ninch.cm;\n// @ts-expect-error\nnew Unit().cm;`;
    expectTypes(dir, { "use.cts": use });
  },

  async "a CommonJS project keeps the compiler's meaning in ES modules"(typescript) {
    const files = {
      ...DEPENDENCIES,
      "src/data.json": { key: "json" },
      "src/both.cts": 'export const both = "c";',
      "src/index.ts": `import horn from "horn"; import same = require("horn"); import { Code } from "wire/codes";
        import { key } from "./data.json"; export { Wire } from "wire/codes"; import { both } from "./both.cjs";
        export { default as blow } from "horn"; export const again = horn;
        console.log(horn(), same.default(), Code.Ready, key, both, require("../package.json").version);`,
    };
    const dir = typeScriptProject(typescript, files, { module: "nodenext", resolveJsonModule: true });
    await dualQuietly(dir);
    expectBothPrint(dir, "dist/index", "toot toot 5 json c 1.0.0\n");
    const use = 'import { again, blow } from "./dist/index.mjs"; again().length + blow().length;';
    expectTypes(dir, { "use.mts": use });
  },

  async "a tsconfig that only checks types builds `src`, to the folder that package.json names"(typescript) {
    const files = {
      "package.json": { main: "lib/index.cjs", types: "lib/index.d.cts" },
      "vite.config.ts": "export default 1;",
      "src/a.test.ts": 'import "no-such-runner";',
      "src/pi.ts": "export const pi = 3;",
      "src/shape.d.ts": 'export type { Side as Shape } from "./side";',
      "src/side.d.ts": "export interface Side { n: number }",
      "src/look.css": "",
      "src/css.d.ts": 'declare module "*.css";',
      "src/styled.ts": 'import "@/look.css";',
      "src/index.ts": `import { pi } from "./pi.ts"; import { pi as same } from "@/pi.ts"; import type { Shape } from "./shape";
        export * from "./pi.ts"; export const shape: Shape = { n: 4 }; console.log(pi + same);`,
    };
    const options = { noEmit: true, allowImportingTsExtensions: true, paths: { "@/*": ["./src/*"] } };
    const dir = typeScriptProject(typescript, files, { ...options, outDir: undefined, rootDir: undefined });
    assert.deepEqual(placesOf(dir, await dual(dir)), ["not-a-module lib/styled.mjs:1"]);
    expectBothPrint(dir, "lib/index", "6\n");
    assert.match(readFile(dir, "lib/styled.cjs"), /"\.\/look\.css"/);
    expectTypes(dir, { "use.mts": 'import { shape, pi } from "./lib/index.mjs"; shape.n + pi;' });
  },

  async "--cjs-default gives `require` a lone default, with a declaration to match"(typescript) {
    const sources = {
      fn: "export interface Options { n: number }\nexport default function (options: Options) { return options.n; }",
      box: "export type Size = 1;\nexport default class Box<T> { constructor(public item: T) {} }",
      value: 'export type { Options } from "./fn";\nexport default 42;',
      text: 'export type Text = string;\nexport default "abc";',
      star: 'export * from "./text";\nimport * as all from "./text";\nexport const keys = Object.keys(all).join();',
      maker: 'import { make } from "./inner/make";\nexport const made = make();',
      again: 'export { default } from "./box";',
      both: 'import value from "./value";\nexport const named = value;\nexport default 1;',
    };
    const files = Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}.ts`, text]));
    const manifest = { name: "lib", exports: { "./*": "./dist/*.js" } };
    const dir = typeScriptProject(
      typescript,
      {
        ...files,
        "src/inner/make.ts": 'import Box from "../box";\nexport const make = () => new Box(1);',
        "package.json": manifest,
      },
      { emitDeclarationOnly: true, declaration: true },
    );
    // The package was CommonJS, and some of its modules have no default export for `import` to give.
    const built = await dual(dir, { cjsDefault: true, writeExports: true });
    assert.deepEqual(placesOf(dir, built), ["package-changed package.json:1"]);
    const load = (name) => `require("lib/${name}")`;
    const code = `[${load("fn")}({ n: 1 }), new (${load("again")})(2).item, ${load("value")}, ${load("both")}.named].join()`;
    assert.equal(stdoutOf(dir, "-p", code), "1,2,42,42\n");
    assert.equal(stdoutOf(dir, "-p", `JSON.stringify(${load("star")})`), '{"keys":"default"}\n');
    const imports = Object.keys(sources).map((name) => `import ${name} = ${load(name)};`);
    const use = `import type { Options } from "lib/value"; import type { Size } from "lib/box";
      const options: fn.Options & Options = { n: value }, size: Size = 1, made: again<number> = new box(2);
      fn(options) + made.item + both.named + both.default + maker.made.item + ("" as star.Text);\n// @ts-expect-error\nfn.default;`;
    expectTypes(dir, {
      "use.cts": imports.join("") + use,
      "use.mts": 'import fn, { Options } from "lib/fn"; fn({ n: 1 } as Options);',
    });
  },

  async "errors stop the build: those of types unless they are waived, and those of a format"(typescript) {
    const files = { "src/a.ts": '\nexport const a: 1 = "";', "src/b.ts": "type B = 1;\n\nexport = 1;" };
    const dir = typeScriptProject(typescript, files, { module: "commonjs" });
    const before = readTree(dir);
    assert.deepEqual(placesOf(dir, await dual(dir)), ["typescript src/a.ts:2"]);
    assert.deepEqual(placesOf(dir, await dual(dir, { typeCheck: false })), ["inexpressible src/b.ts:3"]);
    assert.deepEqual(readTree(dir), before);
  },

  async "`tsc -b` leaves a composite build as it is"(typescript) {
    const files = {
      "package.json": { type: "module" },
      "src/index.ts": 'export * from "./count";',
      "src/count.ts": "export const count = 1;",
    };
    const dir = typeScriptProject(typescript, files, { composite: true });
    assert.deepEqual((await build({ cwd: dir })).diagnostics, []);
    const before = readTree(path.join(dir, "dist"));
    assert.doesNotMatch(readFile(dir, "tsconfig.tsbuildinfo"), /respecify/);
    expectTscPasses(dir, "-b");
    assert.deepEqual(readTree(path.join(dir, "dist")), before);
    assert.match(before["index.js"], /count\.js/);
  },
};

/** These take more runs of the compiler. */
export const SLOW_TYPESCRIPT_CASES = {
  async "a referenced dual package is built again, as it was"(typescript) {
    const config = (more, references) => ({ compilerOptions: { ...COMPILER_OPTIONS, ...more }, references });
    const dir = typeScriptProject(typescript, {
      "tsconfig.json": { ...config({}, [{ path: "core" }]), include: ["src"] },
      "src/index.ts": 'import n from "core"; console.log(n);',
      "core/package.json": { name: "core", exports: { import: "./dist/index.mjs", require: "./dist/index.cjs" } },
      "core/tsconfig.json": config({ composite: true }),
      "core/src/index.ts": "export default 1 as number;",
    });
    fs.symlinkSync(path.join(dir, "core"), path.join(dir, "node_modules/core"), "junction");
    await dualQuietly(dir, { project: "core", cjsDefault: true });
    writeFiles(dir, { "core/src/index.ts": "export default 2 as number;" });
    await dualQuietly(dir);
    expectBothPrint(dir, "dist/index", "2\n");
    assert.equal(stdoutOf(dir, "-p", 'require("core")'), "2\n");
  },

  async "a referenced package that a bundler builds is left alone, and reported when it is out of date"(typescript) {
    const dir = typeScriptProject(typescript, {
      "tsconfig.json": { compilerOptions: COMPILER_OPTIONS, references: [{ path: "core" }], include: ["src"] },
      "src/index.ts": "export {};",
      "core/package.json": { name: "core", main: "dist/index.cjs", types: "dist/index.d.ts" },
      "core/tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, composite: true } },
      ...Object.fromEntries(["index", "a", "b"].map((name) => [`core/src/${name}.ts`, "export {};"])),
      "core/dist/index.cjs": "// bundled",
    });
    fs.utimesSync(path.join(dir, "core/dist/index.cjs"), 1, 1);
    assert.deepEqual(placesOf(dir, await dual(dir)), ["stale-reference core/dist/index.cjs:0"]);
    assert.equal(readFile(dir, "core/dist/index.cjs"), "// bundled");
  },

  async "types that differ by format are judged by the project's own settings"(typescript) {
    const dir = typeScriptProject(
      typescript,
      {
        "node_modules/two/package.json": { exports: { import: "./a.mjs", require: "./a.cjs" } },
        "node_modules/two/a.mjs": "export const n = 1;",
        "node_modules/two/a.cjs": "exports.n = 1;",
        "node_modules/two/a.d.mts": "export const n: unknown;",
        "node_modules/two/a.d.cts": "export const n: number;",
        "src/index.ts": 'import { n } from "two"; console.log(n + 1);',
      },
      { module: "nodenext" },
    );
    await dualQuietly(dir);
    expectBothPrint(dir, "dist/index", "2\n");
  },
};
