// Runs the examples in the docs. An example is a run of fenced blocks under one `<!-- example: name -->` comment,
// up to the next heading or example. `<!-- example continues -->` takes it up again under a later heading. In it:
//   ```js file=src/a.js     writes that file
//   ```sh                   runs each line: `node …`, `npx <one of PROGRAMS> …`, `npm run …` or `npm test`;
//                           a line that ends in `# exits with 1` must do so, and any other must succeed;
//                           `npm install …` links those packages from this project's own node_modules
//   ```js result=dist/a.js  that file must now hold exactly this, apart from blank space at its ends
//   ```text output          the commands just above must have printed each of these lines
// `<!-- given: {"a.js": "…"} -->` adds files that the reader need not see. The packages in INSTALLED are there from
// the start. test/docs runs every example of README.md and docs/*.md; `isSlow` says which wait for `test:slow`.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { BIN, node, npm, run } from "./run.mjs";
import { createTree, linkInstalled, readFile, ROOT, writeFiles } from "./tree.mjs";

const installed = (file) => path.join(ROOT, "node_modules", file);
const PROGRAMS = {
  respecify: BIN,
  attw: installed("@arethetypeswrong/cli/dist/index.js"),
  babel: installed("@babel/cli/bin/babel.js"),
  esbuild: installed("esbuild/bin/esbuild"),
  eslint: installed("eslint/bin/eslint.js"),
  jest: installed("jest/bin/jest.js"),
  publint: installed("publint/src/cli.js"),
  rollup: installed("rollup/dist/bin/rollup"),
  tsc: installed("typescript/bin/tsc"),
  vite: installed("vite/bin/vite.js"),
};
const INSTALLED = ["babel-plugin-respecify", "@babel", "typescript", "vite", "rollup", "eslint", "lodash"];

export const PAGES = ["README.md", ...fs.readdirSync(path.join(ROOT, "docs")).map((name) => `docs/${name}`)];

export function allExamples() {
  return PAGES.flatMap(examplesOf);
}

export function examplesOf(page) {
  const examples = [];
  let steps;
  const text = fs.readFileSync(path.join(ROOT, page), "utf8");
  const parts =
    /^<!-- example: (.+?) -->$|^<!-- example (continues) -->$|^<!-- given: (.+?) -->$|^```(\w*) ?([^\n]*)\n(.*?)^```$|^#+ /gms;
  for (const [, name, continues, given, language, info, body] of text.matchAll(parts)) {
    if (name) examples.push({ page, name, steps: (steps = []) });
    else if (continues) steps = examples.at(-1).steps;
    else if (given) steps.push({ given: JSON.parse(given) });
    else if (body !== undefined) steps?.push({ language, info, body });
    else steps = undefined;
  }
  return examples;
}

/** The guides, and whatever starts one of the heavier tools. */
export function isSlow({ page, steps }) {
  const isHeavy = ({ language, body }) =>
    language === "sh" && /^npx (attw|eslint|jest|publint|tsc|vite|respecify build)\b/m.test(body);
  return page.startsWith("docs/guide-") || steps.some(isHeavy);
}

export function runExample({ steps }) {
  const dir = createTree({ "package.json": {} });
  linkInstalled(dir, ...INSTALLED);
  fs.mkdirSync(path.join(dir, "node_modules/.bin"));
  for (const [name, file] of Object.entries(PROGRAMS)) fs.symlinkSync(file, path.join(dir, "node_modules/.bin", name));
  let printed = "";
  let checks = 0;
  for (const { given, language, info = "", body } of steps) {
    const [role, file] = info.split("=");
    if (given) writeFiles(dir, given);
    else if (role === "file") writeFiles(dir, { [file]: body });
    else if (role === "result") assert.equal(readFile(dir, file).trim(), body.trim());
    else if (role === "output")
      for (const line of linesOf(body)) assert.ok(printed.includes(line), `${line}\nis not in:\n${printed}`);
    else if (language === "sh")
      printed = linesOf(body)
        .map((line) => runLine(dir, line))
        .join("");
    else assert.fail(`A block in an example has no role:\n${body}`);
    if (!given && role !== "file") checks++;
  }
  assert.ok(checks > 0, "The example runs nothing.");
}

function linesOf(body) {
  return body.trim().split("\n");
}

function runLine(dir, line) {
  const words = line
    .replace(/\s+#.*/, "")
    .match(/(?:"[^"]*"|'[^']*'|\S)+/g)
    .map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
  const { status, output } = runWords(dir, words[0] === "npx" ? words.slice(1) : words);
  assert.equal(status, Number(/# exits with (\d)/.exec(line)?.[1] ?? 0), `${line}\n${output}`);
  return output.replaceAll(dir + path.sep, "");
}

function runWords(dir, [program, ...args]) {
  // With NODE_TEST_CONTEXT, an example's own `node --test` would report to this test's runner.
  const options = { env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, NODE_TEST_CONTEXT: undefined } };
  if (program === "node") return node(dir, args, options);
  if (program === "npm") return args[0] === "install" ? install(dir, args.slice(1)) : npm(dir, args, options);
  assert.ok(program in PROGRAMS, `Unknown program: ${program}`);
  // Installing esbuild may put its native program in the place of the script.
  return program === "esbuild"
    ? run(dir, PROGRAMS[program], args, options)
    : node(dir, [PROGRAMS[program], ...args], options);
}

function install(dir, args) {
  const names = args.filter((word) => !word.startsWith("-")).map((spec) => spec.replace(/(?!^)@.*/, ""));
  for (const name of names.filter((candidate) => !fs.existsSync(path.join(dir, "node_modules", candidate)))) {
    assert.ok(fs.existsSync(installed(name)), `${name} is not a development dependency of this project.`);
    linkInstalled(dir, name);
  }
  return { status: 0, output: "" };
}
