import type { Tool } from "../tool";

import { routesBelow } from "../routes";

const CODE = "{js,jsx,ts,tsx,md,mdx}";
const calledBy = routesBelow(/^(?:src\/)?(?:app|pages)\//);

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
    { globs: `{src/,}app/**/{page,route}.${CODE} {src/,}pages/**/[^_]*.${CODE}`, what: "routes", calledBy },
    {
      globs: `{src/,}app/**/{layout,template,loading,error,global-error,not-found,default,sitemap,robots,manifest}.${CODE}
        {src/,}app/**/{favicon,icon,apple-icon,opengraph-image,twitter-image}.* {src/,}pages/_{app,document,error}.${CODE}`,
      what: "the parts of routes",
    },
    { globs: "{src/,}{middleware,proxy}.{js,ts}", what: "middleware" },
    { globs: "{src/,}{instrumentation,instrumentation-client,mdx-components}.[jt]s?(x)", what: "hooks" },
    { globs: "public", what: "its public folder" },
  ],
};
