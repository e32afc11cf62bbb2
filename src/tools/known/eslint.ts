import type { Tool } from "../tool";

export const eslint: Tool = {
  name: "ESLint",
  packages: "eslint",
  commands: { eslint: { args: "paths" } },
  configs: "eslint.config.* .eslintrc*",
  manifestKey: "eslintConfig",
  syntax: { "import-attributes": "9.10" },
};
