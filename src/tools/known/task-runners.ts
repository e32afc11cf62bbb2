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
    name: "gulp",
    packages: "gulp",
    commands: { gulp: { args: "names", pathFlags: "-f --gulpfile --cwd" } },
    configs: "gulpfile.* Gulpfile.*",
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
    from: { key: "cwd" },
    settings: [
      { keys: "cwd loadTasks", from: "config" },
      { keys: "src files" },
      { keys: "dest", holds: "output", from: "config" },
      { keys: "tasks registerTask", holds: "name" },
    ],
  },
];
