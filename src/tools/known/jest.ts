import type { Tool } from "../tool";

export const JEST_CALLS = {
  object: "jest",
  methods: `mock unmock doMock dontMock setMock deepUnmock requireActual requireMock createMockFromModule
    genMockFromModule unstable_mockModule unstable_unmockModule`,
  loader: "require",
  chains: /^(?!require)/,
} as const;

const from = { key: "rootDir", staysAtRoot: true };

export const jest: Tool = {
  name: "Jest",
  packages: "jest",
  commands: {
    jest: {
      args: "paths",
      pathFlags:
        "-c --config --rootDir --roots --projects --testMatch --testPathPattern --testPathPatterns --collectCoverageFrom",
      outputFlags: "--coverageDirectory --outputFile --cacheDirectory",
      moduleFlags: "--setupFiles --setupFilesAfterEnv --globalSetup --globalTeardown --reporters",
      valueFlags:
        "-t -w --testNamePattern --selectProjects --ignoreProjects --coverageReporters --changedSince --shard",
    },
  },
  configs: "jest.config.* jest.*.config.* jest-e2e.json",
  manifestKey: "jest",
  from,
  prefixes: { "<rootDir>": from },
  settings: [
    { keys: "rootDir", from: "config" },
    { keys: "roots", list: "files" },
    { keys: "testMatch collectCoverageFrom", confined: true },
    {
      keys: `testRegex projects modulePaths moduleDirectories testPathIgnorePatterns
        coveragePathIgnorePatterns modulePathIgnorePatterns watchPathIgnorePatterns`,
    },
    { keys: "coverageThreshold.*", keyed: true },
    { keys: "coverageDirectory cacheDirectory", holds: "output" },
    { keys: "setupFiles setupFilesAfterEnv preset moduleNameMapper.*", holds: "module" },
    {
      keys: `globalSetup globalTeardown testEnvironment testSequencer testRunner testResultsProcessor
        snapshotSerializers snapshotResolver resolver runner reporters transform.*`,
      holds: "module",
      required: true,
    },
    { keys: "displayName moduleFileExtensions coverageReporters", holds: "name" },
  ],
  places: [{ globs: "**/__mocks__/**", from, what: "manual mocks", required: true }],
  companions: {
    code: `__snapshots__/{name}{ext}.snap __mocks__/{name}{ext}
      __mocks__/{name}.js __mocks__/{name}.jsx __mocks__/{name}.ts __mocks__/{name}.tsx`,
    assets: "__mocks__/{name}{ext}",
  },
  syntax: { modules: "26", "node-prefix": "27", "json-modules": "28", "import-meta-dirname": "30" },
  tests: {
    globs: [
      ["30", "**/__tests__/**/*.?([mc])[jt]s?(x) **/?(*.)+(spec|test).?([mc])[jt]s?(x)"],
      ["0", "**/__tests__/**/*.[jt]s?(x) **/?(*.)+(spec|test).[jt]s?(x)"],
    ],
    keys: "testMatch testRegex",
    regexKeys: "testRegex",
    from,
    summary: { line: /^Tests: +.*\d+ total$/, ran: /(\d+) (?:passed|failed)/ },
  },
};
