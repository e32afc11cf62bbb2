import type { Tool } from "../tool";

import { routesBelow } from "../routes";

const CODE = "{js,jsx,ts,tsx,md,mdx}";
/** All that it finds by place, but for `public`, lies beside the routes. */
const from = { default: "app/.. pages/.. src/app/.. src/pages/.. ." };
const calledBy = routesBelow(/^(?:app|pages)\//);

export const next: Tool = {
  name: "Next.js",
  packages: "next",
  commands: {
    next: {
      args: "paths",
      subcommands: "dev build start lint export info telemetry typegen",
      pathFlags: "-d --dir --file",
      valueFlags: "-p -H",
    },
  },
  configs: "next.config.*",
  settings: [
    { keys: "cacheHandler loaderFile eslint.dirs tsconfigPath sassOptions.includePaths outputFileTracingIncludes.*" },
    { keys: "distDir", holds: "output" },
    {
      keys: `source destination basePath assetPrefix pathname images.path transpilePackages serverExternalPackages
        optimizePackageImports pageExtensions`,
      holds: "name",
    },
  ],
  publicFolder: "public",
  places: [
    { globs: `app/**/{page,route}.${CODE} pages/**/[^_]*.${CODE}`, from, what: "routes", calledBy },
    {
      globs: `app/**/{layout,template,loading,error,global-error,not-found,default}.${CODE}
        app/**/{forbidden,unauthorized,sitemap,robots,manifest}.${CODE}
        app/**/{favicon,icon,apple-icon,opengraph-image,twitter-image}.* pages/_{app,document,error}.${CODE}`,
      from,
      what: "the parts of routes",
    },
    { globs: "{middleware,proxy}.{js,ts}", from, what: "middleware" },
    { globs: "{instrumentation,instrumentation-client,mdx-components}.[jt]s?(x)", from, what: "hooks" },
    { globs: "public", what: "its public folder" },
  ],
};
