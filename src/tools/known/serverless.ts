import type { Tool } from "../tool";

export const serverless: Tool = {
  name: "Serverless",
  packages: "serverless",
  commands: { "serverless sls": { args: "names", pathFlags: "-c --config -p --path" } },
  configs: "serverless.yml serverless.yaml serverless.json serverless.js serverless.ts",
  settings: [
    { keys: "handler", holds: "handler" },
    { keys: "package.patterns package.include package.exclude package.artifact layers.*.path" },
    { keys: "plugins", holds: "module" },
    { keys: "service http http.path httpApi httpApi.path", holds: "name" },
  ],
};
