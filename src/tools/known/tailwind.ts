import type { Tool } from "../tool";

export const tailwind: Tool = {
  name: "Tailwind CSS",
  packages: "tailwindcss",
  commands: {
    "tailwindcss tailwind": {
      args: "names",
      pathFlags: "-i --input -c --config --content",
      outputFlags: "-o --output",
    },
  },
  configs: "tailwind.config.*",
  from: "cwd",
  settings: [{ keys: "content content.files purge purge.content" }, { keys: "safelist", holds: "name" }],
};
