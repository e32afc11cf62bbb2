// Runs the examples in the docs. An example is a run of fenced blocks under one `<!-- example: name -->` comment,
// up to the next heading or example. In it:
//   ```js file=src/a.js     writes that file
//   ```sh                   runs each line: `node`, `npx respecify`, `npx babel`, `npx tsc`, `npx vite`, `npx eslint`;
//                           a line that ends in `# exits with 1` must do so, and any other must succeed
//   ```js result=dist/a.js  that file must now hold exactly this, apart from blank space at its ends
//   ```text output          the commands just above must have printed each of these lines
// `<!-- given: {"a.js": "…"} -->` adds files that the reader need not see. The project has this package and its
// development dependencies installed. test/docs/examples.test.mjs runs every example of every page.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { BIN, node } from "./run.mjs";
import { createTree, linkInstalled, readFile, ROOT, writeFiles } from "./tree.mjs";

const PROGRAMS = {
  respecify: BIN,
  babel: path.join(ROOT, "node_modules/@babel/cli/bin/babel.js"),
  tsc: path.join(ROOT, "node_modules/typescript/bin/tsc"),
  vite: path.join(ROOT, "node_modules/vite/bin/vite.js"),
  eslint: path.join(ROOT, "node_modules/eslint/bin/eslint.js"),
};
const INSTALLED = ["babel-plugin-respecify", "@babel", "typescript", "vite", "rollup", "eslint", "lodash"];

export function examplesOf(page) {
  const examples = [];
  let steps;
  const text = fs.readFileSync(path.join(ROOT, page), "utf8");
  const parts = /^<!-- example: (.+?) -->$|^<!-- given: (.+?) -->$|^```(\w*) ?([^\n]*)\n(.*?)^```$|^#+ /gms;
  for (const [, name, given, language, info, body] of text.matchAll(parts)) {
    if (name) examples.push({ name, steps: (steps = []) });
    else if (given) steps.push({ given: JSON.parse(given) });
    else if (body !== undefined) steps?.push({ language, info, body });
    else steps = undefined;
  }
  return examples;
}

export function runExample({ steps }) {
  const dir = createTree({ "package.json": {} });
  linkInstalled(dir, ...INSTALLED);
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
    .match(/"[^"]*"|'[^']*'|\S+/g)
    .map((word) => word.replace(/^(["'])(.*)\1$/, "$2"));
  const [program, ...args] = words[0] === "npx" ? words.slice(1) : words;
  assert.ok(program === "node" || program in PROGRAMS, `Unknown program in: ${line}`);
  const { status, output } = node(dir, program === "node" ? args : [PROGRAMS[program], ...args]);
  assert.equal(status, Number(/# exits with (\d)/.exec(line)?.[1] ?? 0), `${line}\n${output}`);
  return output.replaceAll(dir + path.sep, "");
}
