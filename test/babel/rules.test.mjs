import assert from "node:assert/strict";
import { test } from "node:test";
import respecify, { createDefaultTransformer } from "babel-plugin-respecify";
import { babel, COMMONJS, compile, IS_MODERN, rewrite, TYPESCRIPT } from "../support/babel.mjs";

const rules = (...list) => ({ transform: { rules: list } });
const APPEND = rules({ test: /^\./, find: /$/, replace: ".x" });
const toMjs = (resolveIndex) => rules({ test: /^\./, find: /(\.ts)?$/, replace: ".mjs", resolveIndex });

test("the toolchain is the one that was asked for", () => {
  assert.equal(babel.version[0], IS_MODERN ? "8" : "7");
  if (IS_MODERN) assert.match(process.version, /^v24\./);
});

for (const createImportExpressions of [true, false]) {
  test(`every site is rewritten, with createImportExpressions: ${createImportExpressions}`, () => {
    const source = `import a from './a';\nexport * from "./b";\nexport * as c from "./c";\nexport { d } from "./d";\nimport(/* note */'./e');\nrequire(\`./f\`);`;
    const { code } = compile(source, APPEND, { parserOpts: { createImportExpressions } });
    assert.equal(code.replace("( /*", "(/*"), source.replace(/\.\/\w/g, "$&.x"));
  });
}

test("with rules alone, nothing else is a site", () => {
  const source = 'require.resolve("./a");\njest.mock("./a");\nimport(`./${a}`);\nnew URL("./a", import.meta.url);';
  assert.deepEqual(compile(source, APPEND), { code: source, warnings: [] });
});

test("a require of the user's own is no site, however it is declared", () => {
  const own = [
    "function f({ a: [require] }) { CALL }",
    "function f() { CALL; if (x) { var require; } }",
    "{ CALL; function require() {} }",
    "try {} catch (require) { CALL }",
    "import require from 'x'; CALL",
    "for (const require of x) CALL",
    "(function require() { CALL })",
    "const require = createRequire('/elsewhere/'); CALL",
  ];
  for (const source of own)
    assert.match(compile(source.replace("CALL", "require('./a')"), APPEND).code, /'\.\/a'/, source);
  assert.match(compile("{ let require; } require('./a');", APPEND).code, /a\.x/);
});

test("a require from createRequire is a site under any name", () => {
  const made = [
    "import { createRequire as make } from 'module'; const load = make(import.meta.url); load('./a');",
    "let require; require = module.createRequire(__filename); require('./a');",
    "const here = fileURLToPath(import.meta.url); const require = (0, _m.createRequire)(here); require('./a');",
    "createRequire(import.meta.url)('./a');",
  ];
  for (const source of made) assert.match(compile(source, APPEND).code, /a\.x/, source);
});

test("each site is decided once, in any plugin order", () => {
  const adds = ({ types: t }) => ({
    visitor: { Program: (p) => void p.pushContainer("body", t.importDeclaration([], t.stringLiteral("./added"))) },
  });
  for (const order of [
    { before: [COMMONJS, adds] },
    { after: [adds, COMMONJS] },
    { before: [adds], after: [COMMONJS] },
  ]) {
    const seen = [];
    const transformer = ({ importSource }) => (
      seen.push(importSource),
      importSource === "kept" ? null : `${importSource}.x`
    );
    const { code } = compile(
      "import a from './a'; import 'kept'; import b = require('./b'); a(b, require('./c'));",
      { transformer },
      { ...order, presets: [TYPESCRIPT], file: "main.cts" },
    );
    assert.deepEqual(seen.sort(), ["./a", "./added", "./b", "./c", "kept"]);
    assert.equal(code.match(/\.x["']/g).length, 4);
  }
});

test("what another plugin makes of a specifier is decided only if ours left it", () => {
  const moves = () => ({
    visitor: {
      ImportDeclaration: ({ node }) => void (node.source.value = node.source.value.replace(/^(~|\.)\//, "./lib/")),
    },
  });
  for (const after of [[moves], [moves, COMMONJS]]) {
    assert.deepEqual(compile('import "~/a"; import "./b";', APPEND, { after }).code.match(/\.\/[\w./]+/g), [
      "./lib/a.x",
      "./lib/b.x",
    ]);
  }
});

test("a string is matched as a pattern, and replaced as plain text", () => {
  assert.deepEqual(
    rewrite(
      ["./a.ts", "./a-ts", "b.ts"],
      rules({ test: "^[.]", find: ".ts", replace: ".js" }, { find: /$/, replace: "!" }),
    ),
    ["./a.js", "./a-ts", "b.ts!"],
  );
});

test("sticky and global patterns keep no state", () => {
  assert.deepEqual(rewrite(["./a", "./b", "./c"], rules({ test: /\./gy, find: /\.\//y, replace: "x/" })), [
    "x/a",
    "x/b",
    "x/c",
  ]);
});

test("what a rule gives is escaped", () => {
  const text = './it\'s "a" `${b}` \\ \n';
  const { code } = compile("f(require('./a'), require(\"./a\"), require(`./a`));", { transformer: () => text });
  assert.deepEqual(
    new Function("f", "require", `return ${code}`)((...all) => all, String),
    [text, text, text],
  );
});

test("resolveIndex: true", () => {
  const files = [
    "src/index.ts",
    "src/a/index.ts",
    "src/a.ts",
    "src/a/dir/index.ts",
    "src/a/both.js",
    "src/a/both/index.js",
    "src/a/dir.css",
  ];
  assert.deepEqual(
    rewrite(["./dir", "./dir/", "./both", "./both/", ".", "..", "./none"], toMjs(true), {
      files,
      file: "src/a/main.ts",
    }),
    [
      "./dir/index.mjs",
      "./dir/index.mjs",
      "./both.mjs",
      "./both/index.mjs",
      "./index.mjs",
      "../index.mjs",
      "./none.mjs",
    ],
  );
});

test("resolveIndex as an object", () => {
  const settings = { files: ["src/both.ts", "src/both/index.ts", "src/dir/index.ts", "src/bare/x.ts"] };
  const run = (resolveIndex) => rewrite(["./both", "./dir", "./bare"], toMjs(resolveIndex), settings);
  assert.deepEqual(run({ extensions: [".ts"] }), ["./both.mjs", "./dir/index.mjs", "./bare.mjs"]);
  assert.deepEqual(run({ extensions: [".ts"], prioritize: true, fallback: "x" }), [
    "./both/index.mjs",
    "./dir/index.mjs",
    "./bare/x.mjs",
  ]);
  const fallback = ({ importSource, nodePath }, { findQuery, matchedRule }) =>
    importSource === "./bare" ? [nodePath.type, findQuery.source.length, matchedRule.replace].join() : undefined;
  assert.deepEqual(run({ fallback }), ["./both.mjs", "./dir.mjs", "ImportDeclaration,8,.mjs"]);
});

test("null means not set", () => {
  const rule = {
    test: null,
    find: { regexp: "$", flags: null },
    replace: ".x",
    includeAbsolute: null,
    resolveIndex: null,
  };
  const options = {
    transform: { rules: [rule] },
    transformer: null,
    moduleMethods: { transformImportSource: null },
    extension: null,
    alias: null,
  };
  assert.deepEqual(rewrite(["a"], options), ["a.x"]);
  assert.deepEqual(rewrite(["a"], { transform: { rules: null } }), ["a"]);
});

test("wrong options are refused by their path", () => {
  const refused = (options, message) => assert.throws(() => compile("", options), message);
  refused(rules({ find: /a/, replace: 1 }), /`transform\.rules\[0\]\.replace` must be a string/);
  refused(
    rules({ find: /a/, replace: "", resolveIndex: { prioritise: true } }),
    /resolveIndex\.prioritise` is unknown.*`prioritize`/,
  );
  refused(rules({ find: { regexp: "(" }, replace: "" }), /rules\[0\]\.find` is not a valid pattern/);
  refused({ extension: "dist/mjs" }, /`extension` must be an extension such as/);
  refused({ alias: { "^@(.+": "./src" } }, /`alias` has a key that is not a valid pattern/);
  refused({ transform: { rule: [] } }, /transform\.rule` is unknown.*`rules`/);
  assert.throws(() => compile("import 'a';", { transformer: async () => "b" }), /returned a promise/);
});

test("a transformer works without a file name, and its replacement is final", () => {
  const seen = [];
  function transformer({ importSource, dirname, nodePath, api }) {
    seen.push([importSource, dirname]);
    nodePath.replaceWith(api.template.expression.ast('require("./other")'));
  }
  const { code } = babel.transformSync('x = require("./a");', {
    configFile: false,
    plugins: [[respecify, { transformer }]],
  });
  assert.equal(code, 'x = require("./other");');
  assert.deepEqual(seen, [["./a", process.cwd()]]);
});

test("a custom transformer sees ignored sites, and the default one leaves them", () => {
  const builtIn = createDefaultTransformer();
  const transformer = (context) => builtIn({ ...context, importSource: context.importSource.toUpperCase() }) ?? "left";
  assert.deepEqual(
    compile('import "./a";\n/* respecify-ignore: why */\nimport "./b";', { ...APPEND, transformer }).code.match(
      /".*"/g,
    ),
    ['"./A.x"', '"left"'],
  );
});

test("an ignore comment reaches its own statement only", () => {
  const source = `import "./a"; // respecify-ignore
import "./b";
/**
 * @babel-plugin-transform-import-source-ignore
 */
export const c = [require("./c")];
// respecify-ignore
function f() { return require("./d"); }
// We do not use respecify-ignore here.
import "./e";`;
  assert.deepEqual(compile(source, APPEND).code.match(/\.\/[\w.]+/g), ["./a.x", "./b.x", "./c", "./d.x", "./e.x"]);
});

test("macros", () => {
  const options = {
    ...APPEND,
    moduleMethods: { transformImportSource: { importMeta: { propertyName: "t" }, require: true } },
  };
  const source =
    "f(import.meta.t('./a'), require(require.transform(`./b`)), require.transform(/* respecify-ignore */ './c'), (require) => require.transform(x));";
  assert.equal(
    compile(source, options, { after: [COMMONJS] }).code,
    `"use strict";\n\nf('./a.x', require("./b.x"), './c', require => require.transform(x));`,
  );
  for (const argument of ["name", "`./${a}`", "", "'./a', 1"]) {
    assert.throws(
      () => compile(`\nimport.meta.t(${argument});`, options, { highlightCode: false }),
      /string literal[^]*> 2 \| import/,
    );
  }
});

test("a transformer sees every site of an AST that came with other text", () => {
  const ast = babel.parseSync('import "./a"; f(require("./b"));', { configFile: false });
  const plugins = [[respecify, { transformer: ({ importSource }) => `${importSource}.x` }]];
  const { code } = babel.transformFromAstSync(ast, "other text", { configFile: false, plugins });
  assert.deepEqual(code.match(/\.\/[\w.]+/g), ["./a.x", "./b.x"]);
});

test("a custom transformer reads its own keys of `transform`", () => {
  const transformer = ({ importSource, options }) => importSource + options.rule;
  assert.deepEqual(rewrite(["a"], { transform: { rule: "!" }, transformer }), ["a!"]);
});
