// A move for each tool in the table. `«old|new»` marks each text that must change; all other text must stay.

const using = (name, more) => ({ "package.json": { devDependencies: { [name]: "*" }, ...more } });
const TEST = "it('a', () => {});";

/** By the tool's name: the files, the renames and the warnings. */
export const MOVES = {
  Jest: [
    {
      "package.json": {
        jest: { rootDir: "src", testRegex: "\\.spec\\.js$", setupFiles: ["<rootDir>/«up|env/up».js"] },
      },
      "src/up.js": "",
      "src/a.spec.js": TEST,
      "src/b.spec.js": TEST,
    },
    { "src/up.js": "src/env/up.js", "src/a.spec.js": "test/a.spec.js", "src/b.spec.js": "src/deep/b.spec.js" },
    ["left-list test/a.spec.js"],
  ],
  Vitest: [
    {
      ...using("vitest"),
      "vite.config.js": `export default { test: { environment: "node", setupFiles: "«node|server»/up", dir: "«node|server»" } };`,
      "node/up.js": "",
      "node/a.test.js": TEST,
    },
    { node: "server" },
  ],
  Mocha: [
    { "package.json": { scripts: { test: "mocha" } }, "test/a.js": TEST, "test/b.js": TEST, "test/help.js": "" },
    { "test/a.js": "test/unit/a.js", "test/b.js": "test/c.js", "test/help.js": "test/lib/help.js" },
    ["left-list test/unit/a.js"],
  ],
  Jasmine: [
    {
      "spec/support/jasmine.json": { spec_dir: "spec", spec_files: ["«unit|small»/*.js"], helpers: ["«up|lib/up».js"] },
      "spec/unit/a.js": TEST,
      "spec/up.js": "",
      "unit/b.js": "",
    },
    { "spec/unit": "spec/small", "spec/up.js": "spec/lib/up.js", unit: "parts" },
  ],
  AVA: [
    { ...using("ava"), "test/a.js": TEST, "test/b.js": TEST },
    { "test/a.js": "checks/a.js", "test/b.js": "src/b.test.js" },
    ["left-list checks/a.js"],
  ],
  tap: [
    { ".taprc": "before: «up|lib/up».js\nfiles:\n  - «test|spec»\n", "up.js": "", "test/a.js": TEST },
    { "up.js": "lib/up.js", test: "spec" },
  ],
  Node: [
    { "package.json": { scripts: { test: "node --test" } }, "test/a.js": TEST, "test/b.js": TEST },
    { "test/a.js": "spec/a.js", "test/b.js": "src/b_test.js" },
    ["left-list spec/a.js"],
  ],
  Playwright: [
    {
      "playwright.config.ts": `export default { testDir: "«e2e|test/e2e»", projects: [{ name: "e2e", dependencies: ["e2e"] }] };`,
      "e2e/a.spec.ts": TEST,
    },
    { e2e: "test/e2e" },
  ],
  Cypress: [
    {
      "cypress.config.js": `export default { fixturesFolder: "«data|test/data»" };`,
      "data/a.json": {},
      "cypress/e2e/a.cy.js": TEST,
    },
    { data: "test/data", "cypress/e2e": "e2e" },
    ["expected-path e2e/a.cy.js"],
  ],
  Karma: [
    {
      "karma.conf.js": `config.set({ basePath: "web", files: ["«lib|src»/*.js"], frameworks: ["lib"] });`,
      "web/lib/a.js": "",
    },
    { "web/lib": "web/src" },
  ],
  nyc: [
    { ".nycrc": { include: ["«lib|src»"], reporter: ["text"] }, "lib/a.js": "", "text/a.js": "" },
    { lib: "src", text: "words" },
  ],
  c8: [{ "package.json": { c8: { exclude: ["«lib|src»/**"] } }, "lib/a.js": "" }, { lib: "src" }],
  ESLint: [
    {
      "eslint.config.js": `export default [globalIgnores(["«gen|src/gen»"]), { files: ["«import|src/import»/**"], rules: { "import/a": [2, { ignores: ["gen"] }] } }];`,
      "gen/a.js": "",
      "import/a.js": "",
    },
    { gen: "src/gen", import: "src/import" },
  ],
  standard: [{ "package.json": { standard: { ignore: ["«lib|src»"] } }, "lib/a.js": "" }, { lib: "src" }],
  Prettier: [{ ".prettierrc": { overrides: [{ files: "«lib|src»/*.js" }] }, "lib/a.js": "" }, { lib: "src" }],
  Biome: [{ "biome.json": { files: { includes: ["**", "!«lib|src»"] } }, "lib/a.js": "" }, { lib: "src" }],
  "lint-staged": [{ ".lintstagedrc": { "«lib|src»/*.js": "node «lib|src»/a" }, "lib/a.js": "" }, { lib: "src" }],
  knip: [
    {
      "knip.json": {
        entry: ["«lib|src»/*.js"],
        workspaces: { "«a|b»": { entry: ["lib/a.js"] } },
        ignoreDependencies: ["lib/a"],
      },
      "lib/a.js": "",
      "a/lib/a.js": "",
    },
    { lib: "src", a: "b" },
  ],
  Babel: [{ ".babelrc": { ignore: ["«lib|src»/old"], presets: ["lib"] }, "lib/old/a.js": "" }, { lib: "src" }],
  Vite: [
    {
      "vite.config.js": `export default { root: "web", publicDir: "«art|pictures»", build: { assetsDir: "art" }, optimizeDeps: { include: ["art/a"] } };`,
      "web/art/a.js": "",
      "web/index.html": "",
    },
    { "web/art": "web/pictures", "web/index.html": "web/home.html" },
    ["expected-path web/home.html"],
  ],
  Rollup: [
    {
      "package.json": { scripts: { build: "rollup -c «|config/»rollup.config.js" } },
      "rollup.config.js": `export default { input: { "lib/a": "«lib|src»/a" }, plugins: [], external: ["lib/a"] };`,
      "lib/a.js": "",
    },
    { lib: "src", "rollup.config.js": "config/rollup.config.js" },
  ],
  webpack: [
    {
      "webpack.config.js": `module.exports = { context: __dirname + "/web", entry: "./«a|main».js", output: { publicPath: "a.js" } };`,
      "web/a.js": "",
    },
    { "web/a.js": "web/main.js" },
  ],
  tsup: [
    { "tsup.config.ts": `export default { entry: ["«lib|src»/*.ts"], format: ["lib"] };`, "lib/a.ts": "" },
    { lib: "src" },
  ],
  unbuild: [{ "build.config.ts": `export default { entries: ["«lib|src»/a"] };`, "lib/a.ts": "" }, { lib: "src" }],
  microbundle: [{ ...using("microbundle"), "src/index.js": "" }, { src: "lib" }, ["expected-path lib/index.js"]],
  Storybook: [
    {
      ".storybook/main.js": `export default { stories: ["../«ui|src/ui»/*.stories.js"], staticDirs: [{ from: "../«art|src/art»", to: "art" }] };`,
      ".storybook/preview.js": "",
      "ui/a.stories.js": "",
      "art/a.png": "",
    },
    { ui: "src/ui", art: "src/art", ".storybook/preview.js": ".storybook/look.js" },
    ["expected-path .storybook/look.js"],
  ],
  "Next.js": [
    {
      ...using("next"),
      "middleware.ts": "",
      "pages/about.tsx": "",
      "app/shop/[id]/page.tsx": "",
      "app/shop/page.tsx": "",
      "app/page.tsx": 'const links = ["/about", "/shop", `/shop/${id}`];',
    },
    {
      "middleware.ts": "lib/middleware.ts",
      "pages/about.tsx": "app/(info)/about/page.tsx",
      "app/shop/[id]": "app/item/[id]",
    },
    ["expected-path lib/middleware.ts", "expected-path app/page.tsx:1:36"],
  ],
  Nuxt: [
    {
      "nuxt.config.ts": `export default defineNuxtConfig({ css: ["~/«assets|styles»/a.css"] });`,
      "app/assets/a.css": "",
      "app/app.vue": `<script setup>import "~/«data|store»/a"; import "~~/«data|base»/b";</script>\n<template><BirdCard /><Nest /></template>`,
      "app/data/a.ts": "",
      "data/b.ts": "",
      "app/components/bird/Card.vue": "",
      "app/components/Nest.vue": "",
      "app/composables/useA.ts": "",
      "app/composables/useB.ts": "",
    },
    {
      "app/assets": "app/styles",
      "app/data": "app/store",
      data: "base",
      "app/components/bird": "app/components/finch",
      "app/components/Nest.vue": "app/components/nest/index.vue",
      "app/composables/useA.ts": "app/composables/deep/useA.ts",
      "app/composables/useB.ts": "app/utils/useB.ts",
    },
    ["expected-path app/composables/deep/useA.ts", "expected-path app/app.vue:2:11"],
  ],
  SvelteKit: [
    {
      ...using("@sveltejs/kit"),
      "jsconfig.json": { extends: "./.svelte-kit/tsconfig.json" },
      "src/routes/+page.svelte": `<script>import "$lib/«a|deep/a»";</script><a href="/rooms">Rooms</a>`,
      "src/routes/rooms/+page.svelte": "",
      "src/lib/a.js": "",
      "src/hooks.server.js": "",
    },
    {
      "src/routes/rooms": "src/routes/(guest)/rooms",
      "src/lib/a.js": "src/lib/deep/a.js",
      "src/hooks.server.js": "src/lib/hooks.js",
    },
    ["expected-path src/lib/hooks.js"],
  ],
  Astro: [
    {
      "astro.config.mjs": "export default {};",
      "src/content.config.ts": `defineCollection({ loader: glob({ pattern: "*.md", base: "src/«data|posts»" }) });`,
      "src/data/a.md": "",
      "src/pages/a.astro": "",
      "src/pages/_parts/B.astro": "",
    },
    { "src/pages/a.astro": "src/views/a.astro", "src/pages/_parts": "src/parts", "src/data": "src/posts" },
    ["expected-path src/views/a.astro"],
  ],
  "React Router": [
    {
      ...using("@react-router/dev"),
      "app/routes.ts": `export default [index("«shop|store»/home.tsx"), route("shop", "«shop|store»/list.tsx")];`,
      "app/shop/home.tsx": "",
      "app/shop/list.tsx": "",
      "app/root.tsx": "",
    },
    { "app/shop": "app/store", "app/root.tsx": "app/shell.tsx" },
    ["expected-path app/shell.tsx"],
  ],
  "React Router's file routes": [
    {
      ...using("@react-router/fs-routes"),
      "app/routes/_index.tsx": 'const links = ["/login", "/shop/list"];',
      "app/routes/login.tsx": "",
      "app/routes/shop.list.tsx": "",
    },
    { "app/routes/login.tsx": "app/routes/_auth.login/route.tsx", "app/routes/shop.list.tsx": "app/routes/list.tsx" },
    ["expected-path app/routes/_index.tsx:1:27"],
  ],
  Angular: [
    {
      "angular.json": {
        projects: {
          a: {
            root: "«a|apps/a»",
            prefix: "a",
            architect: { build: { options: { assets: [{ input: "«a|apps/a»/art", output: "a/art" }] } } },
          },
        },
      },
      "a/art/b.png": "",
    },
    { a: "apps/a" },
  ],
  Nest: [
    {
      "nest-cli.json": { compilerOptions: { assets: ["«|art/»mail/*", { include: "«|art/»mail/**" }] } },
      "src/mail/a.hbs": "",
      "src/main.ts": "",
    },
    { "src/mail": "src/art/mail", "src/main.ts": "src/server.ts" },
    ["expected-path src/server.ts"],
  ],
  Nx: [
    {
      "nx.json": {},
      "libs/a/project.json": {
        $schema: "../../«|../»node_modules/nx/schemas/project-schema.json",
        sourceRoot: "libs/«|geo/»a/src",
        targets: { build: { inputs: ["libs", "{projectRoot}/src/**", "{workspaceRoot}/libs/«|geo/»a/src/**"] } },
      },
      "libs/a/src/index.ts": "",
      "libs/a/jest.config.js": `module.exports = { coverageDirectory: "../../«|../»coverage/a" };`,
    },
    { "libs/a": "libs/geo/a" },
  ],
  tshy: [
    { "package.json": { tshy: { exports: { ".": "./src/«a|b».ts" } } }, "src/a.ts": "" },
    { "src/a.ts": "src/b.ts" },
  ],
  zshy: [
    { "package.json": { zshy: { exports: { ".": "./src/«a|b».ts" } } }, "src/a.ts": "" },
    { "src/a.ts": "src/b.ts" },
  ],
  Turborepo: [
    { "turbo.json": { globalDependencies: ["«lib|src»/**"], tasks: { a: { dependsOn: ["lib"] } } }, "lib/a.js": "" },
    { lib: "src" },
  ],
  Lerna: [{ "lerna.json": { packages: ["«libs|parts»/*"] }, "libs/a/package.json": {} }, { libs: "parts" }],
  Rush: [
    { "rush.json": { projects: [{ packageName: "a", projectFolder: "«a|libs/a»" }] }, "a/b.js": "" },
    { a: "libs/a" },
  ],
  Plop: [{ "plopfile.js": `export const action = { templateFiles: "«lib|src»/*" };`, "lib/a.hbs": "" }, { lib: "src" }],
  Danger: [{ "dangerfile.js": "" }, { "dangerfile.js": "ci/dangerfile.js" }, ["expected-path ci/dangerfile.js"]],
  "New Relic": [{ "newrelic.js": "" }, { "newrelic.js": "agent.js" }, ["expected-path agent.js"]],
  gulp: [{ "gulpfile.js": `gulp.task("lib", () => gulp.src("«lib|src»/*.js"));`, "lib/a.js": "" }, { lib: "src" }],
  Grunt: [
    { "Gruntfile.js": `grunt.initConfig({ copy: { cwd: "web", src: ["«lib|src»/**"] } });`, "web/lib/a.js": "" },
    { "web/lib": "web/src" },
  ],
  "React Native": [
    { ...using("react-native"), "index.js": "" },
    { "index.js": "src/index.js" },
    ["expected-path src/index.js"],
  ],
  Expo: [
    { ...using("expo"), "app.json": { expo: { slug: "art", icon: "«art|pictures»/a.png" } }, "art/a.png": "" },
    { art: "pictures" },
  ],
  "Expo Router": [{ ...using("expo-router"), "app/a.tsx": "" }, { app: "screens" }, ["expected-path screens/a.tsx"]],
  Electron: [
    { "src/main.js": `this.window.loadFile("«|src/»index.html");`, "index.html": "" },
    { "index.html": "src/index.html" },
  ],
  "electron-builder": [
    {
      "electron-builder.yml": "files:\n  - «lib|src»\nextraResources:\n  - from: «lib|src»\n    to: lib\n",
      "lib/a.js": "",
    },
    { lib: "src" },
  ],
  "Electron Forge": [
    {
      "forge.config.js": `export default { plugins: [{ config: { build: [{ entry: "«lib|src»/a" }] } }] };`,
      "lib/a.js": "",
    },
    { lib: "src" },
  ],
  "electron-vite": [
    { ...using("electron-vite"), "src/preload/index.ts": "" },
    { "src/preload": "src/bridge" },
    ["expected-path src/bridge/index.ts"],
  ],
  Serverless: [
    {
      "serverless.yml":
        "functions:\n  a:\n    handler: «jobs|src»/a.run\n    events:\n      - http:\n          path: jobs/a\n",
      "jobs/a.js": "",
    },
    { jobs: "src" },
  ],
  "AWS SAM": [
    {
      "template.yaml": [
        "Globals:",
        "  Function:",
        "    CodeUri: src/",
        "Resources:",
        "  A:",
        "    Properties:",
        "      Role: !Ref R",
        "      Handler: «|jobs/»a.run",
        "  B:",
        "    Properties:",
        "      CodeUri: «b|jobs/b»",
        "      Handler: a.run",
        "",
      ].join("\n"),
      "src/a.js": "",
      "b/a.js": "",
    },
    { "src/a.js": "src/jobs/a.js", b: "jobs/b" },
  ],
  "AWS CDK": [
    { "cdk.json": { app: "npx ts-node --prefer-ts-exts bin/«a|app».ts" }, "bin/a.ts": "" },
    { "bin/a.ts": "bin/app.ts" },
  ],
  Wrangler: [
    {
      "wrangler.toml": `main = "«src|worker»/a.ts" # the entry\nassets = { directory = '«art|web»' }\n[[routes]]\npattern = "art/*"\n`,
      "src/a.ts": "",
      "art/a.png": "",
    },
    { src: "worker", art: "web" },
  ],
  Vercel: [
    {
      "vercel.json": { functions: { "«lib|src»/*.js": {} }, rewrites: [{ source: "lib/a.js" }] },
      "lib/a.js": "",
      "api/b.js": "",
    },
    { lib: "src", api: "jobs" },
    ["expected-path jobs/b.js"],
  ],
  Netlify: [
    {
      "netlify.toml": `[functions]\ndirectory = "jobs"\nincluded_files = [\n  "«lib|src»/**",\n]\n`,
      "lib/a.js": "",
      "jobs/a.js": "",
    },
    { lib: "src", "jobs/a.js": "jobs/b.js" },
    ["expected-path jobs/b.js"],
  ],
  Firebase: [
    { "firebase.json": { hosting: { public: "«web|site»", rewrites: [{ source: "web/**" }] } }, "web/a.html": "" },
    { web: "site" },
  ],
  Capacitor: [
    { "capacitor.config.json": { webDir: "«web|site»", appName: "web" }, "web/a.html": "", "android/a.txt": "" },
    { web: "site", android: "apps/android" },
    ["expected-path apps/android"],
  ],
  Prisma: [
    { ...using("prisma", { prisma: { seed: "node «db|src/db»/seed" } }), "db/seed.js": "", "prisma/schema.prisma": "" },
    { db: "src/db", prisma: "src/prisma" },
    ["expected-path src/prisma/schema.prisma"],
  ],
  Knex: [
    {
      "knexfile.js": `module.exports = { migrations: { directory: "«steps|db/steps»" } };`,
      "steps/1.js": "",
      "seeds/a.js": "",
    },
    { steps: "db/steps", seeds: "db/seeds" },
    ["expected-path db/seeds/a.js"],
  ],
  Sequelize: [
    {
      ".sequelizerc": `module.exports = { "migrations-path": path.resolve("«db|sql»", "steps") };`,
      "db/steps/1.js": "",
    },
    { "db/steps/1.js": "sql/steps/1.cjs", db: "sql" },
    ["expected-path sql/steps/1.cjs"],
  ],
  TypeORM: [
    {
      "src/data-source.ts": `export default new DataSource({ entities: ["src/«entity|tables»/*.ts"] });`,
      "src/entity/a.ts": "",
    },
    { "src/entity": "src/tables" },
  ],
  Drizzle: [
    { "drizzle.config.ts": `export default { schema: "«db|src/db»/*", out: "«db|src/db»/out" };`, "db/a.ts": "" },
    { db: "src/db" },
  ],
  "migrate-mongo": [
    { "migrate-mongo-config.js": `module.exports = { migrationsDir: "«steps|db»" };`, "steps/1.js": "" },
    { steps: "db" },
  ],
  "node-pg-migrate": [
    { ...using("node-pg-migrate"), "migrations/1.js": "" },
    { migrations: "db" },
    ["expected-path db/1.js"],
  ],
  "db-migrate": [{ ...using("db-migrate"), "migrations/1.js": "" }, { migrations: "db" }, ["expected-path db/1.js"]],
  "Tailwind CSS": [
    { "tailwind.config.js": `export default { content: ["ui/**/*.jsx"] };`, "ui/a.jsx": "", "ui/b.jsx": "" },
    { "ui/a.jsx": "parts/a.jsx" },
    ["left-list tailwind.config.js"],
  ],
  Docusaurus: [
    {
      "docusaurus.config.js": `export default { favicon: "«img|art»/a.ico", presets: [["classic", { docs: { path: "«guide|manual»", routeBasePath: "guide" } }]] };`,
      "guide/a.md": "",
      "static/img/a.ico": "",
      "src/pages/a.js": `import "@site/src/«parts|ui»/b";`,
      "src/parts/b.js": "",
    },
    { guide: "manual", "static/img": "static/art", "src/parts": "src/ui" },
  ],
  VitePress: [
    { ".vitepress/config.js": `export default { srcDir: "«guide|manual»", base: "guide/" };`, "guide/a.md": "" },
    { guide: "manual" },
  ],
  TypeDoc: [{ "typedoc.json": { entryPoints: ["«lib|src»"] }, "lib/a.ts": "" }, { lib: "src" }],
  JSDoc: [{ "jsdoc.json": { source: { include: ["«lib|src»"] } }, "lib/a.js": "" }, { lib: "src" }],
  "Create React App": [
    { ...using("react-scripts"), "src/index.js": "" },
    { "src/index.js": "src/main.js" },
    ["expected-path src/main.js"],
  ],
  "Vue CLI": [
    { ...using("@vue/cli-service"), "src/main.js": `import "@/«a|ui/a»";`, "src/a.js": "" },
    { "src/a.js": "src/ui/a.js" },
  ],
  Gatsby: [
    { ...using("gatsby"), "gatsby-node.js": "" },
    { "gatsby-node.js": "src/node.js" },
    ["expected-path src/node.js"],
  ],
  nodemon: [
    { "nodemon.json": { watch: ["«lib|src»"], ext: "lib", exec: "node «lib|src»/a" }, "lib/a.js": "" },
    { lib: "src" },
  ],
  PM2: [
    { "ecosystem.config.js": `module.exports = { apps: [{ cwd: "web", script: "«a|b».js" }] };`, "web/a.js": "" },
    { "web/a.js": "web/b.js" },
  ],
  Deno: [{ "deno.json": { tasks: { a: "node «lib|src»/a" }, exclude: ["«lib|src»"] }, "lib/a.js": "" }, { lib: "src" }],
  pnpm: [{ "pnpm-workspace.yaml": "packages:\n  - «libs|parts»/*\n", "libs/a/package.json": {} }, { libs: "parts" }],
};

/** By the tool's name: a script, in a project whose `lib` becomes `src`, and whose `build` and `db` move too. */
export const SCRIPTS = {
  Shell: "cross-env A=lib rimraf «lib|src» && git add «lib|src» && echo lib",
  npm: "npm run lib --prefix «lib|src» && npx eslint «lib|src»",
  Yarn: "yarn lib && yarn eslint «lib|src»",
  Bun: "bun run lib && bunx eslint «lib|src»",
  Prisma: "prisma db seed --schema «lib|src»",
  Capacitor: "cap sync lib",
  Wrangler: "wrangler lib",
  tsx: "tsx watch «lib|src»/a",
  "ts-node": "ts-node -P «lib|src» «lib|src»/a",
  jiti: "jiti «lib|src»/a",
  esno: "esno «lib|src»/a",
  "node-dev": "node-dev «lib|src»/a",
  Electron: "electron «lib|src»/a",
  tape: "tape -r «lib|src»/a «lib|src»",
  uvu: "uvu «lib|src» -i db",
  tsd: "tsd --files «lib|src»/a.js",
  borp: "borp --reporter lib",
  lab: "lab --reporter lib",
  QUnit: "qunit -m lib «lib|src»",
  istanbul: "istanbul --tag lib",
  semistandard: "semistandard «lib|src»",
  XO: "xo «lib|src»",
  JSHint: "jshint «lib|src»",
  Stylelint: "stylelint «lib|src»",
  Oxlint: "oxlint -D lib «lib|src»",
  TSLint: "tslint «lib|src»",
  markdownlint: "markdownlint «lib|src»",
  madge: "madge --extensions lib «lib|src»",
  "dependency-cruiser": "depcruise «lib|src»",
  TypeScript: "tsc --types lib -p «lib|src»",
  esbuild: "esbuild «lib|src»/a --public-path=lib",
  TSDX: "tsdx build --entry «lib|src»",
  bunchee: "bunchee --format lib",
  pkgroll: "pkgroll --src «lib|src»",
  Parcel: "parcel build «lib|src» --public-url lib",
  ncc: "ncc build «lib|src» -e lib",
  Rslib: "rslib build",
  browserify: "browserify -s lib «lib|src»",
  "API Extractor": "api-extractor db -c «lib|src»",
  SWC: "swc «lib|src»",
  Sass: "sass -I «lib|src» --style lib",
};
