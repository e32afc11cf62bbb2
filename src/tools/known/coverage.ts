import type { Tool } from "../tool";

const command = {
  args: "command",
  subcommands: "report check-coverage instrument merge",
  pathFlags: "-n --include -x --exclude --src --nycrc-path",
  outputFlags: "--report-dir --reports-dir --temp-dir --temp-directory",
} as const;

const settings: Tool["settings"] = [
  { keys: "include src", list: "files" },
  { keys: "exclude" },
  { keys: "report-dir reports-dir temp-dir temp-directory", holds: "output" },
  { keys: "require", holds: "module" },
  { keys: "reporter extension", holds: "name" },
];

export const coverage: Tool[] = [
  {
    name: "nyc",
    packages: "nyc",
    commands: { nyc: command },
    configs: ".nycrc* nyc.config.*",
    manifestKey: "nyc",
    from: "cwd",
    settings,
    syntax: { modules: false },
  },
  {
    name: "c8",
    packages: "c8",
    commands: { c8: command },
    configs: ".c8rc*",
    manifestKey: "c8",
    from: "cwd",
    settings,
  },
  { name: "istanbul", packages: "istanbul", commands: { istanbul: {} }, syntax: { modules: false } },
];
