// Where the patterns of each tool start, and how far they reach.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ESLint } from "eslint";
import { expectMarked } from "../move/support.mjs";

test("ESLint's patterns still match once its config is given with --config", async () => {
  const { cwd } = await expectMarked(
    {
      "package.json": { scripts: { lint: "eslint -c «|conf/»eslint.config.mjs" } },
      "eslint.config.mjs": `export default [{ files: ["«src|lib»/**/*.js"], rules: { "no-var": 2 } }];`,
      "src/a.js": "var a;",
    },
    { "eslint.config.mjs": "conf/eslint.config.mjs", src: "lib" },
  );
  const [result] = await new ESLint({ cwd, overrideConfigFile: "conf/eslint.config.mjs" }).lintFiles("lib/a.js");
  assert.equal(result.messages[0].ruleId, "no-var");
});

test("a pattern that matches at any depth stays, and covers a file that moves deeper", () =>
  expectMarked(
    {
      "package.json": { "lint-staged": { "*.ts": "eslint" } },
      ".prettierrc": { overrides: [{ files: "*.ts" }] },
      "other.config.json": { origins: ["*"] },
      "lib/.eslintrc.json": { ignorePatterns: ["!**/*"], overrides: [{ files: ["*.ts"] }] },
      "lib/a.ts": "",
      "lib/stays.md": "",
      "b.ts": "",
    },
    { "lib/.eslintrc.json": "lib/a/.eslintrc.json", "lib/a.ts": "lib/a/a.ts", "b.ts": "lib/b.ts" },
  ));

test("Playwright matches a bare pattern in every folder", async () => {
  const files = { "playwright.config.ts": `export default { testMatch: "*.spec.ts" };`, "a/b.spec.ts": "test('b');" };
  await expectMarked(files, { "a/b.spec.ts": "c/d/b.spec.ts" });
  await expectMarked(files, { "a/b.spec.ts": "a/b.ts" }, { warnings: ["left-list playwright.config.ts:1:29"] });
});

test("Jest's config asks for rootDir when it leaves package.json, and its paths go on starting there", async () => {
  const files = (config) => ({
    "package.json": { scripts: { test: "jest -c «|conf/»jest.config.js" } },
    "jest.config.js": `module.exports = { ${config} };`,
    "setup.js": "",
  });
  const renames = { "jest.config.js": "conf/jest.config.js", "setup.js": "conf/setup.js" };
  const paths = `testMatch: ["**/*.spec.js"], setupFiles: ["<rootDir>/«|conf/»setup.js"]`;
  const { diagnostics } = await expectMarked(files(paths), renames, { warnings: ["expected-path conf/jest"] });
  assert.equal(diagnostics[0].suggestion, 'Set `rootDir` to "..".');
  await expectMarked(files(`rootDir: "«.|..»", ${paths}`), renames);
});

test("a folder's name in a pattern or in a list of folders is reported", () =>
  expectMarked(
    {
      ".vscode/settings.json": `{ "eslint.workingDirectories": ["a", "e2e"] }`,
      "jest.config.js": `module.exports = { testPathIgnorePatterns: ["/node_modules/", "/e2e/"] };`,
      "e2e/a.js": "",
      "link.js": "`/runs/${id}/e2e`;",
    },
    { e2e: "browser" },
    { warnings: ["stale-path .vscode/settings.json:1:38", "stale-path jest.config.js:1:63"] },
  ));

test("Nest's assets cannot lead out of its sources", () =>
  expectMarked(
    { "nest-cli.json": { compilerOptions: { assets: ["i18n/**/*"] } }, "src/main.ts": "", "src/i18n/en.json": "{}" },
    { "src/i18n": "i18n" },
    { warnings: ["not-followed nest-cli.json"] },
  ));

test("Nx runs a command in the workspace's root", () =>
  expectMarked(
    { "nx.json": {}, "a/project.json": { targets: { x: { command: "node «a|b»/main.js" } } }, "a/main.js": "" },
    { a: "b" },
  ));

test("AVA runs no test among its helpers", () =>
  expectMarked(
    { "package.json": { files: ["lib"], scripts: { test: "ava" } }, "test/a.js": "test('a');" },
    { "test/a.js": "test/helpers/a.js" },
    { warnings: ["left-list test/helpers/a.js"] },
  ));

test("Mocha runs TypeScript only if it is told to", async () => {
  const files = (script) => ({ "package.json": { scripts: { test: script } }, "test/a.js": "it('a');" });
  const renames = { "test/a.js": "test/a.ts" };
  const { diagnostics } = await expectMarked(files("mocha"), renames, { warnings: ["left-list test/a.ts"] });
  assert.match(diagnostics[0].suggestion, /set `extension`/);
  await expectMarked(files("mocha --extension js,ts"), renames);
});

test("Nuxt's settings start in app/ once the sources are there, from version 4 on", async () => {
  const files = (nuxt, start) => ({
    "package.json": { dependencies: { nuxt } },
    "nuxt.config.ts": `export default { css: ["~/«|${start}»assets/a.css"], imports: { dirs: ["«|${start}»stores"] } };`,
    "components/BirdCard.vue": "",
    "components/BirdList.vue": "<template><BirdCard /></template>",
    "components/BirdPage.vue": "<template><BirdCard /><BirdList /></template>",
    "assets/a.css": "",
    "stores/a.ts": "",
  });
  const renames = { components: "app/components", assets: "app/assets", stores: "app/stores" };
  await expectMarked(files("4", ""), renames);
  const { diagnostics } = await expectMarked(files("3", "app/"), renames, { warnings: ["expected-path app/comp"] });
  assert.match(diagnostics[0].message, /The same goes for 2 other uses of its components/);
});

test("Astro names a collection by its folder, unless a loader does", async () => {
  const files = (settings) => ({
    "package.json": { dependencies: { astro: "5" } },
    "src/content/config.ts": `defineCollection({ ${settings} });`,
    "src/content/blog/a.md": "",
  });
  const renames = { "src/content/blog": "src/content/posts" };
  await expectMarked(files(""), renames, { warnings: ["expected-path src/content/posts"] });
  await expectMarked(files(`loader: glob({ base: "src/content/«blog|posts»" })`), renames);
});
