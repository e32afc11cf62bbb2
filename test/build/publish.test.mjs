// What a package publishes and offers, before and after a build.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { test } from "node:test";
import { build, fix } from "babel-plugin-respecify/api";
import { stdoutOf } from "../support/run.mjs";
import { writeFiles } from "../support/tree.mjs";
import { babelProject, dual, dualQuietly, manifestOf, placesOf } from "./support.mjs";

const WRITE = { writeExports: true };
const LIB = { name: "lib", version: "1.0.0" };

const modules = (...stems) =>
  Object.fromEntries(stems.map((stem) => [`src/${stem}.js`, `export const name = "${stem}";`]));
const both = (stem) => ({ import: `./dist/${stem}.mjs`, require: `./dist/${stem}.cjs` });
const messagesOf = ({ diagnostics }) => diagnostics.map(({ message }) => message);
const namesIn = (dir, subpaths, ...flags) =>
  stdoutOf(dir, ...flags, "-p", `${JSON.stringify(subpaths)}.map((one) => require("lib" + one).name).join()`).trim();

function packed(dir) {
  const output = execSync("npm pack --dry-run --json --ignore-scripts", { cwd: dir, stdio: "pipe" });
  return Object.values(JSON.parse(output))[0]
    .files.map(({ path }) => path)
    .sort();
}

test("a new `files` keeps what users may need, and lets in nothing that git ignores", async () => {
  const dir = babelProject({
    ...modules("index"),
    "package.json": { ...LIB, type: "module", exports: "./dist/index.js" },
    ".gitignore": "dist\n*.key\n",
    "templates/letter.txt": "",
    "templates/private.key": "",
    "test/a.js": "",
    "README.md": "",
  });
  await dualQuietly(dir, WRITE);
  assert.deepEqual(packed(dir), [
    "README.md",
    "dist/index.cjs",
    "dist/index.mjs",
    "package.json",
    "templates/letter.txt",
  ]);
});

for (const layout of ["extensions", "js", "folders"]) {
  test(`the exceptions in \`files\` follow the output in the layout ${layout}`, async () => {
    const files = ["dist", "!**/*.check.js", "!dist/dev", "!dist/tools/*.js", "!/dist/one.js"];
    const dir = babelProject({
      ...modules("index", "a.check", "dev/a", "tools/b", "one"),
      "package.json": { ...LIB, type: "module", exports: "./dist/index.js", files },
    });
    await dualQuietly(dir, { ...WRITE, layout });
    assert.deepEqual(
      packed(dir).flatMap((name) => /(\w+)\.[cm]?js$/.exec(name)?.[1] ?? []),
      ["index", "index"],
    );
    assert.equal((await dualQuietly(dir, { ...WRITE, layout })).fields, undefined);
  });
}

test("what .npmignore no longer keeps out, or keeps out though it is needed, is reported", async () => {
  const dir = babelProject({
    ...modules("a.check", "inner/b"),
    "src/index.js": 'export * from "./inner/b";',
    "package.json": { ...LIB, type: "module", exports: "./dist/index.js" },
    ".npmignore": "*.check.js\ninner\n",
  });
  assert.deepEqual(messagesOf(await dual(dir, WRITE)).sort(), [
    '"./inner/b.cjs" leads to dist/inner/b.cjs, which npm does not publish. Users will not have it.',
    '"./inner/b.mjs" leads to dist/inner/b.mjs, which npm does not publish. Users will not have it.',
    "npm packs files that it left out under their old names: dist/a.check.mjs, dist/a.check.cjs.",
  ]);
});

test("a new `exports` opens package.json, and the run says once what users lose", async () => {
  const files = { ...modules("index", "report", "cli"), "package.json": { ...LIB, main: "lib/index.js" } };
  const dir = babelProject(files);
  const [closed, lostDefault, ...rest] = messagesOf(await dual(dir, WRITE));
  assert.equal(closed, "Users can no longer load lib/lib/cli.js, lib/lib/report.js.");
  assert.match(lostDefault, /^`import x from "lib"` gave/);
  assert.deepEqual(rest, []);
  assert.equal(namesIn(dir, ["", "/package.json"]), "index,lib");
  await dualQuietly(dir, WRITE);

  const kept = babelProject(files);
  const result = await dual(kept, { ...WRITE, entries: { "./lib/*": "src/*.js", "./lib/*.js": "src/*.js" } });
  assert.deepEqual(messagesOf(result), [lostDefault]);
  assert.equal(namesIn(kept, ["", "/lib/report", "/lib/cli.js"]), "index,report,cli");
});

test("each form of a deep path that closes is named, and no other", async () => {
  const closedIn = async (manifest, files, options) => {
    const dir = babelProject({ ...modules("index", "fp"), ...files, "package.json": { ...LIB, ...manifest } });
    const [message] = messagesOf(await dual(dir, { ...WRITE, ...options }));
    return /^Users can no longer load (.*)\.$/.exec(message)?.[1];
  };
  const main = "lib/index.js";
  const folder = { "fp/package.json": { main: "../lib/fp" }, "demo/package.json": { main: "app.js" } };
  assert.equal(await closedIn({ main, module: "es/index.js" }, folder), "lib/fp, lib/es/*, lib/lib/fp.js");
  assert.equal(await closedIn({ main }, {}, { entries: { "./lib/*": "src/*.js" } }), "lib/lib/fp.js");
  assert.equal(await closedIn({ main }, {}, { entries: { "./lib/*.js": "src/*.js" } }), "lib/lib/fp");
  assert.equal(await closedIn({ main }, { ".npmignore": "lib/fp.*" }), undefined);
});

test("a package whose main entry is the index.js beside package.json has users too", async () => {
  const files = { ...modules("index", "a"), "index.js": 'module.exports = require("./dist");', "package.json": LIB };
  const [closed, lostDefault, main] = messagesOf(await dual(babelProject(files), WRITE));
  assert.match(closed, /lib\/dist\/a\.js/);
  assert.match(lostDefault, /^`import x from "lib"` gave/);
  assert.match(main, /^The main entry was index\.js/);
});

test("a new `exports` keeps the main entry of browsers and React Native, and hand-written types", async () => {
  const files = { ...modules("index", "web"), "own.js": 'exports.name = "own";', "api.d.ts": "export const name: 1;" };
  const main = "dist/index.js";
  const browser = { "./dist/index.js": "./dist/web.js" };
  const manifest = { ...LIB, main, browser, "react-native": "own.js", types: "api.d.ts" };
  const dir = babelProject({ ...files, "package.json": manifest });
  await dual(dir, WRITE);
  const names = ["node", "browser", "react-native"].map((condition) => namesIn(dir, [""], "-C", condition));
  assert.deepEqual(names, ["index", "web", "own"]);
  assert.equal(manifestOf(dir).exports["."].types, "./api.d.ts");
  assert.equal((await dual(dir, WRITE)).fields, undefined);

  const exports = { types: "./types/index.d.ts", default: "./dist/index.js" };
  const named = babelProject({ ...files, "types/index.d.ts": files["api.d.ts"], "package.json": { ...LIB, exports } });
  await dual(named, WRITE);
  assert.equal(manifestOf(named).exports["."].types, exports.types);

  const typed = babelProject({ ...files, "src/index.d.ts": "export const name: 2;", "package.json": manifest });
  assert.match(messagesOf(await dual(typed, WRITE)).join(), /types were api\.d\.ts.*now \.\/dist\/index\.d\.cts/);
});

test("a list of single files gains each folder's package.json, and nothing else", async () => {
  const manifest = { ...LIB, type: "module", exports: "./dist/index.js", files: ["dist/index.js"] };
  const dir = babelProject({ ...modules("index", "draft"), "package.json": manifest });
  await dualQuietly(dir, { ...WRITE, layout: "folders" });
  const expected = ["dist/cjs/index.js", "dist/cjs/package.json", "dist/esm/index.js", "dist/esm/package.json"];
  assert.deepEqual(manifestOf(dir).files.sort(), expected);
});

test("a condition's file with no source is left and reported, until `entries` names one", async () => {
  const exports = { ".": { browser: "./dist/index.web.js", node: "./dist/node/index.js", default: "./dist/index.js" } };
  const dir = babelProject({ ...modules("index", "for-web"), "package.json": { ...LIB, type: "module", exports } });
  const result = await dual(dir, WRITE);
  assert.deepEqual(placesOf(dir, result), ["missing-entry package.json:1", "package-changed package.json:1"]);
  assert.match(messagesOf(result)[1], /^Under `node`/);
  assert.equal(manifestOf(dir).exports["."].browser, "./dist/index.web.js");

  const entries = { ".": { browser: "src/for-web.js", default: "src/index.js" } };
  await dualQuietly(dir, { ...WRITE, entries });
  assert.deepEqual([namesIn(dir, [""], "-C", "browser"), namesIn(dir, [""])], ["for-web", "index"]);
  assert.equal((await dualQuietly(dir, { ...WRITE, entries })).fields, undefined);
  await assert.rejects(dual(dir, { entries: { "./a": "src/gone.js" } }), /entries\["\.\/a"\].*not built/);
});

test("entries outside the output folder are traced, whatever stray file a pattern matches", async () => {
  const target = (stem) => ({ "react-native": `./${stem}.js`, import: `./esm/${stem}.mjs`, default: `./${stem}.js` });
  const dir = babelProject({
    ...modules("index", "vanilla", "deep/one"),
    "stray.js": "",
    "package.json": { ...LIB, main: "./index.js", exports: { ".": target("index"), "./*": target("*") } },
  });
  assert.deepEqual(messagesOf(await dual(dir, { ...WRITE, outDir: "dist" })), [
    "A pattern in `exports` now opens every built module that it matches: ./index, ./vanilla, ./deep/one.",
  ]);
  assert.deepEqual(manifestOf(dir).exports["./*"], { "react-native": "./dist/*.cjs", ...both("*") });
  assert.equal(namesIn(dir, ["", "/vanilla", "/deep/one"]), "index,vanilla,deep/one");
});

for (const [settings, expected] of [
  [{ tshy: { exports: { ".": "./src/api.js", "./x": "./src/extra/x.js" } } }, { ".": "api", "./x": "extra/x" }],
  [{ tshy: { exports: "./src/**/*.js" } }, { "./api": "api", "./extra/x": "extra/x", ".": "index" }],
  [{ zshy: "./src/api.js" }, { ".": "api" }],
  [{ zshy: { exports: { ".": "./src/api.js", "./e/*": "./src/extra/**/*" } } }, { ".": "api", "./e/*": "extra/*" }],
]) {
  test(`the entries come from ${JSON.stringify(settings)}`, async () => {
    const dir = babelProject({ ...modules("index", "api", "extra/x"), "package.json": { ...LIB, ...settings } });
    await dualQuietly(dir, WRITE);
    const exports = Object.fromEntries(Object.entries(expected).map(([subpath, stem]) => [subpath, both(stem)]));
    assert.deepEqual(manifestOf(dir).exports, { ...exports, "./package.json": "./package.json" });
    assert.equal(manifestOf(dir).main, `./dist/${expected["."]}.cjs`);
  });
}

test("a `main` that only an earlier build wrote is reported, unless it is the other half", async () => {
  const dir = babelProject({
    ...modules("index"),
    "dist/index.js": "",
    "package.json": { ...LIB, main: "dist/index.js" },
  });
  assert.deepEqual(messagesOf(await build({ cwd: dir, format: "esm" })), [
    '`main` names "dist/index.js", which is left from another build.',
  ]);
  writeFiles(dir, { "package.json": { ...LIB, main: "dist/index.js", module: "dist/index.mjs" } });
  assert.deepEqual(messagesOf(await build({ cwd: dir, format: "esm" })), []);
});

test("hand-written files that lead to the build are checked, declarations too", async () => {
  const dir = babelProject({
    ...modules("index"),
    "src/index.d.ts": "export const name: string;",
    "index.js": 'module.exports = require("./load.js");',
    "load.js": '\nmodule.exports = require("./dist/index.js");',
    "cli.js":
      '#!/usr/bin/env node\nrequire("child_process").fork(require("path").join(__dirname, "dist", "index.js"));',
    "index.mjs": 'export { gone } from "./dist/index.mjs";',
    "index.d.ts": '\n\nexport * from "./dist/index.js";',
    "package.json": {
      ...LIB,
      bin: "cli.js",
      exports: { types: "./index.d.ts", import: "./index.mjs", require: "./index.js" },
    },
  });
  assert.deepEqual(placesOf(dir, await dual(dir)).sort(), [
    "missing-export index.mjs:1",
    "not-built cli.js:2",
    "not-built index.d.ts:3",
    "not-built load.js:2",
  ]);
});

for (const [layout, folder, ending] of [
  ["extensions", "dist", ".cjs"],
  ["folders", "dist/cjs", ".js"],
]) {
  test(`scripts follow the built files that they read, in the layout ${layout}`, async () => {
    const staying = {
      own: "tsc && node dist/serve.js",
      clean: "rm -f dist/serve.js",
      bundle: "terser a.js -o dist/serve.js",
      format: "prettier --write 'dist/**/*'",
      odd: 1,
      lint: "eslint '**/*.js'",
      copy: "cp dist/serve.js dist/other.js",
    };
    const scripts = {
      start: "tsc --noEmit && node dist/serve",
      shrink: "esbuild dist/serve.js --outfile=dist/index.js",
      mode: "chmod +x ./dist/serve.js",
      test: "mocha 'dist/checks/*.js'",
    };
    const dir = babelProject({
      ...modules("index", "checks/a"),
      "src/serve.js": 'console.log("served");',
      "package.json": { private: true, scripts: { ...scripts, ...staying } },
    });
    assert.equal((await dual(dir, { layout })).diagnostics.length, 5);
    assert.deepEqual(messagesOf(await dual(dir, { ...WRITE, layout })), [
      '`scripts` names "dist/serve.js", which this build does not write.',
    ]);
    assert.deepEqual(manifestOf(dir).scripts, {
      start: `tsc --noEmit && node ${folder}/serve${ending}`,
      shrink: `esbuild ${folder}/serve${ending} --outfile=dist/index.js`,
      mode: `chmod +x ./${folder}/serve${ending}`,
      test: `mocha '${folder}/checks/*${ending}'`,
      ...staying,
    });
    assert.equal(stdoutOf(dir, `${folder}/serve${ending}`), "served\n");
  });
}

test("`typesVersions` follows paths that have no extension", async () => {
  const dir = babelProject({
    ...modules("index", "a", "utils/b"),
    ...Object.fromEntries(["index", "a", "utils/b"].map((stem) => [`src/${stem}.d.ts`, "export const name: string;"])),
    "package.json": {
      ...LIB,
      type: "module",
      exports: "./dist/index.js",
      typesVersions: { "*": { a: ["./dist/types/a"], "utils/*": ["./dist/types/utils/*"], "*": ["dist/types/*"] } },
    },
  });
  await dualQuietly(dir, WRITE);
  assert.deepEqual(manifestOf(dir).typesVersions["*"], {
    a: ["./dist/a.d.cts"],
    "utils/*": ["./dist/utils/*.d.cts"],
    "*": ["dist/*.d.cts", "*"],
  });
  assert.equal((await dualQuietly(dir, WRITE)).fields, undefined);
});

test("a Dockerfile that starts a built file by its old name is reported", async () => {
  const dir = babelProject({
    ...modules("main"),
    "package.json": { private: true },
    Dockerfile: '# node dist/main.js\nCOPY dist/ dist/\nCMD ["node", "dist/main"]\n',
  });
  assert.deepEqual(placesOf(dir, await dual(dir)), ["not-built Dockerfile:3"]);
  await dualQuietly(dir, { layout: "js" });
});

test("`fix --ext` follows a script that leaves out the extension", async () => {
  const dir = babelProject({ "dist/main.js": "", "package.json": { scripts: { start: "node dist/main" } } });
  const options = { cwd: dir, target: "dist", ext: ".cjs" };
  assert.deepEqual(placesOf(dir, await fix({ ...options, dry: true })), ["stale-manifest package.json:1"]);
  await fix({ ...options, ...WRITE });
  assert.deepEqual(manifestOf(dir).scripts, { start: "node dist/main.cjs" });
});

test("a main entry with another name is taken for `index` with a warning, under each condition that names it", async () => {
  const exports = { "react-native": "./dist/my-lib.js", default: "./dist/my-lib.js" };
  const dir = babelProject({ ...modules("index", "other"), "package.json": { ...LIB, type: "module", exports } });
  assert.deepEqual(messagesOf(await dual(dir, WRITE)), [
    'No source has the name of "./dist/my-lib.js", so the main entry is now the module `index`.',
  ]);
  assert.deepEqual(manifestOf(dir).exports["."], { "react-native": both("index"), ...both("index") });
});

test("a file in the output that package.json names, and that no source gives, is reported once", async () => {
  const exports = { browser: "./dist/web/index.js", default: "./dist/index.js" };
  const files = { ...modules("index"), "dist/web/index.js": "", "package.json": { ...LIB, type: "module", exports } };
  const dir = babelProject(files);
  assert.deepEqual(placesOf(dir, await dual(dir, WRITE)), ["stale-manifest package.json:1"]);
  await dualQuietly(dir, WRITE);
});

test("a star that takes in only the top folder does not follow the output", async () => {
  const dir = babelProject({ ...modules("index"), "package.json": { ...LIB, files: ["*.js"] } });
  assert.deepEqual((await dualQuietly(dir, WRITE)).fields.files, ["*.js", "dist"]);
  assert.equal((await dualQuietly(dir, WRITE)).fields, undefined);
});

test("a pattern is compared with the earlier output that it matched", async () => {
  const dir = babelProject({
    ...modules("a", "inner"),
    "lib/a.js": "",
    "lib/gone.js": "",
    "package.json": { ...LIB, type: "module", exports: { "./*": "./lib/*.js" } },
  });
  assert.deepEqual(messagesOf(await dual(dir, { ...WRITE, outDir: "dist" })), [
    "Users can no longer load lib/gone.",
    "A pattern in `exports` now opens every built module that it matches: ./inner.",
  ]);
});
