import type { Tool } from "../tool";

export const ava: Tool = {
  name: "AVA",
  packages: "ava",
  commands: { ava: { args: "paths" } },
  configs: "ava.config.*",
  manifestKey: "ava",
  tests: {
    keys: "files",
    summary: { line: /^ {2}\d+ (?:tests? (?:passed|failed)|known failures?)(?: \[[\d:]+\])?$/, ran: /^ +(\d+)/ },
  },
};
