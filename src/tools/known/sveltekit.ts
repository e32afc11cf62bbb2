import type { Tool } from "../tool";

import { routesBelow } from "../routes";

const from = { key: "files.routes", default: "src/routes" };

export const sveltekit: Tool = {
  name: "SvelteKit",
  packages: "@sveltejs/kit",
  commands: { "svelte-kit": { args: "names" } },
  sharedConfigs: "svelte.config.* vite.config.*",
  from: "cwd",
  aliases: { $lib: { key: "files.lib", default: "src/lib" } },
  settings: [
    { keys: "files.* files.hooks.* alias.* env.dir" },
    { keys: "outDir", holds: "output" },
    { keys: "kit.appDir sveltekit.appDir paths.base paths.assets prerender.entries", holds: "name" },
  ],
  generates: ".svelte-kit/**",
  publicFolder: "static",
  places: [
    { globs: "**/+{page,server}*.{svelte,js,ts}", from, what: "routes", calledBy: routesBelow(/^/) },
    { globs: "**/+{layout,error}*.{svelte,js,ts}", from, what: "the parts of routes" },
    {
      globs: "src/hooks{,.server,.client}.{js,ts} src/hooks{,.server,.client}/index.{js,ts}",
      what: "hooks",
      unless: "files.hooks",
    },
    {
      globs: "src/{app,error}.html src/service-worker{,/index}.{js,ts}",
      what: "the app",
      unless: "appTemplate serviceWorker",
    },
    { globs: "src/instrumentation.server.{js,ts}", what: "its instrumentation", unless: "files.src" },
    { globs: "src/params{,/*}.{js,ts}", what: "matchers", unless: "files.params", named: true },
    { globs: "static", what: "its public folder", unless: "files.assets" },
  ],
  generatedTypes: "./$types",
};
