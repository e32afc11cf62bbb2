import type { Tool } from "../tool";

export const JEST_CALLS = {
  object: "jest",
  methods: `mock unmock doMock dontMock setMock deepUnmock requireActual requireMock createMockFromModule
    genMockFromModule unstable_mockModule unstable_unmockModule`,
  loader: "require",
  chains: /^(?!require)/,
} as const;

const from = { key: "rootDir" };

export const jest: Tool = {
  name: "Jest",
  packages: "jest",
  commands: { jest: { args: "paths" } },
  configs: "jest.config.* jest-e2e.json",
  manifestKey: "jest",
  settings: [
    { keys: "setupFiles setupFilesAfterEnv", holds: "module", from },
    {
      keys: `globalSetup globalTeardown testEnvironment testSequencer testRunner testResultsProcessor
        snapshotSerializers snapshotResolver resolver runner reporters transform.*`,
      holds: "module",
      from,
      required: true,
    },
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
    summary: { line: /^Tests: +.*\d+ total$/, ran: /(\d+) (?:passed|failed)/ },
  },
};
