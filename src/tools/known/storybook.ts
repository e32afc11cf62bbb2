import type { Tool } from "../tool";

export const storybook: Tool = {
  name: "Storybook",
  packages: "storybook",
  commands: {
    "storybook start-storybook build-storybook": {
      args: "names",
      pathFlags: "-c --config-dir",
      outputFlags: "-o --output-dir",
    },
  },
  configs: ".storybook/main.*",
  settings: [
    { keys: "stories stories.directory staticDirs staticDirs.from" },
    { keys: "stories.files", from: { key: "stories.directory" } },
    { keys: "addons framework", holds: "module" },
    { keys: "staticDirs.to titlePrefix", holds: "name" },
  ],
  places: [
    {
      globs: ".storybook/{main,preview,manager}.* .storybook/{preview,manager}-{head,body}.html",
      what: "its settings",
      unless: "-c --config-dir",
    },
  ],
};
