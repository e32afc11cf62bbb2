// The plugin beside real plugins that read specifiers, in both orders.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { createDefaultTransformer } from "babel-plugin-respecify";
import { COMMONJS, compile, createProject, IS_MODERN } from "../support/babel.mjs";
import { stdoutOf } from "../support/run.mjs";
import { createTree, linkInstalled, readFile, writeFiles } from "../support/tree.mjs";
import { build, paths } from "./support.mjs";

const { resolve } = createRequire(import.meta.url);
const MJS = { extension: ".mjs", alias: { "~": "./src" } };

/** Compiles src/main.js to main.mjs beside it with `plugin` before and after ours, and runs it. */
function expectInBothOrders(plugin, source, files, printed, options = MJS) {
  for (const order of [{ before: [plugin] }, { after: [plugin] }]) {
    const dir = createTree({ "package.json": {}, ...files });
    linkInstalled(dir, "lodash", "babel-plugin-macros");
    const { code, warnings } = compile(source, options, { dir, file: "src/main.js", ...order });
    assert.doesNotMatch(warnings.join(), /warning:/);
    writeFiles(dir, { "src/main.mjs": code });
    assert.equal(stdoutOf(dir, "src/main.mjs"), printed);
  }
}

test("babel-plugin-macros expands a macro, also through an alias and under the default transformer", () => {
  const macro = `module.exports = require("babel-plugin-macros").createMacro(({ references, babel }) =>
    references.default.forEach((use) => use.replaceWith(babel.types.numericLiteral(3))));`;
  const source = 'import a from "./three.macro"; import b from "~/three.macro"; console.log(a + b);';
  const plugin = resolve("babel-plugin-macros");
  expectInBothOrders(plugin, source, { "src/three.macro.js": macro }, "6\n");
  const transformer = createDefaultTransformer();
  expectInBothOrders(plugin, source, { "src/three.macro.js": macro }, "6\n", { ...MJS, transformer });
});

test("babel-plugin-lodash knows lodash/fp, and what it adds is completed", () => {
  const source = 'import { map } from "lodash/fp"; console.log(map((n) => n * 2)([1, 2]).join());';
  const plugin = resolve("babel-plugin-lodash");
  expectInBothOrders(plugin, source, {}, "2,4\n");
  const dir = createTree({ "package.json": {} });
  linkInstalled(dir, "lodash");
  assert.match(compile(source, MJS, { dir, after: [plugin] }).code, /^import \w+ from "lodash\/fp\/map\.js";\n[^"]*$/);
});

test("babel-plugin-import splits a library that is named by a deep path", () => {
  const plugin = [resolve("babel-plugin-import"), { libraryName: "kit/ui", libraryDirectory: "parts" }];
  const files = {
    "node_modules/kit/package.json": {},
    "node_modules/kit/ui/index.js": "throw new Error('the whole library');",
    "node_modules/kit/ui/parts/date-field/index.js": "module.exports = () => 'date';",
  };
  expectInBothOrders(plugin, 'import { DateField } from "kit/ui"; console.log(DateField());', files, "date\n");
});

test("babel-plugin-inline-import reads a picture through an alias", () => {
  const plugin = [resolve("babel-plugin-inline-import"), { extensions: [".svg"] }];
  const options = { ...MJS, extension: { ".js": ".mjs", ".svg": ".svg.mjs" } };
  expectInBothOrders(
    plugin,
    'import a from "~/a.svg"; console.log(a);',
    { "src/a.svg": "<svg/>" },
    "<svg/>\n",
    options,
  );
});

test("inline-json-import reads the package's own manifest, and other imports get the way from the output", () => {
  const inline = resolve("babel-plugin-inline-json-import");
  const dir = createProject({
    "package.json": { name: "parent" },
    "app/package.json": { name: "app" },
    "app/jsconfig.json": paths({ "~/*": ["./*"] }),
    "app/shared.cjs": "module.exports = 'shared';",
    "app/src/main.js": `import own from "../package.json"; import again from "~/package.json";
      import shared from "../shared.cjs"; console.log(own.name, again.name, shared);`,
  });
  for (const plugins of [
    ["respecify", inline],
    [inline, "respecify", COMMONJS],
  ]) {
    writeFiles(dir, { "app/babel.config.json": { plugins } });
    const extension = plugins.includes(COMMONJS) ? ".cjs" : ".mjs";
    assert.doesNotMatch(build(`${dir}/app`, "src", "-d", "dist/esm", "--out-file-extension", extension), /warning/);
    assert.equal(stdoutOf(dir, `app/dist/esm/main${extension}`), "app app shared\n");
  }
});

test("other plugins see the result of rules and aliases, and no extension", () => {
  const seen = [];
  const spy = () => ({ visitor: { StringLiteral: ({ node }) => void seen.push(node.value) } });
  const options = { ...MJS, transform: { rules: [{ find: "old", replace: "a" }] } };
  const source = 'import "~/a"; import "./old"; export * from "./b"; import("./a"); log("./a");';
  const { code } = compile(source, options, { files: ["src/a.ts", "src/b/index.ts"], before: [spy] });
  assert.deepEqual(seen, ["./a", "./a", "./b", "./a", "./a"]);
  assert.deepEqual(code.match(/\.\/[^"]*/g), ["./a.mjs", "./a.mjs", "./b/index.mjs", "./a.mjs", "./a"]);
});

test("what another plugin changes is completed, and is not judged", () => {
  const rename = () => ({
    visitor: {
      ImportDeclaration({ node: { source } }) {
        source.value = source.value
          .replace(".sass", ".css")
          .replace(/\/(a|b)$/, "/$1.js")
          .replace("/old", "/a");
      },
    },
  });
  const files = ["src/look.sass", "src/a.ts", "src/b/index.ts", "src/old.ts"];
  const source = 'import "~/look.sass"; import "./a"; import "~/b"; import "~/old";';
  for (const after of [[rename], [rename, COMMONJS]]) {
    const { code, warnings } = compile(source, { ...MJS, extension: ".js", unresolved: "error" }, { files, after });
    assert.deepEqual([code.match(/\.\/[^"]*/g), warnings], [["./look.css", "./a.js", "./b/index.js", "./a.js"], []]);
  }
});

for (const format of ["amd", "umd", "systemjs"]) {
  test(`the lists of ${format} get the final text`, { skip: IS_MODERN }, () => {
    const after = ["dynamic-import", `modules-${format}`].map((name) => resolve(`@babel/plugin-transform-${name}`));
    const source = `import "./a"; export * from "~/b"; ${format === "umd" ? "" : 'import("./a");'}`;
    const settings = { files: ["src/a.js", "src/b/index.js"], after: format === "umd" ? after.slice(1) : after };
    const { code } = compile(source, { ...MJS, extension: ".js" }, settings);
    assert.deepEqual([...new Set(code.match(/\.\/[^"]*/g))], ["./a.js", "./b/index.js"]);
  });
}

test("an ignored import, a function of the user's and generated data keep a text that is also a specifier", () => {
  const data = ({ template }) => ({
    visitor: { Program: (path) => void path.pushContainer("body", template.ast('x = ["./a", "./a".concat(y)];')) },
  });
  const source = `import "./a"; /* respecify-ignore */ import "./b"; require("./b"); (require) => require("./a");`;
  const settings = { files: ["src/a.js", "src/b.js"], after: [data, COMMONJS] };
  const { code } = compile(source, { extension: ".cjs" }, settings);
  assert.deepEqual(code.match(/\.\/[^"]*/g), ["./a.cjs", "./b", "./b.cjs", "./a", "./a", "./a"]);
});

test("a second instance does not resolve a path from the output folder again", () => {
  const dir = createProject({
    "shared.js": "",
    "app/shared.js": "",
    "app/src/main.js": 'import "../shared";',
    "app/babel.config.json": { plugins: ["respecify", ["respecify", {}, "again"], COMMONJS] },
  });
  build(`${dir}/app`, "src", "-d", "dist/cjs");
  assert.match(readFile(dir, "app/dist/cjs/main.js"), /require\("\.\.\/\.\.\/shared\.js"\)/);
});

test("under @babel/cli, the imports that Babel's own transforms add are completed", { skip: IS_MODERN }, () => {
  const dir = createProject(
    {
      "node_modules/draw/package.json": {},
      "node_modules/draw/jsx-runtime/index.js": "exports.jsx = (tag) => tag;",
      "src/main.js": "import 'node:fs'; console.log(<b />);",
      "src/script.js": "console.log(<i />);",
    },
    {
      sourceType: "unambiguous",
      presets: [[resolve("@babel/preset-react"), { runtime: "automatic", importSource: "draw" }]],
    },
  );
  build(dir, "src/main.js", "-d", "esm", "--out-file-extension", ".mjs");
  assert.equal(stdoutOf(dir, "esm/main.mjs"), "b\n");
  build(dir, "src", "-d", "cjs", "--plugins", COMMONJS);
  for (const name of ["main", "script"])
    assert.match(readFile(dir, `cjs/${name}.js`), /"draw\/jsx-runtime\/index\.js"/);
});

test("`lazy` in the CommonJS transform goes by what the author wrote", () => {
  const settings = {
    files: { "node_modules/kit/package.json": {}, "node_modules/kit/a.js": "" },
    after: [[COMMONJS, { lazy: ["kit/a"] }]],
  };
  assert.match(
    compile('import { a } from "kit/a"; a();', { extension: ".js" }, settings).code,
    /function \w+\(\) \{\s+const data = require\("kit\/a\.js"\)/,
  );
});

test("outside the inputs, a macro is found through an alias, and a renamed style sheet from the output", () => {
  const dir = createProject(
    {
      "jsconfig.json": paths({ "~/*": ["./*"] }),
      "tools/one.macro.ts": "",
      "styles/look.sass": "",
      "src/main.js": 'import "~/tools/one.macro"; import "../styles/look.sass";',
      "consume.cjs": `module.exports = () => ({ visitor: { ImportDeclaration(path) {
        const { source } = path.node;
        if (source.value === "../tools/one.macro") path.remove();
        source.value = source.value.replace(".sass", ".css");
      } } });`,
    },
    { plugins: ["./consume.cjs"] },
  );
  assert.doesNotMatch(build(dir, "src", "-d", "dist/es"), /warning/);
  assert.equal(readFile(dir, "dist/es/main.js").trim(), 'import "../../styles/look.css";');
});
