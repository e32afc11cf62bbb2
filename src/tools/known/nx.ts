import type { Tool } from "../tool";

const workspace = { holding: "nx.json" };

export const nx: Tool = {
  name: "Nx",
  packages: "nx",
  commands: { nx: { args: "names" } },
  configs: "nx.json project.json workspace.json",
  manifestKey: "nx",
  from: workspace,
  prefixes: { "{workspaceRoot}": workspace, "{projectRoot}": "config" },
  settings: [
    { keys: "$schema", from: "config" },
    {
      keys: `root sourceRoot main browser index tsConfig assets assets.input styles scripts polyfills cwd packageJson
        options.project options.config configFile jestConfig webpackConfig cypressConfig rollupConfig proxyConfig
        entryFile lintFilePatterns fileReplacements.* includePaths additionalEntryPoints`,
    },
    // Without a prefix, these are the names of other lists.
    { keys: "inputs namedInputs.*", holds: "module" },
    { keys: "outputPath outputs reportsDirectory", holds: "output" },
    { keys: "command commands commands.command", holds: "command", from: { key: "cwd" } },
    {
      keys: "executor dependsOn implicitDependencies tags prefix *Target assets.output assets.glob baseHref",
      holds: "name",
    },
  ],
};
