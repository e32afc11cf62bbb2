import type { Tool } from "../tool";

export const tap: Tool = {
  name: "tap",
  packages: "tap",
  commands: {
    tap: {
      args: "paths",
      subcommands: "run report repl replay plugin config build list",
      pathFlags: "--before --after --coverage-map --include --exclude",
      valueFlags: "-R -j -t -g --jobs --timeout --node-arg --test-arg --coverage-report",
    },
  },
  configs: ".taprc",
  manifestKey: "tap",
  settings: [{ keys: "files include exclude before after coverage-map serial" }],
  tests: {
    globs: [
      [
        "0",
        `**/{test,tests,__test__,__tests__}/**/*.?(c|m)[jt]s?(x) **/*.{test,tests,spec}.?(c|m)[jt]s?(x)
          **/{test,tests}.?(c|m)[jt]s?(x)`,
      ],
    ],
    keys: "files include",
    inFolder: "**/*.?(c|m)[jt]s?(x)",
    summary: { line: /^# \{ total: \d+.* \}$/, ran: /(?:pass|fail): (\d+)/ },
  },
};
