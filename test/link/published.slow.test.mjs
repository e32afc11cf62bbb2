// The checks of types on published packages, held to arethetypeswrong and to a user's tsc.
import assert from "node:assert/strict";
import path from "node:path";
import { before, test } from "node:test";
import { check } from "babel-plugin-respecify/api";
import { runNpm } from "../support/pack.mjs";
import { node, tsc } from "../support/run.mjs";
import { createTree, ROOT, writeFiles } from "../support/tree.mjs";
import { loadEach } from "./load-each.mjs";

const CODES = {
  FalseCJS: "types-format",
  FalseESM: "types-format",
  FalseExportDefault: "types-default",
  MissingExportEquals: "types-default",
  NamedExports: "types-missing-export",
  UntypedResolution: "types-unreachable",
};

/** Each package, what it must get, and a use of it. tsc and Node disagree about that use if anything is reported. */
const PACKAGES = [
  ["@reduxjs/toolkit@1.9.7", ["types-missing-export"], 'import { createSlice } from "$"; [createSlice];'],
  ["dayjs@1.11.10", ["types-missing-export"], 'import { unix } from "$"; unix(0);'],
  ["clsx@1.2.1", ["types-default"], 'import clsx from "$"; clsx("a");'],
  ["ajv@8.12.0", ["types-default"], 'import Ajv from "$"; new Ajv();'],
  ["immer@9.0.21", ["types-format"], 'import produce from "$"; produce({}, () => {});'],
  ["helmet@6.0.0", ["types-format"]],
  ["klona@2.0.6", ["types-format"]],
  ["estree-walker@2.0.2", ["types-unreachable"], 'import { walk } from "$"; [walk];'],
  ["ky@1.7.2", [], 'import ky from "$"; ky.create({});'],
  ["classnames@2.3.2", [], 'import join from "$"; join("a");'],
  ["valibot@0.42.1", [], 'import { string } from "$"; string();'],
  ["p-queue@6.6.2", [], 'import queue from "$"; new queue.default();'],
];

/** It misses the `default` that this package sets in the files that its main file chooses between. */
const PEER_MISTAKES = { immer: "FalseExportDefault" };

const dir = createTree({ "package.json": { private: true } }, "user");
const nameOf = (spec) => spec.replace(/@[^@]*$/, "");
let typeErrors;

before(() => {
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"];
  runNpm(dir, "install", ...flags, ...PACKAGES.map(([spec]) => spec));
  const users = PACKAGES.flatMap(([spec, , use = ""], index) =>
    [".mts", ".mjs"].map((extension) => [`use${index}${extension}`, use.replace("$", nameOf(spec))]),
  );
  writeFiles(dir, Object.fromEntries(users));
  const sources = users.map(([name]) => name).filter((name) => name.endsWith(".mts"));
  typeErrors = tsc(dir, "--noEmit", "--strict", "--skipLibCheck", "--module", "node16", ...sources).stdout;
});

PACKAGES.forEach(([spec, expected, use], index) => {
  test(spec, async () => {
    const { diagnostics } = await check({ cwd: path.join(dir, "node_modules", nameOf(spec)), entries: true });
    assert.deepEqual([...new Set(diagnostics.map(({ code }) => code))], expected);

    const tarball = runNpm(dir, "pack", "--silent", "--prefer-offline", spec).trim();
    const attw = path.join(ROOT, "node_modules/@arethetypeswrong/cli/dist/index.js");
    const { problems } = JSON.parse(
      node(dir, [attw, tarball, "--no-definitely-typed", "--format", "json"]).stdout,
    ).analysis;
    const kinds = problems
      .filter(({ resolutionKind = "node16" }) => resolutionKind.startsWith("node16"))
      .map(({ kind }) => kind);
    const codes = kinds.filter((kind) => kind !== PEER_MISTAKES[nameOf(spec)]).flatMap((kind) => CODES[kind] ?? []);
    assert.deepEqual([...new Set(codes)], expected);

    if (!use) return;
    const [compiles, [loads]] = [!typeErrors.includes(`use${index}.mts`), loadEach(dir, [`use${index}.mjs`])];
    assert.ok(expected.length > 0 ? compiles !== loads : compiles && loads, typeErrors);
  });
});
