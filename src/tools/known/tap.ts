import type { Tool } from "../tool";

export const tap: Tool = {
  name: "tap",
  packages: "tap",
  commands: { tap: { args: "paths" } },
  configs: ".taprc",
  manifestKey: "tap",
  tests: { keys: "files include", summary: { line: /^# \{ total: \d+.* \}$/, ran: /(?:pass|fail): (\d+)/ } },
};
