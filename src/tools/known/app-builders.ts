import type { Tool } from "../tool";

const publicFolder = { globs: "public", what: "its public folder" };

/** Older tools that build an app from files in fixed places. */
export const appBuilders: Tool[] = [
  {
    name: "Create React App",
    packages: "react-scripts",
    commands: { "react-scripts": { args: "names" } },
    publicFolder: "public",
    places: [
      { globs: "src/{index,setupTests,setupProxy}.[jt]s?(x) public/index.html", what: "its entry" },
      publicFolder,
    ],
  },
  {
    name: "Vue CLI",
    packages: "@vue/cli-service",
    commands: { "vue-cli-service": { args: "paths", subcommands: "serve build lint inspect", outputFlags: "--dest" } },
    configs: "vue.config.*",
    aliases: { "@": { default: "src" } },
    settings: [
      { keys: "pages.* pages.*.entry pages.*.template" },
      { keys: "outputDir", holds: "output" },
      { keys: "assetsDir indexPath", holds: "name" },
    ],
    publicFolder: "public",
    places: [{ globs: "src/main.{js,ts}", what: "its entry", unless: "pages entry" }, publicFolder],
  },
  {
    name: "Gatsby",
    packages: "gatsby",
    commands: { gatsby: { args: "names" } },
    configs: "gatsby-config.*",
    settings: [{ keys: "options.path options.icon" }, { keys: "pathPrefix", holds: "name" }],
    publicFolder: "static",
    places: [
      { globs: "src/pages/**/*.[jt]s?(x)", what: "routes" },
      { globs: "gatsby-{node,browser,ssr}.*", what: "hooks" },
    ],
  },
];
