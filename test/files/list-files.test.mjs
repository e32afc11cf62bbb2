import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { listFiles } from "../../dist/esm/files/list-files.mjs";
import { createMatcher } from "../../dist/esm/files/matcher.mjs";
import { createTree } from "../support/tree.mjs";

const relative = (cwd, file) => path.relative(cwd, file).replaceAll(path.sep, "/");
const list = (cwd, inputs, options) => listFiles({ cwd, inputs, ...options }).map((file) => relative(cwd, file));

const tree = createTree([
  "a.js",
  "app/[id]/page.js",
  "app/[id].js",
  "app/i.js",
  "lib/.hidden.js",
  "lib/b.js",
  "lib/b.test.js",
  "lib/deep/c.ts",
  "lib/node_modules/p/index.js",
  "lib/.respecify-abc-1.tmp",
]);

test("files, folders and globs, sorted and without duplicates", () => {
  assert.deepEqual(list(tree, ["lib", "lib/b.js", "./*.js"]), [
    "a.js",
    "lib/.hidden.js",
    "lib/b.js",
    "lib/b.test.js",
    "lib/deep/c.ts",
  ]);
  assert.deepEqual(list(tree, ["**/*.{ts,tsx}"]), ["lib/deep/c.ts"]);
  assert.deepEqual(list(tree, ["*/deep"]), ["lib/deep/c.ts"]);
  assert.deepEqual(list(tree, ["lib/b*", "!**/*.test.js"]), ["lib/b.js"]);
  assert.deepEqual(list(path.join(tree, "app"), ["../lib/*/*.ts", path.join(tree, "a.*")]), [
    "../a.js",
    "../lib/deep/c.ts",
  ]);
  assert.deepEqual(list(tree, ["lib/node_modules/p"]), ["lib/node_modules/p/index.js"]);
});

test("a path that exists is never a glob", () => {
  assert.deepEqual(list(tree, ["app/[id].js"]), ["app/[id].js"]);
  assert.deepEqual(list(tree, ["app/[id]/*.js"]), ["app/[id]/page.js"]);
  assert.deepEqual(list(tree, ["app"], { exclude: "app/[id].js" }), ["app/[id]/page.js", "app/i.js"]);
});

test("include, exclude and accept", () => {
  assert.deepEqual(list(tree, ["."], { include: "lib", exclude: ["*.test.js", /hidden/g, "lib/deep/"] }), ["lib/b.js"]);
  assert.deepEqual(list(tree, ["."], { include: [], accept: (file) => file.endsWith(".ts") }), ["lib/deep/c.ts"]);
  assert.deepEqual(list(path.join(tree, "app"), ["../lib"], { exclude: "*.js" }), ["../lib/deep/c.ts"]);
  const matches = createMatcher(["lib/**", "!lib/deep"], tree);
  assert.deepEqual(
    ["lib/b.js", "lib/deep/c.ts", "a.js"].map((name) => matches(path.join(tree, name))),
    [true, false, false],
  );
});

test("a missing input is refused with the nearest name", () => {
  assert.throws(() => list(tree, ["lbi/deep"]), { code: "missing-input", message: /Did you mean "lib\/deep"/ });
});

test("links below an input are not followed", () => {
  const dir = createTree(["a/b.js"]);
  fs.symlinkSync(dir, path.join(dir, "a/loop"), "junction");
  fs.symlinkSync(tree, path.join(dir, "out"), "junction");
  assert.deepEqual(list(dir, ["."]), ["a/b.js"]);
  assert.deepEqual(list(dir, ["out/lib/deep"]), ["out/lib/deep/c.ts"]);
});

test("ignore files count from the repository's root downward", () => {
  const names = ["a.js", "a.log", "keep.log", "local.js", "dist/x.js", "sub/dist/y.js", "sub/z.js", "z.js"];
  const dir = createTree({
    ".git/info/exclude": "local.js",
    ".gitignore": "\ufeff*.log\r\ndist/\r\n",
    "pkg/.gitignore": "!keep.log\n/z.js\n",
    "pkg/sub/.gitignore": "!dist\n",
    ...Object.fromEntries(names.map((name) => [`pkg/${name}`, ""])),
  });
  const options = { gitignore: true, exclude: "**/.gitignore" };
  assert.deepEqual(list(path.join(dir, "pkg"), ["."], options), ["a.js", "keep.log", "sub/dist/y.js", "sub/z.js"]);
  assert.deepEqual(list(path.join(dir, "pkg"), ["dist"], options), ["dist/x.js"]);
});

test("git decides where there is a repository, and each nested one for itself", () => {
  const dir = createTree({
    ".gitignore": "lib\n*.log\n",
    "global-patterns": "*.swp\n",
    "inner/.gitignore": "own.js\n",
    ...Object.fromEntries(
      "lib/kept.js lib/built.js new/a.js new/a.log new/lib/b.js a.swp inner/own.js inner/é.log out/lib/c.js"
        .split(" ")
        .map((name) => [name, ""]),
    ),
  });
  const git = (...args) => execFileSync("git", args, { cwd: dir, stdio: "pipe" });
  git("init");
  git("init", "inner");
  git("config", "core.excludesFile", path.join(dir, "global-patterns"));
  git("add", "--force", "lib/kept.js");
  const options = { gitignore: true, exclude: ["**/.gitignore", "global-patterns"] };
  assert.deepEqual(list(dir, ["."], options), ["inner/é.log", "lib/kept.js", "new/a.js"]);
  assert.deepEqual(list(dir, ["out/lib"], options), ["out/lib/c.js"]);
});
