import type { Tool } from "../tool";

export const sam: Tool = {
  name: "AWS SAM",
  commands: { sam: { args: "names", pathFlags: "-t --template --template-file -e --event" } },
  configs: "samconfig.*",
  sharedConfigs: "template.yaml template.yml",
  settings: [
    { keys: "CodeUri ContentUri DefinitionUri DockerContext" },
    { keys: "Handler", holds: "handler", from: { key: "CodeUri" } },
    { keys: "EntryPoints", from: { key: "CodeUri" } },
    { keys: "Properties.Path", holds: "name" },
  ],
};
