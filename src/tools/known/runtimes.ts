import type { Tool } from "../tool";

import { node, NODE_COMMAND } from "./node";

/** Programs that run a module in Node's place. */
export const runtimes: Tool[] = [
  {
    name: "tsx",
    packages: "tsx",
    commands: {
      tsx: {
        ...NODE_COMMAND,
        subcommands: "watch",
        pathFlags: `${NODE_COMMAND.pathFlags} --tsconfig --include --exclude --ignore`,
      },
    },
    tests: { ...node.tests, summary: undefined },
  },
  {
    name: "ts-node",
    packages: "ts-node ts-node-dev",
    commands: {
      "ts-node ts-node-esm ts-node-dev tsnd": {
        ...NODE_COMMAND,
        pathFlags: "-P --project --cwd --watch --ignore-watch",
      },
    },
  },
  {
    name: "nodemon",
    packages: "nodemon",
    commands: {
      nodemon: {
        ...NODE_COMMAND,
        pathFlags: "-w --watch -i --ignore --config --cwd",
        valueFlags: "-e --ext -x --exec -d --delay -s --signal",
      },
    },
    configs: "nodemon.json",
    launchFiles: "nodemon.json",
    manifestKey: "nodemonConfig",
    from: "cwd",
    settings: [
      { keys: "watch", list: "files" },
      { keys: "ignore script" },
      { keys: "exec events.*", holds: "command" },
      { keys: "ext", holds: "name" },
    ],
  },
  {
    name: "PM2",
    packages: "pm2",
    launchFiles: "ecosystem.config.*",
    commands: { "pm2 pm2-runtime": { args: "names" } },
    configs: "ecosystem.config.*",
    from: { key: "cwd" },
    settings: [
      { keys: "cwd", from: "cwd" },
      { keys: "script watch ignore_watch" },
      { keys: "out_file error_file", holds: "output" },
    ],
  },
  { name: "jiti", packages: "jiti", commands: { jiti: NODE_COMMAND } },
  { name: "esno", packages: "esno", commands: { esno: NODE_COMMAND } },
  { name: "node-dev", packages: "node-dev", commands: { "node-dev": NODE_COMMAND } },
  {
    name: "Deno",
    commands: {
      deno: {
        args: "paths",
        subcommands: "run test bench check lint fmt compile serve",
        pathFlags: "-c --config",
        valueFlags: "task add install --filter",
      },
    },
    configs: "deno.json deno.jsonc jsr.json",
    settings: [
      { keys: "include exclude workspace exports exports.* importMap" },
      { keys: "tasks.*", holds: "command" },
    ],
  },
];
