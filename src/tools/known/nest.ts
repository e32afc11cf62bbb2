import type { Tool } from "../tool";

const from = { key: "sourceRoot", default: "src" };

export const nest: Tool = {
  name: "Nest",
  packages: "@nestjs/cli",
  commands: { nest: { args: "names", pathFlags: "-c --config -p --path --webpackPath --sourceRoot" } },
  configs: "nest-cli.json .nest-cli.json nest.json",
  settings: [
    { keys: "root sourceRoot tsConfigPath webpackConfigPath configPath swcrcPath" },
    { keys: "entryFile", from },
    { keys: "assets assets.include assets.exclude", from, confined: true },
    { keys: "outDir", holds: "output" },
    { keys: "collection", holds: "name" },
  ],
  places: [{ globs: "main.{ts,js}", from, what: "its entry", unless: "entryFile --entryFile" }],
};
