import type { Tool } from "../tool";

export const jasmine: Tool = {
  name: "Jasmine",
  packages: "jasmine",
  commands: { jasmine: { args: "paths" } },
  configs: "jasmine.json",
  tests: {
    keys: "spec_files",
    summary: { line: /^\d+ specs?, \d+ failures?/, ran: /^(\d+)/, skipped: /(\d+) pending/ },
  },
};
