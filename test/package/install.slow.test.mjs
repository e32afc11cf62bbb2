// The package as a user gets it.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { copyOfProject, manifest, packProject, runNpm } from "../support/pack.mjs";
import { node, run, stdoutOf, tsc } from "../support/run.mjs";
import { createTree, linkInstalled, readFile, readTree, ROOT, writeFiles } from "../support/tree.mjs";

function git(cwd, ...args) {
  const { status, output } = run(cwd, "git", args);
  assert.equal(status, 0, output);
}

function installAndRun(source) {
  const dir = createTree({
    "package.json": { private: true },
    "babel.config.json": { plugins: ["respecify"] },
    "src/main.js": 'import { n } from "./lib"; console.log(n);',
    "src/lib/index.js": "export const n = 1;",
  });
  runNpm(dir, "install", source, "@babel/core@7", "@babel/cli@7");
  runNpm(dir, "exec", "--", "babel", "src", "-d", "dist", "--out-file-extension", ".mjs");
  assert.equal(stdoutOf(dir, "dist/main.mjs"), "1\n");
  runNpm(dir, "exec", "--", "respecify", "check", "dist");
  return dir;
}

const tarball = packProject();
const staging = path.dirname(tarball);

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
    .filter((key) => !key.endsWith(".json"))
    .map((key) => manifest.name + key.slice(1));
  const imports = entries
    .map((entry, index) =>
      /env(?:\.d\.ts)?$/.test(entry) ? `import "${entry}";` : `export * as entry${index} from "${entry}";`,
    )
    .join("\n");
  writeFiles(dir, { "use.mts": imports, "use.cts": imports });
  assert.equal(tsc(dir, "use.mts", "use.cts", "--strict", "--module", "node16", "--types", "node").output, "");
  for (const file of ["use.mjs", "use.cjs"]) stdoutOf(dir, "--no-experimental-require-module", file);
});

test("beside @babel/core, it brings at most 20 packages, 1,000 files and 7 MB", () => {
  const dir = createTree({ "package.json": { private: true } });
  const measure = (spec) => {
    runNpm(dir, "install", spec);
    const files = Object.values(readTree(path.join(dir, "node_modules")));
    const { packages } = JSON.parse(readFile(dir, "package-lock.json"));
    return [Object.keys(packages).length, files.length, files.reduce((sum, { length }) => sum + length, 0) / 1e6];
  };
  const [before, after] = [measure("@babel/core@7"), measure(tarball)];
  const added = after.map((amount, index) => amount - before[index]);
  console.log(`packages, files, MB: ${added.join(", ")}`);
  assert.ok(
    [20, 1000, 7].every((limit, index) => added[index] <= limit),
    String(added),
  );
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
  git(repository, "init", "--quiet");
  git(repository, "add", ".");
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  git(repository, ...settings.flatMap((setting) => ["-c", setting]), "commit", "--quiet", "-m", "Copy");
  installAndRun(`git+${pathToFileURL(repository).href}`);
});
