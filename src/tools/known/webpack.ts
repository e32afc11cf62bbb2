import type { Tool } from "../tool";

export const webpack: Tool = {
  name: "webpack",
  packages: "webpack",
  embeds: true,
  commands: {
    "webpack webpack-cli webpack-dev-server rspack": {
      args: "paths",
      subcommands: "build bundle serve watch",
      pathFlags: "-c --config --entry --context --static --content-base",
      outputFlags: "-o --output-path",
      valueFlags:
        "-t -d --devtool --open --host --port --output-filename --output-public-path --output-library --stats",
    },
  },
  configs: "webpack.*.* rspack.*.*",
  from: { key: "context" },
  settings: [
    { keys: "context devServer.static static.directory contentBase watchFiles", from: "cwd" },
    { keys: "template favicon patterns.from resolve.modules" },
    { keys: "output.path", holds: "output" },
    {
      keys: "entry.*.dependOn patterns.to externals externals.* library outputPath chunks proxy.context",
      holds: "name",
    },
    { keys: "entry entry.* entry.*.import alias.* loader use", holds: "module" },
  ],
  places: [{ globs: "src/index.js", what: "its entry", unless: "entry --entry --config -c" }],
  syntax: {
    "import-meta": "5",
    "export-star-as": "5",
    "node-prefix": "5",
    "top-level-await": "5.83",
    "string-names": "5.82",
    "import-attributes": "5.83",
  },
  bundles: true,
};
