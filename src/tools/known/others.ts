import type { Tool } from "../tool";

/** Tools of which we know no more than a line. */
export const others: Tool[] = [
  { name: "tape", packages: "tape", commands: { tape: { args: "paths" } }, tests: {} },
  { name: "uvu", packages: "uvu", commands: { uvu: { args: "paths" } }, tests: {} },
  { name: "borp", packages: "borp", commands: { borp: {} }, tests: {} },
  { name: "lab", packages: "@hapi/lab lab", commands: { lab: {} }, tests: {} },
  { name: "QUnit", packages: "qunit", commands: { qunit: {} }, tests: {} },
];
