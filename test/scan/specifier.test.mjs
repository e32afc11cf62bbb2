import assert from "node:assert/strict";
import { SourceMap } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { parse } from "@babel/parser";
import { specifier } from "babel-plugin-respecify/api";
import { createTree, readFile } from "../support/tree.mjs";

const TO_MJS = { "\\.js$": ".mjs" };

test("the callback gets each form, without its outer quotes", async () => {
  const source =
    "import './a.js';\nimport(`./${b}.js`); require('./' + c + '.js'); import(new String(\"./d.js\")); require(`./e.js`);";
  const seen = [];
  const { code } = await specifier.updateSrc(source, (spec) => (seen.push(spec), spec.value.replace(/js$/, "mjs")));
  assert.equal(code, source.replaceAll(".js", ".mjs"));
  assert.deepEqual(
    seen.map(({ type, value }) => `${type} ${value}`),
    [
      "StringLiteral ./a.js",
      "TemplateLiteral ./${b}.js",
      "BinaryExpression ./' + c + '.js",
      "NewExpression ./d.js",
      "TemplateLiteral ./e.js",
    ],
  );
  assert.equal(source.slice(seen[1].start, seen[1].end), "`./${b}.js`");
  assert.deepEqual([seen[1].loc.start.line, seen[1].loc.start.column], [2, 7]);
});

test("only a string changes a site, and it is escaped", async () => {
  const results = [undefined, null, 0, true, "it's"];
  const { code } = await specifier.updateSrc("import'a';".repeat(5), () => results.shift());
  assert.equal(code, `${"import'a';".repeat(4)}import'it\\'s';`);
});

test("in a map, the first matching key wins", async () => {
  const { code } = await specifier.updateSrc("import './a.js'; import './b.js';", {
    "^\\./(a)\\.js$": "./$1/$1.js",
    ...TO_MJS,
  });
  assert.equal(code, "import './a/a.js'; import './b.mjs';");
});

test("every syntax is read without a file name", async () => {
  for (const rest of [
    "<p>it's</p>",
    "<T>a",
    "opaque type T = {| a: ?U |}",
    "@a class B { constructor(@c d) {} }",
    "with (a) return 010",
    "var await",
  ]) {
    assert.equal((await specifier.updateSrc(`require("./a.js"); ${rest}`, TO_MJS)).code, `require("./a.mjs"); ${rest}`);
  }
  assert.equal(
    (await specifier.updateSrc('export const a: import("./a.js").T;', TO_MJS, { dts: true })).code,
    'export const a: import("./a.mjs").T;',
  );
});

test("the source map leads back to the old columns", async () => {
  const { code, map } = await specifier.updateSrc('import "./a.js"; later();', TO_MJS, { sourceMap: true });
  assert.equal(new SourceMap(map).findEntry(0, code.indexOf("later")).originalColumn, 17);
});

test("update and mapper read a file and leave it; updateAst takes a parsed one", async () => {
  const source = '\ufeffexport * from "./a.js";\r\n';
  const dir = createTree({ "a.ts": source });
  const expected = { code: source.replace(".js", ".mjs") };
  assert.deepEqual(await specifier.update(path.join(dir, "a.ts"), () => "./a.mjs"), expected);
  assert.deepEqual(await specifier.mapper(path.join(dir, "a.ts"), TO_MJS), expected);
  assert.deepEqual(
    await specifier.updateAst(parse(source, { sourceType: "module" }), source, () => "./a.mjs"),
    expected,
  );
  assert.equal(readFile(dir, "a.ts"), source);
});

test("failures are returned", async () => {
  const filename = path.join(createTree({ "bad.js": "import 'a" }), "bad.js");
  assert.deepEqual(await specifier.mapper(filename, {}), {
    error: {
      error: true,
      msg: "Unterminated string constant. (1:7)",
      filename,
      syntaxError: { code: "BABEL_PARSER_SYNTAX_ERROR", reasonCode: "UnterminatedString" },
    },
  });
  assert.match((await specifier.update(`${filename}x`, () => {})).error.msg, /cannot be read/);
  assert.match((await specifier.updateSrc("import 'a'", { "(": "" })).error.msg, /Invalid regular expression/);
  assert.ok((await specifier.updateSrc("import(`./${a}`)", () => "`")).error.syntaxError);
});
