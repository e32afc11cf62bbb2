import type { Tool } from "../tool";

/** Tools that make a site or a reference from the project's files. */
export const documentation: Tool[] = [
  {
    name: "Docusaurus",
    packages: "@docusaurus/core",
    commands: { docusaurus: { args: "names", pathFlags: "--config", outputFlags: "--out-dir" } },
    configs: "docusaurus.config.*",
    aliases: { "@site": "cwd" },
    settings: [
      { keys: "docs.path blog.path pages.path plugins.path sidebarPath customCss staticDirectories clientModules" },
      {
        keys: "favicon logo.src logo.srcDark themeConfig.image",
        from: { key: "staticDirectories", default: "static" },
      },
      { keys: "routeBasePath tagsBasePath baseUrl to href docId sidebarId label activeBasePath", holds: "name" },
    ],
    publicFolder: "static",
    places: [
      { globs: "docs", what: "its documents", unless: "docs.path" },
      { globs: "blog", what: "its blog", unless: "blog.path" },
      { globs: "src/pages/**/[^_]*.{js,jsx,tsx,md,mdx} !**/_*/**", what: "routes", unless: "pages.path" },
      { globs: "src/theme/**/*.[jt]s?(x)", what: "the parts of its theme", named: true },
      { globs: "static", what: "its public folder", unless: "staticDirectories" },
    ],
  },
  {
    name: "VitePress",
    packages: "vitepress vuepress",
    commands: {
      "vitepress vuepress": { args: "paths", subcommands: "dev build preview serve init", valueFlags: "--base" },
    },
    configs: ".vitepress/config.* .vuepress/config.*",
    from: "cwd",
    settings: [
      { keys: "srcDir" },
      { keys: "outDir cacheDir", holds: "output" },
      { keys: "base text activeMatch assetsDir", holds: "name" },
    ],
  },
  {
    name: "TypeDoc",
    packages: "typedoc",
    commands: {
      typedoc: {
        args: "paths",
        pathFlags: "--options --tsconfig --entryPoints --readme --exclude",
        outputFlags: "--out --json",
        valueFlags: "--theme --plugin",
      },
    },
    configs: "typedoc.json typedoc.config.*",
    manifestKey: "typedocOptions",
    settings: [
      { keys: "entryPoints tsconfig readme exclude customCss projectDocuments" },
      { keys: "out json", holds: "output" },
    ],
  },
  {
    name: "JSDoc",
    packages: "jsdoc",
    commands: { jsdoc: { args: "paths", pathFlags: "-c --configure -R --readme", outputFlags: "-d --destination" } },
    configs: "jsdoc.json",
    from: "cwd",
    settings: [{ keys: "source.include source.exclude opts.readme" }, { keys: "opts.destination", holds: "output" }],
  },
];
