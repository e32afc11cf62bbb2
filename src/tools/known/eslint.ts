import type { PathSetting, Tool } from "../tool";

/** A rule's options mean what its author likes: there, `ignores` may list names. */
export const RULES: PathSetting[] = [
  { keys: "rules.*", holds: "name", keyed: true },
  { keys: "rules.**", holds: "module" },
];

/** The patterns of a config that is given with `--config` start at the working directory. */
const from = { key: "basePath", staysAtRoot: true };

export const eslint: Tool = {
  name: "ESLint",
  packages: "eslint",
  commands: {
    eslint: {
      args: "paths",
      pathFlags: "-c --config --ignore-path --ignore-pattern --rulesdir",
      outputFlags: "-o --output-file --cache-location",
      valueFlags: "-f --ext --rule --plugin --global --fix-type --max-warnings --parser-options",
    },
  },
  configs: "eslint.config.* .eslintrc*",
  manifestKey: "eslintConfig",
  settings: [
    ...RULES,
    { keys: "overrides.files ignorePatterns excludedFiles", from, confined: true, anyDepth: true },
    { keys: "files ignores globalIgnores", from, confined: true },
    { keys: "basePath", from },
    { keys: "parserOptions.project allowDefaultProject", from: { key: "tsconfigRootDir" } },
    { keys: "extends parser", holds: "module" },
    { keys: "plugins processor language", holds: "name" },
  ],
  syntax: {
    "dynamic-import": "6.2",
    "import-meta": "7.2",
    "export-star-as": "7.2",
    "top-level-await": "8",
    "string-names": "8.6",
    "import-attributes": "9.14",
  },
};
