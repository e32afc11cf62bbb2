import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { TOOLS } from "../../dist/esm/tools/table.mjs";
import { expectMarked, expectMove } from "../move/support.mjs";
import { MOVES, SCRIPTS } from "./cases.mjs";
import { PAGE, renderPage } from "./page.mjs";

for (const [name, [files, renames, warnings]] of Object.entries(MOVES))
  test(`move knows ${name}`, () => expectMarked(files, renames, { warnings }));

test("move knows the arguments of each program", () =>
  expectMarked(
    { "package.json": { scripts: SCRIPTS }, "lib/a.js": "", "build/a.js": "", "db/a.js": "" },
    { lib: "src", build: "tools/build", db: "tools/db" },
  ));

test("every tool has a case", () => {
  const names = TOOLS.map(({ name }) => name);
  assert.deepEqual(names.toSorted(), Object.keys({ ...MOVES, ...SCRIPTS }).sort());
});

test("Nuxt 3 does not look into app/, unless its settings say so", async () => {
  const files = { "package.json": { dependencies: { nuxt: "^3" } }, "pages/a.vue": "" };
  await expectMarked(files, { pages: "app/pages" }, { warnings: ["expected-path app/pages/a.vue"] });
  const config = "export default { future: { compatibilityVersion: 4 } };";
  await expectMarked({ ...files, "nuxt.config.ts": config }, { pages: "app/pages" });
});

test("a folder that is given to Mocha is searched as deep as Mocha does", async () => {
  const tests = { "spec/a.js": "it('a');" };
  const renames = { "spec/a.js": "spec/unit/a.js" };
  const withScript = (script) => ({ ...tests, "package.json": { scripts: { test: script } } });
  await expectMarked(withScript("mocha -R dot spec"), renames, { warnings: ["left-list spec/unit/a.js"] });
  await expectMarked(withScript("mocha --recursive spec"), renames);
  await expectMarked(withScript("mocha spec 'spec/unit/*.js'"), renames);
  await expectMarked(
    { ...withScript("mocha"), ".mocharc.cjs": "exports.spec = 'spec'; exports.x = { recursive: true };" },
    renames,
  );
});

test("a word in a script is not taken for a tool", () =>
  expectMarked(
    {
      "package.json": { scripts: { a: "npm publish --tag next && npm run mocha" } },
      "pages/a.js": "",
      "test/a.js": "it('a');",
    },
    { pages: "views", test: "spec" },
  ));

test("a tool that is only a library here, or that this package is a plugin for, has no places", () =>
  expectMarked(
    {
      "package.json": { devDependencies: { webpack: "5", next: "15" }, peerDependencies: { next: "*" } },
      "src/index.js": "",
      "src/middleware.js": "",
    },
    { src: "lib" },
  ));

test("a runner at the top of a workspace does not stand in for a package's own", () =>
  expectMarked(
    {
      "package.json": { devDependencies: { vitest: "3" } },
      "a/package.json": {},
      "a/vitest.config.js": 'export default { test: { dir: "./src" } };',
      "a/src/b.test.js": "it('b');",
      "a/src/b.js": "",
    },
    { "a/src/b.test.js": "a/tests/b.test.js" },
    { warnings: ["left-list a/tests/b.test.js"] },
  ));

test("Nuxt's `imports.dirs` adds to its own folders", () =>
  expectMarked(
    {
      "nuxt.config.ts": 'export default { imports: { dirs: ["stores"] } };',
      "stores/a.ts": "",
      "composables/b.ts": "",
      "composables/c.ts": "",
    },
    { "composables/b.ts": "stores/b.ts", "composables/c.ts": "lib/c.ts" },
    { warnings: ["expected-path lib/c.ts"] },
  ));

test("a component's old name is reported wherever Nuxt supplies it, in its own package", () =>
  expectMarked(
    {
      "web/nuxt.config.ts": "",
      "web/components/bird/Card.vue": "",
      "web/a.ts": 'import { Other, BirdCard } from "#components";',
      "web/b.vue": '<script setup>resolveComponent("BirdCard");</script>',
      "web/c.vue": '<script setup>import BirdCard from "./components/«bird|finch»/Card.vue";</script><BirdCard />',
      "other/d.vue": "<template><BirdCard /></template>",
    },
    { "web/components/bird": "web/components/finch" },
    { warnings: ["expected-path web/a.ts:1:17", "expected-path web/b.vue"] },
  ));

test("what stays behind is reported when a framework's sources move to another folder", async () => {
  const files = { "next.config.js": "", "middleware.ts": "", "app/page.tsx": "" };
  await expectMarked(files, { app: "src/app" }, { warnings: ["expected-path middleware.ts"] });
  await expectMarked(
    files,
    { "middleware.ts": "src/middleware.ts" },
    { warnings: ["expected-path src/middleware.ts"] },
  );
  await expectMarked(files, { app: "src/app", "middleware.ts": "src/middleware.ts" });
});

test("Jasmine's settings must stay in spec/support", () =>
  expectMarked(
    { "spec/support/jasmine.json": { spec_dir: "«spec|test»" }, "spec/a.js": "" },
    { spec: "test" },
    { warnings: ["expected-path test/support/jasmine.json"] },
  ));

test("a handler that leaves the deployed folder is reported", () =>
  expectMarked(
    { "template.yaml": "A:\n  CodeUri: fn\n  Handler: a.run\n", "fn/a.js": "", "fn/b.js": "" },
    { "fn/a.js": "lib/a.js" },
    { warnings: ["not-followed template.yaml:3"] },
  ));

test("an image's other densities go with it only in React Native", async () => {
  const images = { "a.png": "1", "a@2x.png": "2" };
  const moved = { "a.png": null, "art/b.png": "1" };
  await expectMove(images, { "a.png": "art/b.png" }, moved);
  await expectMove(
    { ...images, "package.json": { dependencies: { "react-native": "*" } } },
    { "a.png": "art/b.png" },
    { ...moved, "a@2x.png": null, "art/b@2x.png": "2" },
  );
});

test("docs/tools.md says what the table holds", async () =>
  assert.equal(fs.readFileSync(PAGE, "utf8"), await renderPage(), "Run node test/tools/page.mjs."));

test("the glob of an Angular asset starts at its input", async () => {
  const files = (glob) => ({
    "angular.json": { assets: [{ glob, input: "src" }] },
    "src/icon.ico": "",
    "src/a.ts": "",
  });
  await expectMarked(files("«|art/»icon.ico"), { "src/icon.ico": "src/art/icon.ico" });
  await expectMarked(files("icon.ico"), { "src/icon.ico": "icon.ico" }, { warnings: ["not-followed angular.json"] });
  await expectMarked(files("**/*"), { "src/icon.ico": "icon.ico" }, { warnings: ["left-list angular.json"] });
});

test("the files of electron-builder start at its app", () =>
  expectMarked(
    { "electron-builder.yml": "directories:\n  app: desk\nfiles:\n  - «art|img»\n", "desk/art/a.png": "" },
    { "desk/art": "desk/img" },
  ));

test("SvelteKit's settings may stand in Vite's config", () =>
  expectMarked(
    {
      "package.json": { devDependencies: { "@sveltejs/kit": "3" } },
      "vite.config.js": 'export default { plugins: [sveltekit({ files: { routes: "«pages|views»" } })] };',
      "pages/+page.svelte": "",
    },
    { pages: "views" },
  ));

test("the rarer places of frameworks are known", async () => {
  const places = {
    next: ["app/forbidden.tsx"],
    nuxt: ["modules/a/index.ts", "plugins/a/index.ts"],
    "@sveltejs/kit": ["src/instrumentation.server.ts", "src/params.ts"],
    cypress: ["cypress/integration/a.spec.ts"],
  };
  for (const [name, files] of Object.entries(places))
    for (const file of files)
      await expectMarked(
        { "package.json": { dependencies: { [name]: "*" } }, [file]: "" },
        { [file]: `old/${file}` },
        { warnings: [`expected-path old/${file}`] },
      );
  const config = 'export default { modules: ["./«modules|parts»/a"] };';
  await expectMarked({ "nuxt.config.ts": config, "modules/a.ts": "" }, { modules: "parts" });
});
