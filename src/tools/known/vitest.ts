import type { Tool } from "../tool";

export const VITEST_CALLS = {
  object: "vi",
  methods: "mock unmock doMock doUnmock importActual importMock",
  loader: "import",
} as const;

const from = { key: "test.dir test.root root" };

export const vitest: Tool = {
  name: "Vitest",
  packages: "vitest",
  commands: {
    vitest: {
      args: "paths",
      subcommands: "run watch dev related bench init list typecheck",
      pathFlags: "-c --config -r --root --dir --exclude --workspace",
      outputFlags: "--outputFile",
      valueFlags: "-t --testNamePattern --project --pool --browser --shard --changed",
    },
  },
  configs: "vitest.config.* vitest.*.config.* vitest.workspace.*",
  sharedConfigs: "vite.config.*",
  from: { key: "test.root root" },
  settings: [
    { keys: "test.root", from: "cwd" },
    {
      keys: "test.dir test.setupFiles test.globalSetup test.projects test.workspace coverage.include coverage.exclude typecheck.tsconfig",
    },
    { keys: "test.include test.exclude test.includeSource typecheck.include benchmark.include", from },
    { keys: "coverage.reportsDirectory test.outputFile", holds: "output" },
    { keys: "test.environment test.reporters test.snapshotSerializers", holds: "module" },
    { keys: "test.name deps.inline deps.external coverage.reporter", holds: "name" },
  ],
  tests: {
    globs: [["0", "**/*.{test,spec}.?(c|m)[jt]s?(x)"]],
    keys: "test.include test.projects test.workspace",
    from,
    summary: { line: /^ +Tests {2}(?:\d.*\(\d+\)|no tests)$/, ran: /(\d+) (?:passed|failed|expected fail)/ },
  },
};
