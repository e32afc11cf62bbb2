import type { Tool } from "../tool";

export const playwright: Tool = {
  name: "Playwright",
  packages: "@playwright/test",
  commands: {
    playwright: {
      subcommands: "test install show-report codegen",
      pathFlags: "-c --config",
      outputFlags: "--output",
      valueFlags: "-g --project",
    },
  },
  configs: "playwright.config.* playwright.*.config.* playwright-ct.config.*",
  settings: [
    { keys: "testDir snapshotDir tsconfig webServer.cwd globalSetup globalTeardown" },
    { keys: "testMatch testIgnore", from: { key: "testDir" }, confined: true, anyDepth: true },
    { keys: "storageState", from: "cwd" },
    { keys: "outputDir outputFolder outputFile", holds: "output" },
    { keys: "webServer.command", holds: "command" },
    { keys: "reporter", holds: "module" },
    { keys: "dependencies teardown baseURL", holds: "name" },
  ],
  companions: { code: "{name}{ext}-snapshots" },
  tests: {
    globs: [["0", "**/*.{spec,test}.?(c|m)[jt]s?(x)"]],
    keys: "testMatch",
    from: { key: "testDir" },
    summary: { line: /^ {2}\d+ (?:passed \([\w.]+\)|failed|flaky)$/, ran: /^ +(\d+)/ },
  },
};
