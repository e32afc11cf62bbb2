// CommonJS as the usual tools write it, and what each way of importing it must give.
const MARK = 'Object.defineProperty(exports, "__esModule", { value: true });';

const NAMES = ["hidden", "half", "plain", "marked", "relay", "own-default", "webpacked", "lazy", "menu"];

export const PACKAGES = {
  ...Object.fromEntries(NAMES.map((name) => [`node_modules/${name}/package.json`, { name }])),
  "node_modules/hidden/index.js":
    'function hidden() { return "called"; }\nfor (const key of ["a", "b", "a-b"]) hidden[key] = key;\nhidden.self = function () { return this?.a === "a"; };\nhidden.Kind = { Of: class {} };\nmodule.exports = hidden;',
  "node_modules/half/index.js": 'exports.seen = "seen";\nObject.assign(exports, { unseen: "unseen" });',
  "node_modules/lazy/index.js": 'Object.defineProperty(exports, "a", { enumerable: true, get: () => String("a") });',
  "node_modules/plain/index.js": 'exports.a = "a";',
  "node_modules/marked/index.js": `${MARK}\nexports.named = "named";\nexports.default = Object.assign(() => "default", { own: "own" });`,
  "node_modules/menu/index.js": `${MARK}\nconst Menu = () => "menu";\nMenu.Item = exports.Item = "item";\nexports.default = Menu;`,
  "node_modules/relay/index.js": 'module.exports = require("marked");',
  "node_modules/own-default/index.js": `${MARK}\nexports.default = () => "default";\nmodule.exports = exports.default;`,
  "node_modules/webpacked/index.js":
    'module.exports = (() => { var e = {}; Object.defineProperty(e, "__esModule", { value: !0 });\nObject.assign(e, Object.fromEntries(Object.entries({ default: () => Object.assign(() => "default", { own: "own" }), named: () => "named" }).map(([k, v]) => [k, v()]))); return e; })();',
  "node_modules/dual/package.json": { main: "main.js", module: "module.js", sideEffects: false },
  "node_modules/dual/main.js": '(function (make) { module.exports = make(); })(() => ({ a: "a" }));',
  "node_modules/dual/module.js": 'export const a = "a";',
  "node_modules/dual-default/package.json": { main: "main.js", module: "module.js", sideEffects: false },
  "node_modules/dual-default/main.js": `${MARK}\nexports.default = () => "default";`,
  "node_modules/dual-default/module.js": 'export default () => "default";',
};

const JSON_TYPE = 'with { type: "json" }';

/** Modules that export `result`, and fail or give a wrong one in Node as they are. */
export const BROKEN = [
  ['import { a, b as c, "a-b" as d } from "hidden"; export const result = a + c + d;', "aba-b"],
  ['import call, { /* note */ a } from "hidden"\nexport const result = call() + a', "calleda"],
  ['import {\n  seen,\n  unseen,\n} from "half";\nexport const result = seen + unseen;', "seenunseen"],
  ['"use client";\n/** Doc. */\nexport const result = a;\nimport { a } from "hidden";', "a"],
  [
    'import { a } from "hidden"; const _hidden = 1, _interopExports = 2; export const result = a + _hidden + _interopExports;',
    "a12",
  ],
  ['import { a } from "lazy"; export const result = a;', "a"],
  ['import * as p from "hidden"; export const result = p.a + p.self();', "atrue"],
  ['import * as p from "hidden"; const { b } = p; export const result = b;', "b"],
  ['import * as p from "hidden"; export const result = p();', "called"],
  ['import * as p from "hidden"; export const result = ((all) => all.a)(p);', "a"],
  ['import * as p from "hidden"; export const result = p.a + p.default();', "acalled"],
  ['import * as p from "plain"; p.x = "x"; export const result = p.x;', "x"],
  ['import d from "marked"; export const result = d();', "default"],
  ['import d, { named } from "marked"; export const result = d.own + named;', "ownnamed"],
  ['import { default as d } from "relay"; export const result = [d][0]();', "default"],
  ['import * as p from "marked"; export const result = p.default() + p.named;', "defaultnamed"],
  ['import d from "webpacked"; export const result = d();', "default"],
  ['import d from "webpacked"; export const result = d.own;', "own"],
  ['export { a as result } from "hidden";', "a"],
  ['export { seen, unseen as result } from "half";', "unseen"],
  ['import { a } from "hidden"; export { a as result };', "a"],
  ['import { d } from "./default.js"; export const result = d();', "default"],
  ['import { all } from "./all.js"; export const result = all.a;', "a"],
  ['const { a } = await import("hidden"); export const result = a;', "a"],
  ['export const result = (await import(/* ( */ "marked")).default();', "default"],
  ['export const result = await import("half").then((m) => m.unseen);', "unseen"],
  [
    'const lazy = async (load) => (await load()).default(); export const result = await lazy(() => import("marked"));',
    "default",
  ],
  [`import { n } from "./data.json" ${JSON_TYPE}; export const result = n;`, "n"],
  [`import data, { n } from "./data.json" ${JSON_TYPE}; export const result = n + data.n;`, "nn"],
  [`import * as data from "./data.json" ${JSON_TYPE}; export const result = data.n;`, "n"],
  [`export { n as result } from "./data.json" ${JSON_TYPE};`, "n"],
  [`export const result = (await import("./data.json", { with: { type: "json" } })).n;`, "n"],
  ['import Menu from "menu"; const { Item } = Menu; export const result = [Menu][0]() + Item;', "menuitem"],
  ['import d from "marked"; const { named } = d; export const result = d() + named + d.named;', "defaultnamednamed"],
  ['import d from "marked"; const draw = (tag) => tag(); export const result = d.named + draw(d);', "nameddefault"],
  [
    'import d from "marked"; const React = { createElement: (tag) => tag() }; export const result = d.named + React.createElement(d);',
    "nameddefault",
  ],
  [
    'import d from "marked"; let kept; function setDefault(x) { kept = [x]; } setDefault(d); export const result = kept[0]();',
    "default",
  ],
  [
    'import d from "marked"; import { unwrapList } from "./tools.js"; export const result = unwrapList(d)[0]();',
    "default",
  ],
  ['const [, p] = await Promise.all([import("plain"), import("hidden")]); export const result = p.a;', "a"],
  [
    'export const result = await Promise.all([import("half"), import("marked")]).then(([{ unseen }, m]) => unseen + m.default());',
    "unseendefault",
  ],
  ['export const result = (await Promise.all([import("hidden")])).map((p) => p.a).join();', "a"],
  ['export const load = () => import("hidden"); export const result = (await load()).a;', "a"],
  ['export const load = () => import("half"); export const result = (await load()).unseen;', "unseen"],
  [
    'import d from "marked"; import { pick } from "./barrel.js"; export const result = pick(d)() + d();',
    "defaultdefault",
  ],
  ['import { a } from "dual"; import d from "dual-default"; export const result = a + d();', "adefault"],
  [
    'import { a, Kind, self } from "hidden"\nimport { got } from "./cycle.js"\nexport function early() {\n  new Kind.Of()\n  self()\n  return { a }.a\n}\nexport const result = got + a',
    "aa",
  ],
];

/** Modules that work in Node, and so must keep their bytes. */
export const WORKING = [
  ['import { a } from "plain"; export const result = a;', "a"],
  [
    'import * as p from "plain"; export const result = p.a + p.absent + Object.keys(p).includes("a");',
    "aundefinedtrue",
  ],
  ['import call from "hidden"; export const result = call() + call.a;', "calleda"],
  ['import d from "marked"; export const result = d.default();', "default"],
  ['import d from "marked"; const e = d; export const result = (e.default ?? e)();', "default"],
  ['import d from "marked"; const { named } = d; export const result = named;', "named"],
  [
    'import d from "marked"; const interopDefault = (m) => m.default; export const result = interopDefault(d)();',
    "default",
  ],
  ['import d from "marked"; function pick(_, m) { return m.default; } export const result = pick(0, d)();', "default"],
  ['import d from "marked"; import { pick } from "./barrel.js"; export const result = pick(d)();', "default"],
  ['import d from "marked"; import * as tools from "./tools.js"; export const result = tools.default(d)();', "default"],
  ['const [p] = await Promise.all([import("plain"), import("hidden")]); export const result = p.a;', "a"],
  ['export const load = () => import("plain"); export const result = (await load()).a;', "a"],
  [
    'import d from "marked"; const pick = (m) => m.default; export const result = (Date.now() ? pick(d) : d)();',
    "default",
  ],
  ['import d from "own-default"; export const result = d();', "default"],
  ['import d from "webpacked"; export const result = d.named;', "named"],
  ['import * as p from "hidden"; export const result = p.a ?? p.default.a;', "a"],
  ['export const result = (await import("marked")).default.default();', "default"],
  ['await import("marked"); export const result = "loaded";', "loaded"],
];

export const CASES = [...BROKEN, ...WORKING];

/** The modules in `folder`, with a `main` that prints each one's result. */
export function modulesIn(folder) {
  const imports = CASES.map((_, index) => `import { result as r${index} } from "./case${index}.js";`);
  return Object.fromEntries(
    Object.entries({
      ...Object.fromEntries(CASES.map(([code], index) => [`case${index}.js`, code])),
      "default.js": 'export { default as d } from "marked";',
      "tools.js":
        "export const pick = (m) => m.default; export const unwrapList = (x) => [x]; export default function (m) { return pick(m); }",
      "barrel.js": 'export * from "./tools.js";',
      "unused.js": 'import { a } from "dual"; import d from "dual-default"; export const all = () => a + d(), one = 1;',
      "all.js": 'export * as all from "hidden";',
      "cycle.js": `import { early } from "./case${BROKEN.length - 1}.js"; export const got = early();`,
      "data.json": '{ "n": "n" }',
      "main.js": `${imports.join("\n")}\nconsole.log(JSON.stringify([${CASES.map((_, index) => `r${index}`)}]));`,
    }).map(([name, code]) => [`${folder}/${name}`, code]),
  );
}
