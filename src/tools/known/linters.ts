import type { Tool } from "../tool";
import { RULES } from "./eslint";

const paths = { args: "paths", pathFlags: "-c --config --ignore-path --ignore" } as const;

const STANDARD_SYNTAX: Tool["syntax"] = {
  "import-meta": "14",
  "export-star-as": "14",
  "top-level-await": "17",
  "string-names": "17",
  "import-attributes": false,
};

/** Linters and formatters besides ESLint. */
export const linters: Tool[] = [
  {
    name: "standard",
    packages: "standard",
    commands: { standard: { ...paths, valueFlags: "--global --plugin --ext" } },
    manifestKey: "standard",
    settings: [{ keys: "ignore" }],
    syntax: STANDARD_SYNTAX,
  },
  {
    name: "semistandard",
    packages: "semistandard",
    commands: { semistandard: paths },
    manifestKey: "semistandard",
    settings: [{ keys: "ignore" }],
    syntax: STANDARD_SYNTAX,
  },
  {
    name: "XO",
    packages: "xo",
    commands: { xo: paths },
    configs: "xo.config.* .xo-config*",
    manifestKey: "xo",
    settings: [...RULES, { keys: "files ignores" }],
  },
  {
    name: "JSHint",
    packages: "jshint",
    commands: { jshint: paths },
    configs: ".jshintrc",
    syntax: { "top-level-await": false, "string-names": false, "import-attributes": false },
  },
  {
    name: "Prettier",
    packages: "prettier",
    commands: {
      prettier: {
        args: "paths",
        pathFlags: "--config --ignore-path",
        moduleFlags: "--plugin",
        valueFlags: "--log-level --loglevel",
      },
    },
    configs: ".prettierrc* prettier.config.*",
    manifestKey: "prettier",
    settings: [
      { keys: "overrides.files overrides.excludeFiles", anyDepth: true },
      { keys: "tailwindStylesheet tailwindConfig" },
      { keys: "plugins", holds: "module" },
    ],
    syntax: { "string-names": "2.2", "import-attributes": "3" },
  },
  {
    name: "Stylelint",
    packages: "stylelint",
    commands: { stylelint: paths },
    configs: ".stylelintrc* stylelint.config.*",
    manifestKey: "stylelint",
    settings: [
      { keys: "ignoreFiles" },
      { keys: "overrides.files", anyDepth: true },
      { keys: "extends plugins", holds: "module" },
    ],
  },
  {
    name: "Biome",
    packages: "@biomejs/biome",
    commands: {
      biome: {
        args: "paths",
        subcommands: "check lint format ci init migrate",
        pathFlags: "--config-path",
        valueFlags: "--only --skip",
      },
    },
    configs: "biome.json biome.jsonc",
    settings: [...RULES, { keys: "include includes ignore" }],
  },
  {
    name: "Oxlint",
    packages: "oxlint oxfmt",
    commands: { "oxlint oxfmt": { ...paths, valueFlags: "-A -D -W" } },
    configs: ".oxlintrc.json",
    settings: [{ keys: "ignorePatterns overrides.files" }],
  },
  { name: "TSLint", packages: "tslint", commands: { tslint: paths } },
  { name: "markdownlint", packages: "markdownlint-cli", commands: { markdownlint: paths } },
  {
    name: "lint-staged",
    packages: "lint-staged",
    configs: ".lintstagedrc* lint-staged.config.*",
    manifestKey: "lint-staged",
    settings: [{ keys: "*", holds: "command", keyed: true, anyDepth: true }],
  },
  {
    name: "knip",
    packages: "knip",
    configs: "knip.* .knip.json*",
    manifestKey: "knip",
    from: { below: "workspaces" },
    settings: [
      { keys: "entry project ignore" },
      { keys: "workspaces.*", keyed: true, from: "config" },
      { keys: "ignoreDependencies ignoreBinaries", holds: "name" },
    ],
  },
  { name: "madge", packages: "madge", commands: { madge: { args: "paths", valueFlags: "--extensions" } } },
  { name: "dependency-cruiser", packages: "dependency-cruiser", commands: { depcruise: paths } },
];
