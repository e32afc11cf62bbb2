import type { Tool } from "../tool";

export const node: Tool = {
  name: "Node",
  commands: { node: { args: "modules", subcommands: "inspect" } },
  companions: { code: "{name}{ext}.snapshot" },
  // tape, and the TAP reporters of other runners, print the same lines.
  tests: { summary: { line: /^[#ℹ] (?:pass|fail) +\d+$/, ran: /(\d+)$/ } },
};
