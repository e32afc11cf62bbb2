// Aliases and source maps in what the real `tsc` emits.
import assert from "node:assert/strict";
import fs from "node:fs";
import { SourceMap } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { BIN, node, stdoutOf, tsc } from "../support/run.mjs";
import { createTree, readFile, writeFiles } from "../support/tree.mjs";
import { ESM, fixed, N, refused, succeed } from "./support.mjs";

const BASE = {
  module: "esnext",
  moduleResolution: "bundler",
  target: "es2022",
  types: [],
  lib: ["es5"],
  skipLibCheck: true,
};
const tsconfig = (compilerOptions, more) => ({ compilerOptions: { ...BASE, ...compilerOptions }, ...more });
const AT = { "@/*": ["./src/*"] };
const printing = (specifier) =>
  `import { n } from "${specifier}"; declare const console: any; console.log(n); export * from "${specifier}";`;

function compiled(files, ...args) {
  const dir = createTree({ ...ESM, ...files });
  const { status, output } = tsc(dir, ...args);
  assert.equal(status, 0, output);
  return dir;
}

test("a rootDir that an import outside `include` has widened", () => {
  const dir = compiled({
    "tsconfig.json": tsconfig(
      {
        outDir: "dist",
        declaration: true,
        declarationDir: "dist/types",
        paths: { ...AT, shared: ["./shared/index.ts"] },
      },
      { include: ["src"] },
    ),
    "src/ui/main.ts": printing("@/index"),
    "src/index.ts": 'export * from "shared";',
    "shared/index.ts": N,
  });
  const { tree } = fixed(dir);
  assert.equal(stdoutOf(dir, "dist/src/ui/main.js"), "1\n");
  assert.equal(tree["dist/types/src/index.d.ts"], 'export * from "../shared/index.js";\n');
});

test("of several configs with one outDir, the one that explains the output counts", () => {
  const files = {
    "tsconfig.json": tsconfig({ outDir: "dist", baseUrl: "." }),
    "src/main.ts": printing("src/b/n"),
    "src/b/n.ts": N,
    "test/main.ts": printing("src/b/n"),
    "test/more.ts": N,
  };
  const build = { extends: "./tsconfig.json", include: ["src"] };
  for (const [config, more] of [
    ["tsconfig.build.json", { "tsconfig.build.json": build }],
    // No sibling tells, so the output itself has to.
    ["build.json", { "build.json": build }],
    [
      "tsconfig.lib.json",
      {
        "tsconfig.json": tsconfig({ outDir: "dist", rootDir: "." }),
        "tsconfig.a.json": { extends: "./tsconfig.json", include: ["test"] },
        "tsconfig.lib.json": { ...build, compilerOptions: { rootDir: "src", paths: AT } },
        "src/main.ts": printing("@/b/n"),
      },
    ],
  ])
    assert.equal(stdoutOf(fixed(compiled({ ...files, ...more }, "-p", config)).dir, "dist/main.js"), "1\n", config);
});

test("source maps lead to a config that lies among the sources", () => {
  const files = {
    "src/tsconfig.json": tsconfig({ outDir: "../dist", baseUrl: ".", sourceMap: true }),
    "src/main.ts": printing("b/n"),
    "src/b/n.ts": N,
  };
  assert.equal(stdoutOf(fixed(compiled(files, "-p", "src"), "dist").dir, "dist/main.js"), "1\n");
});

test("output that --outDir or a second config put elsewhere", () => {
  const files = {
    "tsconfig.json": tsconfig({ outDir: "dist", baseUrl: "src" }),
    "src/a/main.ts": printing("b/n"),
    "src/b/n.ts": N,
  };
  assert.equal(stdoutOf(fixed(compiled(files, "--outDir", "dist/esm"), "dist").dir, "dist/esm/a/main.js"), "1\n");
  const second = { ...files, "tsconfig.json": {}, "tsconfig.build.json": tsconfig({ outDir: "lib", baseUrl: "src" }) };
  assert.equal(stdoutOf(fixed(compiled(second, "-p", "tsconfig.build.json")).dir, "lib/a/main.js"), "1\n");
  assert.equal(
    stdoutOf(
      fixed(compiled(second, "-p", "tsconfig.build.json"), "--tsconfig", "tsconfig.build.json").dir,
      "lib/a/main.js",
    ),
    "1\n",
  );
});

test("output whose sources are gone", () => {
  const dir = compiled({
    "tsconfig.json": tsconfig({ outDir: "dist", paths: AT }),
    "src/a/main.ts": printing("@/n"),
    "src/n.ts": N,
  });
  fs.rmSync(path.join(dir, "src"), { recursive: true });
  assert.equal(stdoutOf(fixed(dir).dir, "dist/a/main.js"), "1\n");
});

test("project references", () => {
  const dir = compiled(
    {
      "app/tsconfig.json": tsconfig(
        { outDir: "dist", paths: { "@lib/*": ["../lib/src/*"] } },
        { references: [{ path: "../lib" }] },
      ),
      "app/src/main.ts": printing("@lib/api"),
      "lib/tsconfig.json": tsconfig({ outDir: "out", composite: true, paths: AT }),
      "lib/src/api/index.ts": 'export * from "@/n";',
      "lib/src/n.ts": N,
    },
    "-b",
    "app",
  );
  fixed(dir, "--cwd", "app", "--ext", ".mjs");
  assert.equal(stdoutOf(dir, "app/dist/main.mjs"), "1\n");
  assert.ok(fs.existsSync(path.join(dir, "lib/out/src/n.js")));
});

test("a tsconfig as people save it; one that extends itself, or is broken, is refused", () => {
  const text = '\ufeff{ // é\r\n "extends": "./base", "compilerOptions": { "outDir": ".\\\\dist", }, }';
  const files = {
    "base.json": tsconfig({ paths: AT }),
    "src/n.ts": "",
    "src/main.ts": "",
    "dist/n.js": N,
    "dist/main.js": 'import "@/n";',
  };
  assert.equal(
    fixed({ ...files, "tsconfig.json": Buffer.from(text, "utf16le") }).tree["dist/main.js"],
    'import "./n.js";',
  );
  refused(
    { ...files, "tsconfig.json": text, "base.json": { extends: "./tsconfig.json" } },
    ["fix"],
    /tsconfig\.json -> base\.json -> tsconfig\.json/,
  );
  refused({ ...files, "tsconfig.json": '{\n"a" 1}' }, ["fix"], /tsconfig\.json:2:5: error: .*colon expected/);
  refused({ "tsconfig.json": {} }, ["fix"], /no outDir/);
});

const THROWING = {
  "src/n.ts": N,
  "src/main.ts": `

import { n } from "./n"; import("./n"); export { n };

export type T = [typeof import("./n"), Date];
function fail(..._: unknown[]) { [() => import("./n")]; (null as any).x; } fail();`,
};
const PLACE = /src[\\/]main\.ts:6:71/;

for (const [name, maps, args, entry] of [
  ["separate maps", { sourceMap: true }, ["--ext", ".mjs"], "dist/main.mjs"],
  ["inline maps", { inlineSourceMap: true }, ["--ext", ".mjs"], "dist/main.mjs"],
  ["maps under --out", { sourceMap: true }, ["--out", "out"], "out/dist/main.js"],
  ["maps after a Babel pass", { sourceMap: true }, ["--config", "minify.json"], "dist/main.js"],
]) {
  test(`${name} still give the right line and column`, () => {
    const dir = compiled({
      ...THROWING,
      "minify.json": { babel: { minified: true } },
      "tsconfig.json": tsconfig({ outDir: "dist", lib: ["es2015"], ...maps }),
    });
    succeed(dir, "fix", ...args);
    const { stderr } = node(dir, ["--enable-source-maps", entry]);
    assert.match(stderr, PLACE);
    assert.ok(stderr.includes(path.join(dir, "src")), stderr);
    if (name.includes("Babel"))
      assert.match(readFile(dir, entry), /^import\{n\}from"\.\/n\.js";.*\n\/\/# sourceMappingURL=main\.js\.map$/);
  });
}

test("declaration maps follow too; --no-source-map leaves maps alone", () => {
  const dir = compiled({
    ...THROWING,
    "tsconfig.json": tsconfig({ outDir: "dist", lib: ["es2015"], declaration: true, declarationMap: true }),
  });
  const { tree } = fixed(dir, "--ext", ".mjs");
  const lines = tree["dist/main.d.mts"].split("\n");
  const line = lines.findIndex((text) => text.includes("Date"));
  const map = JSON.parse(tree["dist/main.d.mts.map"]);
  const { originalLine, originalColumn, generatedColumn } = new SourceMap(map).findEntry(
    line,
    lines[line].indexOf("Date"),
  );
  assert.equal(generatedColumn, lines[line].indexOf("Date"));
  assert.ok(THROWING["src/main.ts"].split("\n")[originalLine].startsWith("Date", originalColumn));
  assert.deepEqual([map.file, lines.at(-1)], ["main.d.mts", "//# sourceMappingURL=main.d.mts.map"]);

  writeFiles(dir, { "x/a.js": "//# sourceMappingURL=a.js.map", "x/a.js.map": "{}" });
  succeed(dir, "fix", "x", "--ext", ".mjs", "--no-source-map");
  assert.deepEqual(fs.readdirSync(path.join(dir, "x")), ["a.js.map", "a.mjs"]);
});

for (const options of [
  { module: "commonjs", moduleResolution: "node10" },
  { module: "commonjs", moduleResolution: "node10", target: "es5", esModuleInterop: true },
  { target: "es5" },
  { rewriteRelativeImportExtensions: true },
]) {
  test(`a computed import() is followed in what tsc makes of it with ${JSON.stringify(options)}`, () => {
    const dir = compiled({
      "tsconfig.json": tsconfig({ outDir: "dist", lib: ["es2015"], paths: AT, ...options }),
      "src/main.ts":
        'declare const console: any; export const code = "en"; import(`@/lang/${code}.js`).then(({ n }) => console.log(n));',
      "src/lang/en.ts": N,
    });
    assert.match(node(dir, [BIN, "check"]).stdout, /leaked-alias/);
    const extension = options.module ? ".cjs" : ".mjs";
    assert.equal(stdoutOf(fixed(dir, "--ext", extension, "--strict").dir, `dist/main${extension}`), "1\n");
  });
}

test("old output of a file that has become a folder does not win", () => {
  const files = { "tsconfig.json": tsconfig({ outDir: "dist" }), "src/main.ts": printing("./u"), "src/u/index.ts": N };
  const dir = compiled({ ...files, "dist/u.js": "export const n = 0;" });
  assert.equal(stdoutOf(fixed(dir).dir, "dist/main.js"), "1\n");
});

test("an alias with a built-in's name stays, with a warning", () => {
  const config = tsconfig({ outDir: "dist", paths: { constants: ["./src/constants.ts"] } });
  const dir = compiled({ "tsconfig.json": config, "src/main.ts": printing("constants"), "src/constants.ts": N });
  assert.match(fixed(dir).output, /main\.js:1:19: warning: .*"\.\/constants\.js".*\[hidden-by-builtin\]/);
});
