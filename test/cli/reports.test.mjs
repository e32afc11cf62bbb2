import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { codeFrameOf } from "../../dist/esm/cli/code-frame.mjs";
import { groupByCode } from "../../dist/esm/core/group-diagnostics.mjs";
import { formatDiagnostic } from "../../dist/esm/core/diagnostics.mjs";
import { BIN, node, respecify } from "../support/run.mjs";
import { createTree } from "../support/tree.mjs";

const many = (length, make) => Array.from({ length }, (_, index) => make(index));
const warning = (index, message, code = "x") => {
  return { code, severity: "warning", message, suggestion: "Mend it.", file: `${index}.js`, line: 1 };
};
const printed = (diagnostics) =>
  groupByCode(diagnostics, String).flatMap(({ diagnostic, notes }) => [formatDiagnostic(diagnostic), ...notes]);

test("a few findings are printed as they are, in their order", () => {
  const few = many(10, (index) => warning(index, "Bad.", "xy"[index % 2]));
  assert.deepEqual(
    printed(few),
    few.map((found) => formatDiagnostic(found)),
  );
});

test("up to twenty of a code keep every place and name, and the explanation stands once", () => {
  const lines = printed(many(20, (index) => warning(index, `"./${index % 15}" is absent. It stays.`)));
  assert.deepEqual(lines.slice(0, 3), [
    '0.js:1: warning: "./0" is absent. It stays. Mend it. [x]',
    "  also at 15.js:1",
    '1.js:1: warning: "./1" is absent. [x]',
  ]);
  assert.equal(lines.length, 20);
});

test("a flood is counted, and hides no other message or code", () => {
  const flood = [
    ...many(50_001, (index) => warning(index % 100, "Bad.")),
    warning(0, "Worse."),
    warning(1, "Odd.", "y"),
  ];
  assert.deepEqual(printed(flood), [
    "0.js:1: warning: Bad. Mend it. [x]",
    ...many(3, (index) => `  also at ${index + 1}.js:1`),
    "  and 49997 more times",
    "0.js:1: warning: Worse. [x]",
    "  [x]: 50002 warnings in 100 files. --verbose lists all.",
    "1.js:1: warning: Odd. Mend it. [y]",
  ]);
});

test("a line loses its cause only to the line above, and places come from different files", () => {
  const causes = ["Old.", "Old.", "New.", "Old.", "New.", "New."];
  const lines = printed(causes.map((cause, index) => warning(index, `${cause} See ${index}.`)));
  assert.deepEqual(
    lines.map((line) => /Old|New/.exec(line)?.[0]),
    ["Old", undefined, "New", "Old", "New", undefined],
  );
  const places = printed(many(40, (index) => warning(Math.floor(index / 10), "Bad."))).slice(1, 4);
  assert.deepEqual(
    places,
    many(3, (index) => `  also at ${index + 1}.js:1`),
  );
});

test("the command groups, and --verbose and --json give all", () => {
  const dir = createTree({ "a.mjs": many(30, (index) => `import "./gone${index}.js";`).join("\n") });
  const { stdout } = respecify(dir, "check", ".");
  assert.equal(stdout.match(/: error: /g).length, 10);
  assert.match(stdout, /30 errors in 1 file, with 20 more messages/);
  assert.equal(respecify(dir, "check", ".", "--verbose").stdout.match(/: error: /g).length, 30);
  assert.equal(JSON.parse(respecify(dir, "check", ".", "--json").stdout).diagnostics.length, 30);
});

test("only a terminal gets the line of code under an error", () => {
  const dir = createTree({
    "a.mjs": '// one\r\n// two\r\nimport "./gone.js";\r\n',
    "terminal.cjs": `require("fs").Stats.prototype.isCharacterDevice = require("tty").isatty = () => true;`,
  });
  const { stdout } = node(dir, ["--require", "./terminal.cjs", BIN, "check", "a.mjs"], { env: { NO_COLOR: "1" } });
  assert.ok(stdout.includes('\n  2 | // two\n> 3 | import "./gone.js";\n    |        ^\n'), stdout);
  assert.doesNotMatch(respecify(dir, "check", "a.mjs").stdout, /\|/);
});

test("a frame shows no minified line and no control character", () => {
  const dir = createTree({ "long.js": "a;".repeat(500), "escape.js": "// \x1b[2J" });
  const frameOf = (name, line = 1) => codeFrameOf({ file: path.join(dir, name), line, column: 1 }, false);
  assert.deepEqual([frameOf("long.js"), frameOf("absent.js"), frameOf("escape.js", 9)], Array(3).fill(undefined));
  assert.equal(frameOf("escape.js"), "> 1 | // \ufffd[2J\n    | ^");
});
