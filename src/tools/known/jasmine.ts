import type { Tool } from "../tool";

const from = { key: "spec_dir" };

export const jasmine: Tool = {
  name: "Jasmine",
  packages: "jasmine jasmine-browser-runner",
  commands: {
    jasmine: {
      args: "paths",
      subcommands: "init examples enumerate help version",
      pathFlags: "--config --helper",
      moduleFlags: "--require",
      valueFlags: "--seed --random --parallel",
    },
  },
  configs: "spec/support/jasmine.* jasmine.json",
  from: "cwd",
  settings: [{ keys: "spec_dir" }, { keys: "spec_files helpers", from }, { keys: "requires", holds: "module" }],
  places: [{ globs: "spec/support/jasmine.*", what: "its settings", unless: "--config" }],
  // Older versions load ES modules through `require`.
  syntax: { "top-level-await": "4" },
  tests: {
    keys: "spec_files",
    from,
    summary: { line: /^\d+ specs?, \d+ failures?/, ran: /^(\d+)/, skipped: /(\d+) pending/ },
  },
};
