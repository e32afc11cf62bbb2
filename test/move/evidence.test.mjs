import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { move } from "babel-plugin-respecify/api";
import { createTree } from "../support/tree.mjs";
import { expectMarked } from "./support.mjs";

const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));

test("an unknown program's word is edited only if it starts with a dot or names a file with its extension", () =>
  expectMarked(
    {
      "package.json": {
        dependencies: { ui: "1" },
        scripts: {
          a: "sow ./«db|src/db» «db|src/db»/seed.js --mode db && sow --with ui/hooks",
          b: "sow db",
          c: "sow --out-dir db/made",
          d: "sow 'db/*.js'",
        },
      },
      ...empty("db/seed.js", "db/made/a.js", "ui/hooks/a.js"),
    },
    { db: "src/db", ui: "src/ui" },
    { warnings: [7, 8, 9].map((line) => `not-followed package.json:${line}`) },
  ));

test("output, and paths that name nothing yet, go with a package.json that moves", async () => {
  const files = {
    "package.json": {
      main: "dist/index.js",
      types: "./dist/index.d.ts",
      files: ["dist", "generated/*.json"],
      scripts: { clean: "rimraf dist coverage && eslint .", go: "node «|../../»tools/go.js" },
    },
    "tsconfig.json": { compilerOptions: { outDir: "dist", baseUrl: "." }, include: ["src"] },
    "tools/go.js": "require('../«|packages/core/»dist/index.js');",
    "src/index.ts": "read(join(__dirname, '..'));",
  };
  const renames = Object.fromEntries(
    ["package.json", "tsconfig.json", "src"].map((name) => [name, `packages/core/${name}`]),
  );
  for (const built of [{}, { "dist/index.js": "", "dist/index.d.ts": "" }]) {
    const { diagnostics } = await expectMarked({ ...files, ...built, ".git/HEAD": "" }, renames, { warnings: [] });
    assert.deepEqual(diagnostics, []);
  }
});

test("an import never comes to lead through the name of the project's folder", async () => {
  const cwd = createTree({
    "quill/package.json": { main: "quill.js" },
    "quill/quill.js": "",
    "quill/extras/print.js": "require('../quill'); require('../extras/../quill.js');",
  });
  const { changes } = await move([["extras/print.js", "print.js"]], { cwd: `${cwd}/quill`, dry: true });
  assert.equal(changes[0].after, "require('./quill'); require('./quill.js');");
});

test("generated types follow their route, whichever file imports them", () =>
  expectMarked(
    {
      "routes/stop.tsx": "import './+types/«stop|halt».ts';",
      "routes/stop.server.ts": "import './+types/«stop|halt»'; import '«..|../..»/+types/root';",
      "routes/left.ts": "import './«+types/stop|line/+types/halt»';",
      "root.tsx": "",
    },
    { "routes/stop.tsx": "routes/line/halt.tsx", "routes/stop.server.ts": "routes/line/stop.server.ts" },
  ));

test("what did not resolve goes to the search for old paths", async () => {
  const { diagnostics } = await expectMarked(
    {
      "libs/maps/a.config.json": { tiles: "libs/maps/tiles" },
      "libs/maps/tiles/a.png": "",
      "functions.txt": "lambdas/resize.run lambdas/resize.html",
      "lambdas/use.js": "resize.run;",
      "lambdas/resize.js": "exports.run = () => 'html';",
      "send.js":
        "join(\n  process.cwd(),\n  'mail',\n  'layouts',\n  name,\n);\njoin(home, 'layouts');\njoin(get('a', { b }), 'mail', 'layouts');",
      "mail/layouts/a.txt": "",
      "Drawer.astro": '<script src="./«slide|client/slide»"></script>',
      "slide.ts": "",
    },
    {
      "libs/maps": "geo/maps",
      "lambdas/resize.js": "fn/resize.js",
      "mail/layouts": "mail/frames",
      "slide.ts": "client/slide.ts",
    },
    {
      warnings: [
        "stale-path functions.txt:1:1",
        "stale-path geo/maps/a.config.json:2",
        "stale-path send.js:3:3",
        "stale-path send.js:8",
      ],
    },
  );
  const advice = diagnostics.map(({ message }) => /is now "(.*)"/.exec(message)[1]);
  assert.deepEqual(advice, ["fn/resize.run", "geo/maps/tiles", "mail/frames", "mail/frames"]);
});

test("a file that leaves a glob which code builds is reported", () =>
  expectMarked(
    { "db/source.js": "load(__dirname + '/**/*.table{.ts,.js}');", ...empty("db/a.table.ts", "db/b.table.ts") },
    { "db/b.table.ts": "loans/b.table.ts" },
    { warnings: ["left-list db/source.js:1"] },
  ));

test("routes, packages and the names of kinds of files are no paths", () =>
  expectMarked(
    {
      "package.json": { name: "quill", dependencies: { ui: "1" } },
      "src/routes/+page.svelte": '<a href="/rooms/attic">Attic</a>',
      "server.js": "app.get('/users/list'); log('quill/file', 'ui/hooks');",
      "notes.md": "Each folder has an index.js. See [file.js](«|lib/»file.js).",
      ...empty("src/routes/rooms/attic/+page.svelte", "users/list.js", "file.js", "index.js", "ui/hooks.js"),
    },
    {
      "src/routes/rooms": "src/routes/(guest)/rooms",
      users: "lib/users",
      "file.js": "lib/file.js",
      "index.js": "lib/index.js",
      ui: "lib/ui",
    },
    { warnings: ["left-package lib/index.js"] },
  ));

test("a submodule is left to git, and its references are mended afterwards", async () => {
  const top = createTree({ "kit/index.js": "", "app/package.json": {}, "app/index.js": "require('./vendor/kit');" });
  const settings = ["user.name=a", "user.email=a@example.com", "protocol.file.allow=always"].flatMap((one) => [
    "-c",
    one,
  ]);
  const git = (folder, line) =>
    execFileSync("git", [...settings, ...line.split(" ")], { cwd: `${top}/${folder}`, stdio: "pipe" });
  for (const line of ["init", "add .", "commit -m one"]) git("kit", line);
  for (const line of ["init", "submodule add ../kit vendor/kit"]) git("app", line);
  const cwd = `${top}/app`;
  await assert.rejects(move([["vendor", "shared"]], { cwd }), { code: "invalid-move", message: /submodule/ });
  git("app", "mv vendor/kit kit");
  const { changes, diagnostics } = await move([["vendor/kit", "kit"]], { cwd, alreadyMoved: true });
  assert.deepEqual([changes.map(({ after }) => after), diagnostics], [["require('./kit');"], []]);
});

test("a package.json that is nested too deep is refused by name", async () => {
  for (const comment of ["", "// c\n"]) {
    const cwd = createTree({
      "package.json": `${comment}{"exports":${"[".repeat(50_000)}${"]".repeat(50_000)}}`,
      "a.js": "",
    });
    await assert.rejects(move([["a.js", "b.js"]], { cwd }), { code: "invalid-json", message: /nested more than/ });
  }
});

test("a link into the repository starts at its root, also in a file that moves", () =>
  expectMarked(
    { "package.json": { repository: "me/kiln" }, "A.md": "https://github.com/me/kiln/blob/main/B.md", "B.md": "" },
    { "A.md": "docs/A.md", "B.md": "docs/B.md" },
    { warnings: ["stale-path docs/A.md:1"] },
  ));

test("a test may leave what is published or measured, and a missing base is named only where it may matter", async () => {
  const files = {
    "package.json": { name: "a", files: ["src"] },
    "tsconfig.json": { extends: "absent/tsconfig.json" },
    "vitest.config.js": "export default { test: { coverage: { include: ['src/**'] } } };",
    ...empty("src/a.test.js", "src/a.js"),
  };
  await expectMarked(files, { "src/a.test.js": "test/a.test.js" });
  const warnings = [
    "missing-tsconfig",
    "unknown-alias src/b.js",
    "left-list vitest.config.js",
    "left-list package.json",
  ];
  await expectMarked({ ...files, "src/b.js": "import '~/a';" }, { "src/a.js": "lib/a.js" }, { warnings });
});

test("a long string that ends like just one path is reported, also without an extension", () =>
  expectMarked(
    {
      "app/a.js": "",
      "app/pages/b.js": "id === 'routes/users/notes'; id === 'users/notes';",
      "app/routes/users/notes.js": "",
    },
    { "app/routes/users": "app/routes/people" },
    { warnings: ["stale-path app/pages/b.js:1:8"] },
  ));

test("a file that leaves a folder which code lists is reported", () =>
  expectMarked(
    {
      "bot.js": "const dir = path.join(__dirname, 'commands'); fs.readdirSync(dir);",
      "models/index.js": "require('fs').readdirSync(__dirname);",
      ...empty("commands/a.js", "commands/b.js", "models/user.js"),
    },
    { "commands/a.js": "a.js", "commands/b.js": "commands/c.js", "models/user.js": "user.js" },
    { warnings: ["left-list bot.js:1", "left-list models/index.js:1"] },
  ));

test("the name of a bundle is not taken for that of its source", () =>
  expectMarked(
    {
      "package.json": { scripts: { build: "webpack" } },
      "src/main.ts": "join(__dirname, 'preload.js');",
      "src/preload.ts": "",
    },
    { "src/preload.ts": "src/preload/index.ts" },
    { warnings: ["not-followed src/main.ts:1"] },
  ));

test("after a folder has joined another, what starts there is left, and paths to its output are reported", () =>
  expectMarked(
    {
      "package.json": { scripts: { a: "cd next && cp a.txt out", b: "docker build -f «|docker/»image-small ." } },
      "host.txt": "publish next/dist\nscript: index.js",
      ...empty("next/a.txt", "docs/b.txt", "image-small", "index.js"),
    },
    { "next/a.txt": "docs/a.txt", "image-small": "docker/image-small", "index.js": "docs/index.js" },
    { warnings: ["not-followed package.json:3", "stale-path host.txt:1", "stale-path host.txt:2"] },
  ));

test("a file whose name only starts alike does not keep a package's output behind", () =>
  expectMarked(
    { "app/package.json": { main: "./main.js" }, "app/main.js.LICENSE.txt": "" },
    { "app/package.json": "release/package.json" },
  ));

test("nothing changes in a package that moves down from the root, part by part", () => {
  const files = {
    "package.json": { scripts: { dev: "vite" } },
    "tsconfig.json": { compilerOptions: { baseUrl: ".", paths: { "@/*": ["./src/*"] } } },
    "index.html": '<script type="module" src="/src/main.ts"></script>',
    ".env.example": "",
    "src/main.ts": 'import "@/types"; import "@lint/types"; read("src/types.ts");',
    "src/types.ts": "",
    "build.js": `const { join } = require("path"), root = join(__dirname, "."), dist = join(root, "dist");
      [join(root, "src/main.ts"), join(dist, "main.js"), join(root, ".env"), (name) => join(__dirname, ".", name)];`,
  };
  const parts = Object.keys(files).map((file) => file.split("/")[0]);
  const renames = Object.fromEntries(parts.map((part) => [part, `apps/web/${part}`]));
  return expectMarked({ ...files, "README.md": "Edit src/main.ts." }, renames);
});

test("an import that its alias no longer reaches does not come to rely on baseUrl", () =>
  expectMarked(
    {
      "tsconfig.json": { compilerOptions: { baseUrl: ".", paths: { "~/*": ["src/*"] } } },
      "src/main.ts": 'import "«~|../lib»/a"; import "«src|lib»/a";',
      "src/a.ts": "",
    },
    { "src/a.ts": "lib/a.ts" },
  ));

test("a setting that leads to nothing outside the project is reported", () =>
  expectMarked(
    { "vitest.config.ts": 'export default { test: { setupFiles: ["../no-such/setup.ts"] } };', "package.json": {} },
    { "vitest.config.ts": "a/vitest.config.ts", "package.json": "a/package.json" },
    { warnings: ["not-followed a/vitest.config.ts"] },
  ));

test("a path that a test makes up is not reported", () =>
  expectMarked(
    { "a.test.js": 'write("packages/made-up/a.js");\nread("packages/real/a.js");', "packages/real/a.js": "" },
    { packages: "libs" },
    { warnings: ["stale-path a.test.js:2"] },
  ));

test("a config's schema is a path", () =>
  expectMarked(
    {
      "a.config.json": { $schema: "./«lib|src»/schema.json" },
      ".changeset/config.json": { $schema: "../lib/schema.json" },
      ".changeset/note.md": "Mend lib/schema.json.",
      "lib/schema.json": "{}",
    },
    { lib: "src" },
    { warnings: ["stale-path .changeset/config.json"] },
  ));

test("a file that moves with its tsconfig stays in it, though the base is a workspace that moves too", () =>
  expectMarked(
    {
      "pnpm-workspace.yaml": "packages: [«libs|parts»/*]",
      "libs/base/package.json": { name: "base" },
      "libs/base/tsconfig.json": { compilerOptions: { allowJs: true } },
      "libs/a/package.json": { name: "a" },
      "libs/a/tsconfig.json": { extends: "base/tsconfig.json" },
      "libs/a/a.js": "",
    },
    { libs: "parts" },
    { warnings: ["install-needed"] },
  ));

test("a config that leaves its package with what it names keeps its paths", () =>
  expectMarked(
    {
      "app/package.json": {},
      "app/tailwind.config.js": 'module.exports = { content: ["./src/*.js"], a: require("path").resolve("src/a.js") };',
      "app/src/a.js": "",
      "doc.mdx": 'import a from "!!raw-loader!./«app/|»src/a.js";\n\nEdit "./src/a.js".',
      "app/.eslintrc.json": { overrides: [{ files: "*.js" }] },
    },
    { "app/tailwind.config.js": "tailwind.config.js", "app/.eslintrc.json": ".eslintrc.json", "app/src": "src" },
    { warnings: ["expected-path tailwind.config.js", "expected-path .eslintrc.json"] },
  ));

test("a package's folder is followed though a file in it gets another name", () =>
  expectMarked(
    { "package.json": { workspaces: ["«a|b»"] }, "a/package.json": { name: "a" }, "a/x.js": "" },
    { "a/package.json": "b/package.json", "a/x.js": "b/y.js" },
    { warnings: ["install-needed"] },
  ));

test("a URL in a component does not mean a file beside it", () =>
  expectMarked(
    { "routes/a.svelte": '<script>fetch("/tags.json")</script>', "routes/tags.json.js": "" },
    { "routes/tags.json.js": "routes/tags.json/+server.js" },
  ));

test("a package's name does not mean the file that imports it", () =>
  expectMarked({ "vue.js": 'import "@head/vue";' }, { "vue.js": "lib/vue.js" }));

test("a file URL that is built from the file's folder is followed", () =>
  expectMarked({ "main.js": "load(`file://${__dirname}/«|ui/»a.html`);", "a.html": "" }, { "a.html": "ui/a.html" }));

test("a bundler's glob stays if all that it matched goes along with its file", () =>
  expectMarked(
    {
      "src/all.js": 'require.context("./", true, /\\.spec\\.js$/); import.meta.glob("./**/*.spec.js");',
      ...empty("src/app/a.spec.js", "src/notes.txt"),
    },
    { "src/all.js": "web/all.js", "src/app": "web/app" },
  ));

test("a file that leaves a context of webpack is reported, if the context took it", () =>
  expectMarked(
    {
      "all.js": [
        'require.context("./ui", true, /\\.story\\.js$/);',
        'require.context("./ui", false);',
        'import.meta.webpackContext("./ui", { recursive: false, regExp: /\\.css$/ });',
        'require.context("./ui", true, /\\.css$/);',
        'require.context("./ui", true, /(/);',
      ].join("\n"),
      ...empty("ui/a.story.js", "ui/b.css", "ui/c.js"),
    },
    { "ui/a.story.js": "stories/a.story.js", "ui/b.css": "ui/css/b.css" },
    { warnings: [1, 2, 3].map((line) => `left-list all.js:${line}`) },
  ));

test("the folder at the start of a joined template is followed, and a file that strays from it is reported", async () => {
  const code = (art) => `join(__dirname, \`${art}/icon-\${name}.png\`);\njoin(__dirname, "${art}/" + name + ".svg");`;
  const art = empty("art/icon-a.png", "art/b.svg");
  await expectMarked({ "a.js": code("«art|static/art»"), ...art }, { art: "static/art" });
  await expectMarked({ "a.js": code("«art|../art»"), ...art }, { "a.js": "src/a.js" });
  const warnings = ["computed-specifier a.js:1"];
  await expectMarked({ "a.js": code("art"), ...art }, { "art/icon-a.png": "icon-a.png" }, { warnings });
});

test("YAML is read even if a bracket closes too far left, and searched if it does not parse", async () => {
  const head = "A:\r\n  Net: !If [B, {\r\n    C: d\r\n  }, e]\r\n";
  const renames = { jobs: "src" };
  await expectMarked({ "template.yml": `${head}  CodeUri: «jobs|src»\r\n`, "jobs/a.js": "" }, renames);
  const warnings = ["stale-path template.yml:2"];
  await expectMarked({ "template.yml": "A: [\nCodeUri: jobs\n", "jobs/a.js": "" }, renames, { warnings });
});

test("a path into packages that are not installed is followed quietly, or else reported", () =>
  expectMarked(
    { "src/a.scss": '@import "«|../»../node_modules/ui/all";\n$fonts: "../node_modules/ui/fonts";' },
    { src: "web/src" },
    { warnings: ["stale-path web/src/a.scss:2"] },
  ));

test("text that starts with an alias is searched, and a comment may call a file by its name", async () => {
  const files = (src) => ({
    "tsconfig.json": { compilerOptions: { paths: { "@/*": [`./${src}/*`] } } },
    ".prettierrc.js": '// See go.js for the order.\nexports.importOrder = ["^@/nav(.*)$"];',
    ...empty("src/nav/a.ts", "src/b.ts", "go.js"),
  });
  const warnings = ["stale-path .prettierrc.js:2"];
  await expectMarked(files("src"), { "src/nav": "src/routes", "go.js": "src/go.js" }, { warnings });
  await expectMarked(files("«src|app»"), { src: "app" });
});

test("a link into the repository is not reported if it was dead before", () =>
  expectMarked(
    {
      "package.json": { name: "quill" },
      "readme.md": ["a", "gone"].map((name) => `https://example.com/o/quill/blob/main/src/${name}.js`).join("\n"),
      "src/a.js": "",
    },
    { src: "lib" },
    { warnings: ["stale-path readme.md:1"] },
  ));

test("a path to a file that turns into TypeScript is edited in a config, and reported in a compiled program", () =>
  expectMarked(
    {
      "main.js": 'open({ preload: join(__dirname, "page.js") });',
      "rollup.config.ts": 'export default { input: join(__dirname, "page.«js|ts»") };',
      "page.js": "",
    },
    { "main.js": "main.ts", "page.js": "page.ts" },
    { warnings: ["not-followed main.ts:1"] },
  ));

test("a router's relative link and the word before a colon are no paths", () =>
  expectMarked(
    {
      "package.json": { scripts: { test: "mocha --compilers js:babel" } },
      "ui/about/a.html": '<a routerLink="../shop">',
      ...empty("js/a.js", "ui/shop/b.html", "ui/c.html"),
    },
    { js: "app/js", "ui/about": "ui/pages/about" },
  ));
