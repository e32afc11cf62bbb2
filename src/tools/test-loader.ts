// Jest loads modules itself. It runs ES modules only behind a flag of Node, and its `require` cannot load them.
import { jest } from "./known/jest";

export const TEST_LOADER = {
  tool: jest,
  /** A global in CommonJS, which an ES module has to import from `module`. */
  object: "jest",
  module: "@jest/globals",
  flag: "--experimental-vm-modules",
  /** It sends each file through this package, unless it is told otherwise. */
  compiler: "@babel/core",
  /** Stands in for a version that is neither installed nor stated. What works in it works in later ones. */
  usualVersion: "29",
  /** The methods of `object` that act on its registry of CommonJS modules. */
  registryMethods: /mock$|Modules|require/i,
  /** Babel moves `hoisted` to the top of a CommonJS `.js` file. `inPlace` does the same where it stands. */
  methods: { hoisted: "mock", inPlace: "doMock", unmocked: "requireActual" },
  /** The setting that makes it compile more extensions to ES modules. */
  moduleExtensionsKey: "extensionsToTreatAsEsm",
  /** The settings that choose files for coverage. */
  coverageKeys: "collectCoverageFrom",
  snapshotOf: (name: string): string => `__snapshots__/${name}.snap`,
  manualMockOf: (name: string): string => `__mocks__/${name}`,
  codes: { kept: "jest-require", todo: "todo-jest" },
  remedies: {
    compiled: "Add their extensions to `extensionsToTreatAsEsm` in Jest's settings, and give ts-jest `useESM`.",
    mocks: "Use `jest.unstable_mockModule` and `await import()`.",
    coverage: "Add that extension to `transform` and `collectCoverageFrom`.",
    variable: "On Windows that needs cross-env.",
  },
} as const;

const { flag } = TEST_LOADER;

/** `jest` as the program of a command, after any variables and wrappers. */
const COMMAND =
  /((?:^|[;&|(])\s*(?:(?:cross-env|env|c8|nyc|dotenv(?:\s[^;&|]*?\s--)?|\w+=(?:"[^"]*"|'[^']*'|\S*))\s+)*)(?:(?:npx|yarn|pnpm(?: exec)?)\s+|(?:\.\/)?node_modules\/\.bin\/)?jest(?=$|[\s;&|)])/g;
const THROUGH_NODE = /\bnode(?=\s[^;&|]*\bjest(?:\.js)?(?:$|\s))/g;

/**
 * The script with the flag on each run of Jest, in a form that works in every shell. That form shows in
 * `process.execArgv`, so for code that reads it the flag is `hidden` in a variable. `folderOf` finds a package.
 */
export function withModuleFlag(
  script: string,
  folderOf: (name: string) => string | undefined,
  hidden: boolean,
): string {
  if (script.includes(flag)) return script;
  if (hidden && !script.includes("NODE_OPTIONS") && script.search(COMMAND) >= 0) {
    const variable = `${folderOf("cross-env") ? "cross-env " : ""}NODE_OPTIONS=${flag} `;
    return script.replace(COMMAND, (command) => command.replace(/^[;&|(]?\s*/, (start) => start + variable));
  }
  const program = `${folderOf("jest") ?? "node_modules/jest"}/bin/jest.js`;
  const command = `node ${flag} ${/^[\w./@-]+$/.test(program) ? program : `"${program}"`}`;
  return script.replace(THROUGH_NODE, `node ${flag}`).replace(COMMAND, (_, before: string) => before + command);
}

/** Whether the scripts set the flag in a way that only the shells of Unix read. */
export function needsUnixShell(scripts: string): boolean {
  return new RegExp(`(?<!cross-env )NODE_OPTIONS=${flag}`).test(scripts);
}
