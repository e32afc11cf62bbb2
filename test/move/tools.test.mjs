import assert from "node:assert/strict";
import { test } from "node:test";
import { stdoutOf } from "../support/run.mjs";
import { expectMarked, expectMove } from "./support.mjs";

test("the words of a script, but not the names of commands and scripts", () =>
  expectMarked(
    {
      "package.json": {
        scripts: {
          a: "NODE_ENV=test mocha «test|spec» --require=./«setup|config»/env && npm test && vite build --mode test",
          b: 'concurrently "node «server|app/server»" "eslint \'«test|spec»/**/*.js\' !«test|spec»/x.js"',
          c: "(cd «test|spec» && node x.js ../«|app/»server.js) && «tools/go.sh|./go.sh» > «test|spec»/out.txt",
          d: "rimraf build && playwright test && echo test && node «|scripts/»build",
          e: "unknown --from test",
          f: "pnpm exec mocha «test|spec» && yarn eslint «test|spec» && yarn test && git add «test|spec»",
        },
      },
      "test/x.js": "",
      "setup/env.js": "",
      "server.js": "",
      "build.js": "",
      "tools/go.sh": "",
      "tools/stays.sh": "",
    },
    {
      test: "spec",
      "setup/env.js": "config/env.js",
      "server.js": "app/server.js",
      "tools/go.sh": "go.sh",
      "build.js": "scripts/build.js",
    },
    { warnings: ["not-followed package.json:7:24"] },
  ));

test("a script's path gets quotes where it needs them", () =>
  expectMarked(
    { "package.json": '{ "scripts": { "a": "node «a.js|\\"my lib/a.js\\"» \\"«|my lib/»a.js\\"" } }', "a.js": "" },
    { "a.js": "my lib/a.js" },
  ));

test("strings in configs of any language, but not words that only look like paths", () =>
  expectMarked(
    {
      "package.json": { ava: { files: ["«node|server»/**/*.test.js"] }, keywords: ["node"] },
      "vitest.config.ts": `export default defineConfig(({ mode }) => ({
        test: { environment: "node", dir: '«node|server»', setupFiles: ["./«node|server»/up"], coverage: { exclude: [\`!«node|server»/*.md\`] } },
        build: { outDir: mode === "node" ? "«node|server»/out" : "x", lib: { entry: { "node/up": resolve("«node|server»", "up.js") } } },
        output: { filename: "node/up.js" }, webServer: { command: "node «node|server»/up.js" },
      }));`,
      "jest.config.json": { rootDir: "pkg", setupFiles: ["<rootDir>/«a|deep/a».js"], testRegex: ".*\\.js$" },
      "config/webpack.prod.js": `module.exports = { entry: "./«node|server»/up.js", target: "node" };`,
      ".mocharc.yml": "# kept\nspec: «node|server»/*.js\nrequire:\n  - '«node|server»/up'\nui: node\n",
      ".nycrc": '{ "include": ["«node|server»"] }',
      "angular.json": { projects: { node: { root: "", sourceRoot: "«node|server»", main: "«node|server»/up.js" } } },
      "node/up.js": "",
      "pkg/a.js": "",
    },
    { node: "server", "pkg/a.js": "pkg/deep/a.js" },
  ));

test("neither the program's own settings nor a fixture's config is taken for the project's", () =>
  expectMarked(
    {
      "src/app.config.js": "export default { exclude: 'lib', files: ['**/*.js'] };",
      "test/fixtures/one/eslint.config.js": "export default [{ ignores: ['lib'] }];",
      "lib/a.js": "",
      "src/b.js": "",
    },
    { lib: "core", "src/b.js": "src/b.cjs" },
  ));

test("a config that moves by itself is reported, since its tool may not read from its folder", () =>
  expectMarked(
    {
      "other.config.js": `export default { entry: "./src/a.js", out: path.join(__dirname, "«|../»dist") };`,
      "src/a.js": "",
    },
    { "other.config.js": "conf/other.config.js" },
    { warnings: ["not-followed conf/other.config.js:1:25", "expected-path conf/other.config.js"] },
  ));

test("what tools find by its place is reported, unless something names the new one", () =>
  expectMarked(
    {
      "package.json": { scripts: { test: "jest -c «|conf/»jest.config.js" } },
      "jest.config.js": "",
      "vite.config.js": "",
      ".babelrc": "{}",
      "public/a.png": "",
    },
    {
      "jest.config.js": "conf/jest.config.js",
      "vite.config.js": "vite.config.ts",
      ".babelrc": "conf/.babelrc",
      public: "art",
    },
    { warnings: ["expected-path conf/jest.config.js", "expected-path conf/.babelrc", "expected-path art"] },
  ));

test("paths built from the file's folder still open their files", async () => {
  const { cwd } = await expectMarked(
    {
      "views/a.txt": "1",
      "src/main.cjs": `const fs = require("fs"), path = require("path"), url = require("url"), { join } = path;
        const top = path.resolve(__dirname, "«..|../..»"), at = (name) => join(top, name), name = "a";
        console.log([
          join(__dirname, «"..", "views"|"..", "..", "ui", "pages"», "a.txt"),
          path.resolve(__dirname, '«../views|../../ui/pages»', name + ".txt"),
          __dirname + "/«../views|../../ui/pages»/a.txt",
          \`\${__dirname}/«../views|../../ui/pages»/\${name}.txt\`,
          require("node:path").join(path.dirname(__dirname), "«views|../ui/pages»/a.txt"),
          join(top, "«views|ui/pages»/a.txt"),
          at("«views|ui/pages»/a.txt"),
          new URL("«../views|../../ui/pages»/a.txt", url.pathToFileURL(__filename)),
        ].map((file) => fs.readFileSync(file)).join(""));`,
      "src/other.mjs": `import fs from "node:fs"; import { dirname, join } from "node:path"; import { fileURLToPath } from "node:url";
        const __dirname = dirname(fileURLToPath(import.meta.url));
        console.log(fs.readFileSync(join(__dirname, "../«views|ui/pages»/a.txt")) + fs.readFileSync(join(import.meta.dirname, "../«views|ui/pages»/a.txt")));`,
    },
    { views: "ui/pages", "src/main.cjs": "src/cli/main.cjs" },
  );
  assert.equal(stdoutOf(cwd, "src/cli/main.cjs"), "11111111\n");
  assert.equal(stdoutOf(cwd, "src/other.mjs"), "11\n");
});

test("what cannot be told of a built path is reported", () =>
  expectMarked(
    {
      "a.js": "serve(__dirname);\n// respecify-ignore\njoin(__dirname, 'b.js');",
      "b.js": "read(path.join(__dirname, 'views', name));\n{ const __dirname = tmp(); join(__dirname, 'a'); }",
      "views/x.html": "",
      "views/y.html": "",
    },
    { "a.js": "lib/a.js", "views/x.html": "x.html" },
    { warnings: ["not-followed lib/a.js:1:7", "not-followed lib/a.js:3:17", "computed-specifier b.js:1:27"] },
  ));

test("a path that a bundle builds may start from the bundle's folder", () =>
  expectMarked(
    {
      "package.json": { scripts: { build: "tsup" } },
      "src/a.js": "join(__dirname, '../package.json');",
      "src/a.test.js": "join(__dirname, '«|../»../package.json');",
    },
    { "src/a.js": "src/x/a.js", "src/a.test.js": "src/x/a.test.js" },
    { warnings: ["not-followed src/x/a.js:1:17"] },
  ));

test("every form of import.meta.glob, and Tailwind's sources", () =>
  expectMarked(
    {
      "jsconfig.json": { compilerOptions: { paths: { "~/*": ["./src/*"] } } },
      "src/list.ts": `import.meta.glob<T>(["./«old|new»/*.js", '!./«old|new»/b.js', "!**/x.js"], { eager: true });
        import.meta.glob("~/«old|new»/**/*.js"); import.meta.glob(\`/src/«old|new»/{a,b}.js\`);
        import.meta.glob("./*.js", { base: "./«old|new»" }); require.context("./«old|new»", true);`,
      "src/old/a.js": "",
      "src/old/b.js": "",
      "site.css": `@import "tailwindcss" source("./src/«old|new»"); @source not "src/«old|new»/b.js"; @source inline("old");`,
    },
    { "src/old": "src/new" },
  ));

test("a file is reported that leaves a single star of `include`, or goes where npm does not pack it", () =>
  expectMarked(
    {
      "package.json": { name: "lib", version: "1.0.0" },
      ".npmignore": "src/tools/\n",
      "tsconfig.json": { include: ["src/*"] },
      "src/a.ts": "",
      "src/b.ts": "",
    },
    { "src/b.ts": "src/tools/b.ts" },
    { warnings: ["left-list tsconfig.json:2", "left-list .npmignore"] },
  ));

test("a file that leaves a list or a glob is reported once for each", () =>
  expectMarked(
    {
      "package.json": { files: ["src", "!«src|out»/private.ts"], scripts: { t: "mocha src/*.ts" } },
      "tsconfig.json": { include: ["src"] },
      "src/a.ts": "import.meta.glob('./*.ts');",
      "src/b.ts": "",
      "src/c.ts": "",
      "src/private.ts": "",
      "vitest.config.js": "export default { test: { include: ['src/*.ts', 'out/*.ts'] } };",
    },
    { "src/b.ts": "out/b.ts", "src/c.ts": "out/c.ts", "src/private.ts": "out/private.ts" },
    {
      warnings: [
        "left-list package.json:7",
        "left-list src/a.ts:1:18",
        "left-list tsconfig.json:2",
        "left-list package.json:2",
      ],
    },
  ));

test("Angular's templates and styles, and stubbing libraries", () =>
  expectMarked(
    {
      "a.component.ts": `@Component({ templateUrl: '«./|../»a.html', styleUrl: "«|../»a.css", styleUrls: ["«./|../»a.css"] }) class A {}`,
      "a.html": "",
      "a.css": "",
      "lib/valve.js": "require('«.|..»/pipe');",
      "lib/pipe.js": "",
      "t.js": `const load = require("proxyquire").noCallThru(), stubs = { "«.|..»/pipe": 1, fs: 2 };
        load("./lib/«|x/»valve", stubs); load.load("./lib/«|x/»valve", { '«.|..»/pipe': 1 }); require("rewire")("./lib/«|x/»valve");`,
      "t.mjs": `import esmock from "esmock"; await esmock("./lib/pipe.js", { "./lib/«|x/»valve.js": {} }); t.mock.module("./lib/«|x/»valve.js");`,
    },
    { "a.component.ts": "ui/a.component.ts", "lib/valve.js": "lib/x/valve.js" },
  ));

for (const [name, config] of Object.entries({
  "vite.config.ts": `export default { resolve: { alias: { "@p": fileURLToPath(new URL("./src/«parts|bits»", import.meta.url)) } } };`,
  "vite.config.js": `export default { resolve: { alias: [{ find: /^@p\\//, replacement: "/src/«parts|bits»/" }] } };`,
  "config/webpack.base.js": `const r = (p) => path.resolve(__dirname, "..", p); config.resolve.alias["@p"] = r("src/«parts|bits»");`,
  "chain.config.js": `module.exports = { chainWebpack(c) { c.resolve.alias.set("@p", path.resolve("src/«parts|bits»")); } };`,
  "package.json": { jest: { moduleNameMapper: { "^@p/(.*)$": "<rootDir>/src/«parts|bits»/$1" } } },
  "babel.config.json": { plugins: [["module-resolver", { alias: { "^@p/(.+)": "./src/«parts|bits»/\\1" } }]] },
  ".babelrc": { plugins: [["module-resolver", { alias: { "@p": "./src/«parts|bits»" } }]] },
})) {
  test(`an alias in ${name}`, () =>
    expectMarked(
      {
        [name]: config,
        "src/parts/a.js": "",
        "src/parts/b.js": "",
        "src/parts/c.js": "",
        "src/main.js": "import '@p/«|x/»a'; import '@p/b.js?raw'; import '«@p|.»/c';",
      },
      { "src/parts/a.js": "src/bits/x/a.js", "src/parts/c.js": "src/c.js", "src/parts": "src/bits" },
    ));
}

test("folders that tools search, and a mock that is no alias for the rest", () =>
  expectMarked(
    {
      "package.json": { dependencies: { axios: "1" } },
      "jest.config.js": `module.exports = { modulePaths: ["<rootDir>/src"], moduleNameMapper: { "^axios$": "<rootDir>/src/«|x/»fake.js" } };`,
      "src/fake.js": "",
      "src/ui/a.js": "",
      "src/ui/b.js": "import 'axios'; import 'ui/«a|c»';",
    },
    { "src/fake.js": "src/x/fake.js", "src/ui/a.js": "src/ui/c.js" },
  ));

test("an unknown alias is reported, and a declared dependency is not", () =>
  expectMarked(
    {
      "package.json": { devDependencies: { kit: "1", "@co/utils": "1" } },
      "utils.js": "",
      "main.js": "import 'kit/utils'; import '@co/utils';\nimport '@parts/utils';",
    },
    { "utils.js": "lib/utils.js" },
    { warnings: ["unknown-alias main.js:2:8"] },
  ));

test("generated types stay beside their route, and other root folders are seen through", () =>
  expectMarked(
    {
      "tsconfig.json": { compilerOptions: { rootDirs: ["src", "extra"] } },
      "extra/a/words.ts": "",
      "src/a/home.ts": "import './$types'; import './+types/«home|start»'; import '«.|../a»/words';",
      "src/a/stays.ts": "",
    },
    { "src/a/home.ts": "src/b/start.ts" },
  ));

test("companions go with their file", async () => {
  const names = [
    "a.test.js",
    "__snapshots__/a.test.js.snap",
    "b.ts",
    "__mocks__/b.js",
    "c.css",
    "c.css.d.ts",
    "d.sql",
    "d.d.sql.ts",
  ];
  const renamed = (name) => `to/${name.replace(/\b([a-d])(?=\.)/, "$1$1")}`;
  const files = Object.fromEntries(names.map((name) => [name, ""]));
  const renames = ["a.test.js", "b.ts", "c.css", "d.sql"].map((name) => [name, renamed(name)]);
  const changed = Object.fromEntries(
    names.flatMap((name) => [
      [name, null],
      [renamed(name), ""],
    ]),
  );
  await expectMove(files, renames, changed);
  await expectMove(
    { "b.ts": "", "__mocks__/b.js": "mine", "to/__mocks__/b.js": "another" },
    { "b.ts": "to/" },
    { "b.ts": null, "to/b.ts": "" },
    { warnings: ["companion-left __mocks__/b.js"] },
  );
});

test("a folder that a build tool reads by default is reported, unless its config names the new one", async () => {
  const files = {
    "package.json": { scripts: { build: "unbuild" } },
    "src/index.ts": "",
    "test/a.ts": "import '../«src|source»/index';",
  };
  await expectMarked(files, { src: "source" }, { warnings: ["expected-path source"] });
  const config = "export default { entries: ['./«src|source»/index.ts'] };";
  await expectMarked({ ...files, "build.config.ts": config }, { src: "source" });
});

test("a bundle whose path the config spells out is not doubted", () =>
  expectMarked(
    {
      "package.json": { main: "dist/index.js", types: "dist/index.d.ts", scripts: { build: "rollup -c" } },
      "rollup.config.js": "export default { input: 'src/«index|main».ts', output: { file: './dist/index.js' } };",
      "src/index.ts": "",
    },
    { "src/index.ts": "src/main.ts" },
    { warnings: ["stale-output package.json:3"] },
  ));
