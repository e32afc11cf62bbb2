import type { Tool } from "../tool";

export const rollup: Tool = {
  name: "Rollup",
  packages: "rollup",
  commands: {
    "rollup rolldown": {
      args: "paths",
      pathFlags: "-c --config -i --input",
      outputFlags: "-o --file -d --dir",
      valueFlags: "-f -n -e -g -p --external --globals --plugin --exports --configPlugin",
    },
  },
  configs: "rollup.*.* rolldown.config.*",
  from: "cwd",
  settings: [
    { keys: "input input.* preserveModulesRoot include exclude tsconfig targets.src" },
    { keys: "output.file output.dir targets.dest", holds: "output" },
    { keys: "manualChunks.* entries.* entries.replacement", holds: "module" },
    { keys: "globals.* output.paths.*", holds: "name" },
  ],
  syntax: { "string-names": "3.20", "import-attributes": "3.26" },
  bundles: true,
};
