// The plugin, the parsing scanner and the quick reader must agree on what a site is.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SITE_KINDS } from "../../dist/esm/core/sites.mjs";
import { createScanner } from "../../dist/esm/scan/scanner.mjs";
import { applyEdits, editsFor } from "../../dist/esm/edit/splice.mjs";
import { compile } from "../support/babel.mjs";
import { compare, scanQuickly } from "./compare.mjs";

const scan = createScanner();

const EXAMPLES = {
  import: ['import "./a"', 'import type { T } from "./a"', 'import b, * as c from "./a"'],
  "export-named": ['export { b as c } from "./a"', 'export type { T } from "./a"'],
  "export-all": ['export * from "./a"', 'export * as b from "./a"'],
  "dynamic-import": ['import("./a")', "import(`./a`, {})", 'let b: import("./a").T', 'import("./a" as string)'],
  require: [
    'require("./a")',
    'require?.("./a")',
    '({ [require("./a")](require) {} })',
    'switch (require("./a")) { case 1: let require; }',
    'require(new String("./a"))',
    'declare const require: any; require("./a")',
  ],
  "import-equals": ['import b = require("./a")'],
  "declare-module": ['declare module "./a" {}'],
  "require-call": ['require.resolve("./a")', 'jest.requireActual("./a")', 'module.require("./a")'],
  "import-call": ['import.meta.resolve("./a")', 'vi.mock("./a", () => {})'],
  url: ['new URL("./a", import.meta.url)'],
};
const LOOKALIKES = [
  "\"import './a'\"",
  '/* require("./a") */',
  'b.import("./a")',
  'b.require("./a")',
  '((require) => require("./a"))',
  'new URL("./a")',
];

test("the Babel finder and the text finder follow the same table", () => {
  assert.deepEqual(Object.keys(EXAMPLES), Object.keys(SITE_KINDS));
  const cases = [
    ...Object.entries(EXAMPLES).flatMap(([kind, list]) => list.map((code) => [code, [kind]])),
    ...LOOKALIKES.map((code) => [code, []]),
  ];
  for (const [code, kinds] of cases) {
    assert.deepEqual(
      scan(code, "a.ts").map((site) => `${site.kind} ${site.value}`),
      kinds.map((kind) => `${kind} ./a`),
      code,
    );
    const seen = [];
    compile(
      code,
      { calls: [], transformer: ({ importSource }) => void seen.push(importSource) },
      { parserOpts: { plugins: ["typescript"] } },
    );
    assert.deepEqual(
      seen,
      kinds.map(() => "./a"),
      code,
    );
  }
});

const BAIT = ["import './x'", 'require("./x")', "'", '"', "`", "/*", "//", "{", ")"];
const bait = fc.constantFrom(...BAIT);
const { statements } = fc.letrec((tie) => {
  const form = (...templates) =>
    fc
      .tuple(fc.constantFrom(...templates), tie("expression"), tie("expression"), tie("statements"))
      .map(([template, a, b, body]) => template.replace(/\b[ABS]\b/g, (slot) => ({ A: a, B: b, S: body })[slot]));
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthIdentifier: "code" },
      fc.oneof(
        fc.constantFrom(
          "a",
          "1.",
          "of",
          "a.return",
          "a++",
          "++/'/.a",
          "a.import",
          'require("./r")',
          "import('./d')",
          "require(a)",
          "vi.mock('./m')",
          "vi",
          "1. / 2",
          "a. /* c */ return",
          "a-->0",
          "Promise.resolve('./p').then((a) => require(a))",
          "import('./'.concat(a))",
          "typeof require",
          "import.meta.env",
        ),
        bait.map((text) => JSON.stringify(text)),
        bait.map((text) => `/[${text}]/g`),
        bait.map((text) => `a /* ${text} */`),
      ),
      form(
        "A / B",
        "A\n/ B / 2",
        "A < B",
        "A > B",
        "A << B",
        "(A)",
        "[A, ...B]",
        "!A",
        "A!",
        "typeof A",
        "A ? B : a",
        "`'${A}\"${B}`",
        "{ import: A }",
        "{ require(a) {S} }",
      ),
      form(
        "function () {S}",
        "(a) => A",
        "(require) => A",
        "a(A).catch(B)",
        "<p>it's {A} import './x'</p>",
        "A as T<U>",
        "<T>A",
        "class { import() {S} }",
        "await A",
      ),
    ),
    statement: fc.oneof(
      { maxDepth: 3, depthIdentifier: "code" },
      fc.constantFrom(
        "import './i'",
        "import a, { b as c } from './i'",
        "import { default as d } from './i'",
        "import type from './i'",
        "import type { T } from './i'",
        "export * as from from './e'",
        "export { a }",
        "export { default } from './e'",
        "// '\n",
        "var require",
      ),
      form(
        "A",
        "a = A",
        "if (A) B",
        "if (A) {S} else {S}",
        "while (A) {S}",
        "try {S} catch {S}",
        "{S}",
        "function f() { return A }",
        "export default A",
        "for (a of A) B",
        "for await (a of b) A",
        "x: {S}",
      ),
    ),
    statements: fc
      .array(fc.tuple(tie("statement"), fc.constantFrom(";", "\n", ";\n", " ")), {
        maxLength: 3,
        depthIdentifier: "code",
      })
      .map((list) => list.flat().join("")),
  };
});

test("the quick reader agrees with the parser on generated source", () => {
  let compared = 0;
  const property = fc.property(
    statements,
    fc.constantFrom("a.js", "a.ts", "a.tsx"),
    (text, file) => void (compared += compare(text, file)),
  );
  fc.assert(property, { seed: 3, numRuns: 20_000 });
  assert.ok(compared > 5000, `only ${compared} were compared`);
});

const PLAIN_LINES = [
  "import './i';",
  'import a, { b as c } from "./i";',
  "import a, * as b from './i';",
  "import a, { default as b } from './i';",
  "import {\n  default as d,\n} from './i';",
  "import { default as d, default$ } from './i';",
  "import from from './i';",
  "import {} from './i';",
  "import j from './j.json' with { type: 'json' };",
  "import j from './j.json'\nwith { type: 'json' };",
  "import type { T } from './i';",
  "import { type T } from './i';",
  "export * from './e';",
  "export * as e from './e';",
  "export { a as default } from './e';",
  "export { default } from './e';",
  "export { a };",
  "export { a as b, a as default };",
  "export async function* g() {}",
  "export const c = 1, d = 2;",
  "export default class {}",
  "class K { export\nb }",
  "import { as as as, from, type } from './i';",
  "import { type A as B, b } from './i';",
  "a = import.meta.url + typeof __dirname;",
  "export { a }\nfrom './e';",
  "export type { T } from './e';",
  "export type T = import('./t').T;",
  "export default from './e';",
  "export async from './e';",
  "export default { a: ['(', 1] };",
  "export const r = \\u0072equire('./r');",
  "'use client';",
  " * import { a } from './i';",
  "a * import ('./d');",
  "/*",
  "*/",
  "`",
  "a = '\\",
  "// a",
  "a = /[/*]/;",
  "a = <p>",
  "</p>;",
  "namespace N {",
  "}",
];

test("the quick reader agrees with the parser on import and export statements", () => {
  let compared = 0;
  const line = fc.oneof({ weight: 6, arbitrary: fc.constantFrom(...PLAIN_LINES) }, statements);
  const property = fc.property(
    fc.array(line, { minLength: 1, maxLength: 5 }),
    fc.constantFrom("\n", "\r\n", " "),
    fc.constantFrom("a.js", "a.ts", "a.tsx"),
    (lines, separator, file) => {
      const text = lines.join(separator);
      if (compare(text, file) && scan(text, file).length > 0) compared++;
    },
  );
  fc.assert(property, { seed: 7, numRuns: 10_000 });
  assert.ok(compared > 1000, `only ${compared} were compared`);
});

test("computed requires do not make the reader search the text again", (t) => {
  const includes = t.mock.method(String.prototype, "includes");
  const { sites } = scanQuickly("Pool.put(require(name));\n".repeat(500), "js");
  const searches = includes.mock.callCount();
  includes.mock.restore();
  assert.deepEqual(sites, []);
  assert.ok(searches < 20, `${searches} searches`);
});

test("a module that is cut off after its imports is refused", () => {
  for (const rest of ["function f() {", "f(a];", "a = 'b", "a = `b", "/* a", "a = /b", "}"]) {
    assert.throws(() => scan(`import "./a";\n${rest}\n`, "a.js"), { code: "syntax-error" }, rest);
  }
});

test("no repeated fragment makes the quick reader hang or overflow", () => {
  const fragments = [
    "/* ",
    "=/[",
    '\\"',
    '"',
    "(",
    '("a"',
    "`\\",
    "{ a,",
    "\nimport { a,",
    "\nexport { a,",
    " ",
    "//\n",
    "*",
  ];
  for (const start of ["", "import {", "/*", "("]) {
    for (const fragment of fragments) {
      const sites = scanQuickly(start + fragment.repeat(190_000 / fragment.length), "js");
      assert.deepEqual(sites?.sites ?? [], [], start + fragment);
    }
  }
});

test("damaged source is scanned or refused, and edits stay inside the sites", () => {
  const damage = fc.tuple(statements, fc.nat(), fc.nat(4), fc.oneof(bait, fc.string({ unit: "binary", maxLength: 2 })));
  const property = fc.property(damage, ([code, place, length, insert]) => {
    const at = place % (code.length + 1);
    const text = code.slice(0, at) + insert + code.slice(at + length);
    let sites;
    try {
      sites = scan(text, "a.js");
    } catch (error) {
      return assert.equal(error.code, "syntax-error");
    }
    const edited = applyEdits(
      text,
      sites.flatMap((site) => editsFor(site, { value: `${site.value}§§` })),
    );
    assert.equal(edited.replaceAll("§§", ""), text);
  });
  fc.assert(property, { seed: 5, numRuns: 5000 });
});
