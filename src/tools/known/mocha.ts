import type { Tool } from "../tool";

export const mocha: Tool = {
  name: "Mocha",
  packages: "mocha",
  commands: { "mocha _mocha": { args: "paths" } },
  configs: ".mocharc*",
  manifestKey: "mocha",
  tests: { keys: "spec", summary: { line: /^ {2}\d+ (?:passing \(\w+\)|failing)$/, ran: /^ +(\d+)/ } },
};
