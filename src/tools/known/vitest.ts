import type { Tool } from "../tool";

export const VITEST_CALLS = {
  object: "vi",
  methods: "mock unmock doMock doUnmock importActual importMock",
  loader: "import",
} as const;

export const vitest: Tool = {
  name: "Vitest",
  packages: "vitest",
  commands: { vitest: {} },
  configs: "vitest.config.* vitest.workspace.*",
  tests: { summary: { line: /^ +Tests {2}(?:\d.*\(\d+\)|no tests)$/, ran: /(\d+) (?:passed|failed|expected fail)/ } },
};
