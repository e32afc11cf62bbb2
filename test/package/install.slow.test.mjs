// The package as a user gets it.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { node, npm, run as runProgram, stdoutOf, tsc } from "../support/run.mjs";
import { createTree, linkInstalled, ROOT, writeFiles } from "../support/tree.mjs";

function run(cwd, program, ...args) {
  const { status, stdout, output } = program === "npm" ? npm(cwd, args) : runProgram(cwd, program, args);
  assert.equal(status, 0, output);
  return stdout;
}

/** A copy of some of the project's files. Packing runs the build, which must not touch the `dist` under test. */
function copyOfProject(names) {
  const dir = createTree({}, "project");
  for (const name of names) fs.cpSync(path.join(ROOT, name), path.join(dir, name), { recursive: true });
  return dir;
}

function installAndRun(source) {
  const dir = createTree({
    "package.json": { private: true },
    "babel.config.json": { plugins: ["respecify"] },
    "src/main.js": 'import { n } from "./lib"; console.log(n);',
    "src/lib/index.js": "export const n = 1;",
  });
  run(dir, "npm", "install", source, "@babel/core@7", "@babel/cli@7");
  run(dir, "npm", "exec", "--", "babel", "src", "-d", "dist", "--out-file-extension", ".mjs");
  assert.equal(stdoutOf(dir, "dist/main.mjs"), "1\n");
  run(dir, "npm", "exec", "--", "respecify", "check", "dist");
  return dir;
}

const staging = copyOfProject(["dist", "docs", "env.d.ts", "README.md", "LICENSE"]);
const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
writeFiles(staging, { "package.json": { ...manifest, scripts: {} } });
const tarball = path.join(staging, run(staging, "npm", "pack", "--silent").trim());

test("publint and attw find nothing", () => {
  assert.match(
    stdoutOf(staging, path.join(ROOT, "node_modules/publint/src/cli.js"), "run", tarball, "--strict"),
    /All good/,
  );
  const attw = node(staging, [path.join(ROOT, "node_modules/@arethetypeswrong/cli/dist/index.js"), tarball]);
  assert.equal(attw.status, 0, attw.output);
});

test("installed from a tarball, it runs, and each entry loads both ways with sound types", () => {
  const dir = installAndRun(tarball);
  linkInstalled(dir, "@types/node", "typescript", "eslint");
  const entries = Object.keys(manifest.exports)
    .filter((key) => key !== "./package.json")
    .map((key) => manifest.name + key.slice(1));
  const imports = entries
    .map((entry, index) =>
      entry.endsWith("env") ? `import "${entry}";` : `export * as entry${index} from "${entry}";`,
    )
    .join("\n");
  writeFiles(dir, { "use.mts": imports, "use.cts": imports });
  assert.equal(tsc(dir, "use.mts", "use.cts", "--strict", "--module", "node16", "--types", "node").output, "");
  for (const file of ["use.mjs", "use.cjs"]) stdoutOf(dir, "--no-experimental-require-module", file);
});

test("installed from a git URL, it builds itself and runs", () => {
  const repository = copyOfProject([
    "src",
    "bootstrap",
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    "babel.config.cjs",
    "env.d.ts",
    ".gitignore",
  ]);
  run(repository, "git", "init", "--quiet");
  run(repository, "git", "add", ".");
  run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "--quiet",
    "-m",
    "Copy",
  );
  installAndRun(`git+${pathToFileURL(repository).href}`);
});
