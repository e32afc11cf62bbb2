import type { Tool } from "../tool";

/** It takes the place of `workspaces` in package.json. */
export const WORKSPACE_FILE = "pnpm-workspace.yaml";

const command = { args: "names", starts: "exec dlx x", pathFlags: "-C --prefix --cwd --dir" } as const;

export const packageManagers: Tool[] = [
  { name: "npm", commands: { npm: command, npx: { args: "command" } }, generates: "npm-shrinkwrap.json" },
  { name: "Yarn", commands: { yarn: command }, generates: ".yarn/** .pnp.*" },
  { name: "Bun", bundles: "build", commands: { bun: command, bunx: { args: "command" } }, generates: "*.lockb" },
  {
    name: "pnpm",
    commands: { pnpm: command, pnpx: { args: "command" } },
    configs: WORKSPACE_FILE,
    settings: [{ keys: "packages", list: "packages" }],
  },
];
