import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import respecify from "babel-plugin-respecify/vite";
import { rollup } from "rollup";
import { build } from "vite";
import { node, stdoutOf, tsc } from "../support/run.mjs";
import { createTree, readFile, readTree, writeFiles } from "../support/tree.mjs";

const LIBRARY = {
  "package.json": { type: "module" },
  "src/index.js":
    'import { n } from "./file.js";\nexport const lazy = () => import("./file.js");\nconsole.log(n());\nexport const fail = () => null.x;',
  "src/file.js": "export const n = () => Math.max(1);",
};
const DECLARATIONS = {
  "dist/index.d.ts": 'export * from "./file";',
  "dist/file.d.ts": "export declare const n: () => 1;",
};

function buildWithVite(root, options, more) {
  const lib = { formats: ["es", "cjs"], entry: ["src/index.js", "src/file.js"] };
  return build({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [respecify(options)],
    build: { lib, emptyOutDir: false, ...more },
  });
}

async function buildWithRollup(dir, options, output, external = ["old", "new", "other"]) {
  const input = ["src/index.js", "src/file.js"].map((name) => path.join(dir, name));
  const bundle = await rollup({ input, external, plugins: [respecify(options)], onwarn() {} });
  await bundle.write({ dir: path.join(dir, "dist"), ...output });
}

test("Vite: both formats with dual declarations, and nothing else", async () => {
  const dir = createTree({ ...LIBRARY, ...DECLARATIONS });
  for (const round of [1, 2]) {
    await buildWithVite(dir, { extMap: { ".js": ".mjs", ".d.ts": "dual" } });
    const expected = ["file", "index"].flatMap((name) =>
      [".cjs", ".d.cts", ".d.mts", ".mjs"].map((extension) => name + extension),
    );
    assert.deepEqual(fs.readdirSync(path.join(dir, "dist")).sort(), expected, `round ${round}`);
    writeFiles(dir, round === 1 ? DECLARATIONS : {});
  }
  assert.equal(stdoutOf(dir, "dist/index.mjs") + stdoutOf(dir, "dist/index.cjs"), "1\n1\n");
  writeFiles(dir, {
    "a.mts": 'import { n } from "./dist/index.mjs"; const one: 1 = n();',
    "a.cts": 'import { n } from "./dist/index.cjs"; const one: 1 = n();',
  });
  assert.equal(
    tsc(dir, "a.mts", "a.cts", "--noEmit", "--strict", "--module", "node16", "--skipDefaultLibCheck").output,
    "",
  );
});

test("Rollup: renamed chunks keep working maps", async () => {
  const dir = createTree({ ...LIBRARY, ...DECLARATIONS });
  await buildWithRollup(
    dir,
    { extMap: { ".js": ".cjs", ".d.ts": ".cjs" } },
    { format: "cjs", sourcemap: true, compact: true },
  );
  assert.deepEqual(Object.keys(readTree(path.join(dir, "dist"))).sort(), [
    "file.cjs",
    "file.cjs.map",
    "file.d.cts",
    "index.cjs",
    "index.cjs.map",
    "index.d.cts",
  ]);
  assert.match(
    node(dir, ["--enable-source-maps", "-e", "require('./dist/index.cjs').fail()"]).stderr,
    /src[\\/]index\.js:4:32/,
  );
});

test("extMap changes relative externals, unless they name a file that stays", async () => {
  const dir = createTree({
    ...LIBRARY,
    "src/index.js": 'import "./other.ts"; import "./kept.js";',
    "dist/kept.js": "",
  });
  await buildWithRollup(dir, { extMap: { ".js": ".mjs", ".ts": ".mjs" } }, {}, (id) => /other|kept/.test(id));
  assert.deepEqual(readFile(dir, "dist/index.mjs").match(/'.*'/g), ["'./other.mjs'", "'./kept.js'"]);
});

test("map, then handler, then rules", async () => {
  const dir = createTree({ ...LIBRARY, "src/index.js": 'import "old"; import "new"; import "other";' });
  await buildWithRollup(dir, {
    map: { old: "mapped" },
    handler: { "^(old|new)$": "$1-handled" },
    rules: [{ find: /$/, replace: "-ruled" }],
  });
  assert.deepEqual(readFile(dir, "dist/index.js").match(/'.*'/g), ["'mapped'", "'new-handled'", "'other-ruled'"]);
});

test("a writer function gets the code and the errors, and does the writing", async () => {
  const dir = createTree({ ...LIBRARY, "src/index.js": 'import "old";' });
  let records;
  const banner = ({ name }) => (name === "file" ? "'open" : "");
  await buildWithRollup(dir, { handler: () => "new", writer: async (given) => (records = given) }, { banner });
  assert.deepEqual(records[path.join(dir, "dist/index.js")], { code: "import 'new';\n", error: undefined });
  assert.equal(records[path.join(dir, "dist/file.js")].error.syntaxError.reasonCode, "UnterminatedString");
  assert.equal(readFile(dir, "dist/index.js"), "import 'old';\n");
  await assert.rejects(
    buildWithRollup(dir, { handler: () => "new", writer: true }, { banner }),
    /file\.js:1: The code cannot be scanned/,
  );
});

test("the transform hook redirects the bundler, with a source map", async () => {
  const dir = createTree({ ...LIBRARY, "src/index.js": 'import { n } from "virtual-name"; console.log(n()); null.x;' });
  await buildWithVite(
    dir,
    { hook: "transform", map: { "virtual-name": "./file.js" } },
    { sourcemap: true, minify: false },
  );
  const { stdout, stderr } = node(dir, ["--enable-source-maps", "dist/index.js"]);
  assert.equal(stdout, "1\n");
  assert.match(stderr, /src[\\/]index\.js:1:58/);
});

test("wrong options, and extMap on an application, are refused", async () => {
  assert.throws(() => respecify({ extMap: { ".d.ts": "both" } }), /extMap\.\.d\.ts.*"dual"/);
  const dir = createTree({ ...LIBRARY, "index.html": '<script type="module" src="/src/index.js"></script>' }, "app");
  await assert.rejects(buildWithVite(dir, { extMap: { ".js": ".mjs" } }, { lib: false }), /entryFileNames/);
});

test("Vite: in a CommonJS package, where `.js` is the other format, neither takes the other's place", async () => {
  const dir = createTree({ ...LIBRARY, "package.json": {} });
  await buildWithVite(dir, { extMap: { ".js": ".mjs" } });
  assert.deepEqual(fs.readdirSync(path.join(dir, "dist")).sort(), ["file.cjs", "file.mjs", "index.cjs", "index.mjs"]);
  assert.equal(stdoutOf(dir, "dist/index.mjs") + stdoutOf(dir, "dist/index.cjs"), "1\n1\n");
});

test("a computed specifier changes only if it reaches the bundle", async () => {
  const source = "export const load = (name) => [import(`./plugins/${name}.js`), import(`./${name}.js`)];";
  const dir = createTree({ ...LIBRARY, "src/index.js": source, "dist/plugins/a.js": "" });
  await buildWithRollup(dir, { extMap: { ".js": ".mjs" } });
  assert.deepEqual(readFile(dir, "dist/index.mjs").match(/`.*?`/g), ["`./plugins/${name}.js`", "`./${name}.mjs`"]);
});

/** Gives the URL of a chunk that it emits. */
const emitter = (more) => ({
  name: "emitter",
  resolveId: (id) => (id === "job-address" ? id : null),
  load(id) {
    if (id === "job-address")
      return `export default import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: "chunk", ...more })}`;
  },
});

test("Rollup: the URL of an emitted chunk follows its new name in both formats, and other text stays", async () => {
  const dir = createTree({
    "package.json": {},
    "job.js": "console.log('job');",
    "index.js": 'import address from "job-address"; import(address).then(() => console.log("index.js"));',
  });
  for (const [format, extension, fileName] of [
    ["es", ".mjs", undefined],
    ["cjs", ".cjs", "jobs/job.js"],
  ]) {
    const plugins = [emitter({ id: path.join(dir, "job.js"), fileName }), respecify({ extMap: { ".js": extension } })];
    const bundle = await rollup({ input: path.join(dir, "index.js"), plugins });
    await bundle.write({ dir: path.join(dir, format), format });
    assert.equal(stdoutOf(dir, `${format}/index${extension}`), "job\nindex.js\n");
  }
});

test("Vite: every address of a worker or an emitted chunk names a file", async () => {
  const dir = createTree(
    {
      ...LIBRARY,
      "src/job.js": "console.log('job');",
      "src/worker.js": 'import("./part.js").then(console.log);',
      "src/part.js": "export const part = 1;",
      "src/index.js":
        'import a from "job-address"; import b from "./worker.js?worker&url"; console.log(a); console.log(b);',
    },
    "app",
  );
  await build({
    root: dir,
    configFile: false,
    logLevel: "silent",
    worker: { format: "es" },
    plugins: [emitter({ id: path.join(dir, "src/job.js") }), respecify({ extMap: { ".js": ".mjs" } })],
    build: { lib: { formats: ["es", "cjs"], entry: ["src/index.js"], fileName: "index" } },
  });
  for (const entry of ["dist/index.mjs", "dist/index.cjs"]) {
    const [job, worker] = stdoutOf(dir, entry).trim().split("\n");
    assert.equal(stdoutOf(dir, `dist${job}`), "job\n");
    assert.match(stdoutOf(dir, `dist${worker}`), /part: 1/);
  }
});

test("Rollup: a chunk never takes the name of another file of the build", async () => {
  const dir = createTree(LIBRARY);
  const entryFileNames = ({ name }) => (name === "index" ? "a.js" : "a.mjs");
  await assert.rejects(buildWithRollup(dir, { extMap: { ".js": ".mjs" } }, { entryFileNames }), /name of a\.mjs/);
  assert.match(readFile(dir, "dist/a.mjs"), /Math\.max/);
});
