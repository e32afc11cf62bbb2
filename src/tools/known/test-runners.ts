import type { Tool } from "../tool";

/** Each version brings its own TypeScript. */
export const tsd: Tool = {
  name: "tsd",
  packages: "tsd",
  commands: { tsd: { pathFlags: "-f --files -t --typings" } },
  manifestKey: "tsd",
  settings: [{ keys: "directory" }],
  syntax: { "string-names": "0.32" },
};

/** Runners of which we know little more than their names. */
export const testRunners: Tool[] = [
  tsd,
  {
    name: "tape",
    packages: "tape",
    commands: { tape: { args: "paths", moduleFlags: "-r --require" } },
    tests: {},
  },
  {
    name: "uvu",
    packages: "uvu",
    commands: { uvu: { args: "paths", moduleFlags: "-r --require", valueFlags: "-i --ignore" } },
    tests: { summary: { line: /^ {2}Total: {5}\d+$/, ran: /(\d+)/ } },
  },
  { name: "borp", packages: "borp", commands: { borp: {} }, tests: {} },
  { name: "lab", packages: "@hapi/lab lab", commands: { lab: {} }, tests: { globs: [["0", "test/**/*.?(c|m)js"]] } },
  {
    name: "QUnit",
    packages: "qunit",
    embeds: true,
    commands: { qunit: { args: "paths", moduleFlags: "--require", valueFlags: "-f -m -r" } },
    tests: { globs: [["0", "test/**/*.?(c|m)js"]] },
  },
  {
    name: "Karma",
    packages: "karma",
    commands: { karma: { args: "paths", subcommands: "start run init stop", valueFlags: "--browsers --reporters" } },
    configs: "karma.conf.*",
    from: { key: "basePath" },
    settings: [
      { keys: "basePath", from: "config" },
      { keys: "files files.pattern exclude" },
      { keys: "frameworks browsers reporters", holds: "name" },
    ],
  },
];
