// The plugin under real Jest, @babel/register, webpack and esbuild.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { buildSync } from "esbuild";
import { COMMONJS, createProject, runBabel } from "../support/babel.mjs";
import { paths } from "./support.mjs";
import { node, stdoutOf } from "../support/run.mjs";
import { linkInstalled, ROOT, writeFiles } from "../support/tree.mjs";

const BACKENDS = {
  "package.json": {},
  "tsconfig.json": { extends: "./base.json" },
  "base.json": paths({ "@/*": ["./src/fake/*"] }),
  "src/fake/name.ts": 'export const name: string = "fake";',
  "src/live/name.ts": 'export const name: string = "live";',
};
const goLive = (dir) => writeFiles(dir, { "base.json": paths({ "@/*": ["./src/live/*"] }) });

function runWebpack(dir, config) {
  const script = `require("webpack")({ mode: "development", target: "node", ${config} }, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
  });`;
  stdoutOf(dir, "-e", script);
  return stdoutOf(dir, "dist/main.js");
}

test("Jest, with its cache on: a module written later, a .js name, a mock, and an edit of the tsconfig", () => {
  const source = `import { name } from "@/name.js"; import { later } from "@/later"; import { real } from "./real.js";
    jest.mock("./real.js", () => ({ real: "mocked" }));
    test("prints", () => void process.stdout.write([name, later, real].join()));`;
  const files = { ...BACKENDS, "src/a.test.ts": source };
  const dir = createProject({ ...files, "src/real.ts": "" }, { name: "app", plugins: [COMMONJS] });
  const jest = () =>
    node(dir, [path.join(ROOT, "node_modules/jest/bin/jest.js"), "-i", `--cacheDirectory=${dir}/.cache`]);
  assert.match(jest().output, /Cannot find module '\.\/fake\/later'/);
  writeFiles(dir, { "src/fake/later.ts": "export const later = 1;", "src/live/later.ts": "export const later = 2;" });
  assert.equal(jest().stdout, "fake,1,mocked");
  goLive(dir);
  assert.equal(jest().stdout, "live,2,mocked");
});

test("@babel/register, with its cache on: a .js name, and an edit of the tsconfig", () => {
  const files = { ...BACKENDS, "src/main.ts": 'import { name } from "@/name.js"; console.log(name);' };
  const dir = createProject(files, { plugins: [COMMONJS] });
  linkInstalled(dir, "@babel");
  const env = { ...process.env, BABEL_CACHE_PATH: path.join(dir, "cache.json") };
  const script = 'require("@babel/register")({ extensions: [".ts"] }); require("./src/main.ts");';
  assert.equal(node(dir, ["-e", script], { env }).output, "fake\n");
  goLive(dir);
  assert.equal(node(dir, ["-e", script], { env }).output, "live\n");
});

test("webpack, with babel-loader's cache on: an extension of its own, and an edit of the tsconfig", async () => {
  const source = 'import { name } from "@/name"; import { size } from "~/size"; console.log(name, size);';
  const dir = createProject(
    { ...BACKENDS, "src/main.ts": source, "src/size.view": "export const size = 2;" },
    { options: { alias: { "~": "./src" } } },
  );
  linkInstalled(dir, "webpack", "babel-loader", "@babel");
  const config = `entry: "./src/main.ts", resolve: { extensions: [".ts", ".view"] },
    module: { rules: [{ test: /\\.ts$/, loader: "babel-loader", options: { cacheDirectory: ".cache" } }] }`;
  assert.equal(runWebpack(dir, config), "fake 2\n");
  // The loader compares time stamps, which webpack rounds.
  await setTimeout(2000);
  goLive(dir);
  assert.equal(runWebpack(dir, config), "live 2\n");
});

test("a library that is built for bundlers shares one copy of a package with the app", () => {
  const dir = createProject({
    "package.json": {},
    "node_modules/theme/package.json": { main: "node/index.js", module: "index.js" },
    "node_modules/theme/index.js": 'export { colours } from "./colours/index.js";',
    "node_modules/theme/colours/package.json": { main: "../node/colours.js", module: "./index.js" },
    "node_modules/theme/colours/index.js": "export const colours = {};",
    "node_modules/theme/node/colours.js": "exports.colours = {};",
    "src/index.js": 'export { colours } from "theme/colours";',
    "app.js": 'import { colours } from "theme"; import * as lib from "./es"; console.log(colours === lib.colours);',
  });
  linkInstalled(dir, "webpack");
  assert.equal(runBabel(dir, "src", "-d", "es").status, 0);
  buildSync({ absWorkingDir: dir, entryPoints: ["app.js"], bundle: true, outfile: "out.js" });
  assert.equal(stdoutOf(dir, "out.js"), "true\n");
  assert.equal(runWebpack(dir, 'entry: "./app.js"'), "true\n");
});

test("Jest's stand-in for an alias is used, in workers too", () => {
  const source = 'import { name } from "@/name"; test("stands in", () => expect(name).toBe("live"));';
  const config = { rootDir: "..", moduleNameMapper: { "^@/name$": "<rootDir>/src/live/name.ts" } };
  const files = { ...BACKENDS, "src/a.test.ts": source, "src/b.test.ts": source, "config/unit.json": config };
  const dir = createProject(files, { name: "app", plugins: [COMMONJS] });
  const args = [path.join(ROOT, "node_modules/jest/bin/jest.js"), "--no-cache", "-w2", "--config", "config/unit.json"];
  const env = { ...process.env, npm_lifecycle_script: "jest --config config/unit.json" };
  assert.match(node(dir, args, { env }).output, /Tests: +2 passed, 2 total/);
});

test("webpack needs no alias for require.context and new URL", () => {
  const source = `const pages = require.context("@/pages");
    console.log(pages.keys().join(), new URL("@/a.txt", import.meta.url).protocol);`;
  const dir = createProject({ ...BACKENDS, "src/main.js": source, "src/fake/pages/a.x": "", "src/fake/a.txt": "" });
  linkInstalled(dir, "webpack", "babel-loader", "@babel");
  const config = 'entry: "./src/main.js", module: { rules: [{ test: /\\.js$/, loader: "babel-loader" }] }';
  assert.equal(runWebpack(dir, config), "./a.x file:\n");
});
