import type { Tool } from "../tool";

import { NODE_COMMAND } from "./node";

export const babel: Tool = {
  name: "Babel",
  packages: "@babel/core",
  commands: {
    babel: {
      args: "paths",
      pathFlags: "--config-file --ignore --only",
      outputFlags: "-d --out-dir -o --out-file",
      valueFlags: "-x --extensions --plugins --out-file-extension --root-mode",
      compiles: { outDirFlags: "-d --out-dir" },
    },
    "babel-node": NODE_COMMAND,
  },
  configs: "babel.config.* .babelrc*",
  manifestKey: "babel",
  settings: [
    { keys: "ignore only include exclude overrides.test" },
    // These two are module-resolver's.
    { keys: "plugins.root", from: "cwd" },
    { keys: "presets plugins extends alias.*", holds: "module" },
  ],
  syntax: {
    "dynamic-import": "7.8",
    "export-star-as": "7.8",
    "import-meta": "7.10",
    "string-names": "7.14",
    "top-level-await": "7.15",
    "import-attributes": "7.26",
  },
};
