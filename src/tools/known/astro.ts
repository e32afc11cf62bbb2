import type { Tool } from "../tool";

import { routesBelow } from "../routes";

const from = { key: "srcDir", default: "src" };

export const astro: Tool = {
  name: "Astro",
  packages: "astro",
  commands: { astro: { args: "names", pathFlags: "--root --config", outputFlags: "--outDir" } },
  configs: "astro.config.*",
  sharedConfigs: "content.config.* content/config.*",
  from: "cwd",
  settings: [
    { keys: "srcDir publicDir loader.base loader.file" },
    { keys: "loader.pattern", from: { key: "loader.base" } },
    { keys: "outDir cacheDir", holds: "output" },
    { keys: "base site build.assets redirects.* slug link autogenerate.directory", holds: "name" },
  ],
  publicFolder: "public",
  places: [
    {
      globs: "pages/**/[^_]*.{astro,md,mdx,html,js,ts} !**/_*/**",
      from,
      what: "routes",
      calledBy: routesBelow(/^pages\//),
    },
    { globs: "middleware{,/index}.{js,ts}", from, what: "middleware" },
    { globs: "content.config.?(m)[jt]s content/config.?(m)[jt]s", from, what: "its collections" },
    // A collection without a loader is named by its folder.
    {
      globs: "content/!(_*|*.*)",
      from,
      what: "collections without a loader",
      named: true,
      unlessFollowed: "sharedConfigs",
    },
    { globs: "actions{,/index}.{js,ts}", from, what: "actions" },
    { globs: "public", what: "its public folder", unless: "publicDir" },
  ],
};
