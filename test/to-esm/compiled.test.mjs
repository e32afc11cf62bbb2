import babel from "@babel/core";
import ts from "typescript";
import { testPrograms } from "./differential.mjs";

const byTsc = (options) => (code) =>
  ts.transpileModule(code, {
    compilerOptions: { module: "commonjs", target: "es2022", esModuleInterop: true, ...options },
  }).outputText;
const COMPILERS = {
  tsc: byTsc(),
  "tsc for ES5": byTsc({ target: "es5" }),
  Babel: (code) =>
    babel.transformSync(code, {
      configFile: false,
      filename: "a.ts",
      presets: ["@babel/preset-typescript"],
      plugins: ["@babel/plugin-transform-export-namespace-from", "@babel/plugin-transform-modules-commonjs"],
    }).code + "\n",
};

const PROJECTS = [
  [
    "names, defaults and live variables",
    {
      "lib.js":
        "export const a = 1;\nexport let count = 0;\nexport function bump() { count++; return count; }\nexport class Box { size() { return a; } }\nexport enum Kind { One }\nexport default function main() { return 'main'; }",
      "value.js": "export default { n: 1 };",
      "main.js":
        "import main, { a, count, bump, Box, Kind } from './lib';\nimport value from './value';\nimport path, { join } from 'path';\nimport * as os from 'os';\nbump();\nconsole.log(main(), a, count, new Box().size(), Kind.One, value.n, join('a', 'b'), path.sep, os.EOL);",
    },
    {
      has: { "lib.js": ["export function bump()", "export default function main()"], "main.js": 'from "./lib.js"' },
      lacks: {
        "lib.js": ["exports", "__esModule", "void 0;"],
        "main.js": ["_interop", "__import", "(0,", "_1", "__esModule"],
      },
    },
  ],
  [
    "re-exports",
    {
      "a.js": "export const a = 1;\nexport let n = 0;\nexport const bump = () => { n += 1; };",
      "b.js": "export const b = 2;\nexport default 3;",
      "index.js":
        "export * from './a';\nexport { b as bee, default as three } from './b';\nexport * as all from './b';\nexport const own = 4;",
      "main.js":
        "import { a, n, bump, bee, three, all, own } from './index';\nbump();\nconsole.log(a, n, bee, three, all.b, own);",
    },
    {
      has: { "index.js": ['export * from "./a.js"', "b as bee"] },
      lacks: { "index.js": ["defineProperty", "__exportStar", "_exportNames"] },
    },
  ],
  [
    "keys that are listed",
    {
      "a.js": "export const z = 1;",
      "lib.js": "export * from './a';\nexport const y = 1, b = 2;",
      "main.js": "import * as lib from './lib';\nconsole.log(Object.keys(lib));",
    },
  ],
  [
    "a cycle",
    {
      "a.js": "import { odd } from './b';\nexport function even(n) { return n === 0 || odd(n - 1); }",
      "b.js": "import { even } from './a';\nexport const odd = (n) => n !== 0 && even(n - 1);",
      "main.js": "import { even } from './a';\nconsole.log(even(4));",
    },
  ],
  [
    "imports of CommonJS",
    {
      "main.js":
        "import plain from 'plain';\nimport marked, { side } from 'marked';\nimport * as whole from 'plain';\nconsole.log(plain(), marked, side, typeof whole.default, Object.keys(whole));",
    },
    {},
    {
      "node_modules/plain/index.js": "module.exports = () => 1;",
      "node_modules/marked/index.js": "exports.__esModule = true;\nexports.default = 2;\nexports.side = 3;",
    },
  ],
];

const WITH_RUNTIME = `var _interopRequireDefault = require("helper").default;
Object.defineProperty(exports, "__esModule", { value: true });
Object.defineProperty(exports, "add", { enumerable: true, get: function () { return _add.default; } });
Object.defineProperty(exports, "late", { enumerable: true, get: function () { return _late.default; } });
var _add = _interopRequireDefault(require("./add"));
var _late = _interopRequireDefault(require("./late"));
`;

testPrograms([
  [
    "a default that replaces the exports, and a helper from a package",
    {
      "node_modules/helper/index.js": "exports.default = (value) => (value.__esModule ? value : { default: value });",
      "add.js": `${COMPILERS.Babel("export default function add(a, b) { return a + b; }")}module.exports = exports.default;\n`,
      "late.js": "module.exports = JSON.parse('5');",
      "index.js": WITH_RUNTIME,
      "main.js": "const { add, late } = require('./index');\nconsole.log(add(1, 2), late, require('./add') === add);",
    },
    {
      has: { "add.js": "export default add;", "index.js": "default as add" },
      lacks: { "add.js": ["exports", "__esModule"] },
    },
  ],
]);

testPrograms(
  Object.entries(COMPILERS).flatMap(([compiler, compile]) =>
    PROJECTS.map(([name, sources, expectations, more]) => {
      const files = Object.fromEntries(Object.entries(sources).map(([file, code]) => [file, compile(code)]));
      return [`${compiler}: ${name}`, { ...files, ...more }, expectations];
    }),
  ),
);
