import type { Tool } from "../tool";

/** Task runners, for one package or for many. */
export const taskRunners: Tool[] = [
  {
    name: "Turborepo",
    packages: "turbo",
    commands: { turbo: { args: "names" } },
    configs: "turbo.json",
    settings: [{ keys: "globalDependencies" }, { keys: "dependsOn env globalEnv", holds: "name" }],
  },
  {
    name: "Lerna",
    packages: "lerna",
    commands: { lerna: { args: "names" } },
    configs: "lerna.json",
    settings: [{ keys: "packages", list: "packages" }],
  },
  { name: "Rush", configs: "rush.json", settings: [{ keys: "projectFolder" }, { keys: "packageName", holds: "name" }] },
  {
    name: "Plop",
    packages: "plop",
    configs: "plopfile.* Plopfile.*",
    requiresConfig: true,
    settings: [{ keys: "templateFile templateFiles base" }],
  },
  { name: "Danger", packages: "danger", configs: "dangerfile.* Dangerfile.*", requiresConfig: true },
  {
    name: "gulp",
    packages: "gulp",
    commands: { gulp: { args: "names", pathFlags: "-f --gulpfile --cwd" } },
    configs: "gulpfile.* Gulpfile.*",
    requiresConfig: true,
    settings: [
      { keys: "src gulp.watch" },
      { keys: "dest", holds: "output" },
      { keys: "task series parallel", holds: "name" },
    ],
  },
  {
    name: "Grunt",
    packages: "grunt",
    commands: { grunt: { args: "names", pathFlags: "--gruntfile --base" } },
    configs: "gruntfile.* Gruntfile.*",
    requiresConfig: true,
    from: { key: "cwd" },
    settings: [
      { keys: "cwd loadTasks", from: "config" },
      { keys: "src files" },
      { keys: "dest", holds: "output", from: "config" },
      { keys: "tasks registerTask", holds: "name" },
    ],
  },
];
