import type { Tool } from "../tool";

import { routesBelow } from "../routes";

/** Since version 4, the sources are in `app` if that has any. */
const from = {
  key: "srcDir",
  default: "app/app.vue/.. app/pages/.. app/components/.. app/layouts/.. .",
  since: { version: "4", unless: "compatibilityVersion" },
};
const CODE = "?(c|m)[jt]s";

/** `components/bird/Card.vue` and `components/bird/BirdCard.vue` are both `<BirdCard>`. */
function tagsOf(file: string): string[] {
  const split = (text: string): string[] => text.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z\d]+/g) ?? [];
  const folders = file.replace(/^components\/(?:global\/|islands\/)?|\.[^/]*$/g, "").split("/");
  const name = split(folders.pop()!.replace(/^index$/i, ""));
  const prefix = folders.flatMap(split);
  const lower = (parts: string[]): string => `${parts.join("-").toLowerCase()}-`;
  const repeated = prefix.findIndex((_, at) => lower(name).startsWith(lower(prefix.slice(at))));
  const parts = [...(repeated === -1 ? prefix : prefix.slice(0, repeated)), ...name];
  const tag = parts.map((part) => part[0]!.toUpperCase() + part.slice(1)).join("");
  // The bare name is for `resolveComponent` and `#components`. A single word would be found everywhere.
  return [`<${tag}`, `<Lazy${tag}`, ...(parts.length > 1 ? [`<${lower(parts).slice(0, -1)}`, tag] : [])];
}

export const nuxt: Tool = {
  name: "Nuxt",
  packages: "nuxt",
  commands: {
    "nuxt nuxi": {
      args: "paths",
      subcommands: "dev build generate preview prepare start typecheck analyze cleanup",
      pathFlags: "--cwd --dotenv",
    },
  },
  configs: "nuxt.config.*",
  aliases: { "~ @": from, "~~ @@": "cwd", "#shared": { default: "shared" } },
  settings: [
    { keys: "srcDir serverDir" },
    { keys: "imports.dirs components components.path components.dirs dir.* i18n.langDir", from },
    { keys: "buildDir", holds: "output" },
    { keys: "css modules plugins extends", holds: "module" },
    { keys: "transpile baseURL buildAssetsDir prerender.routes redirect href", holds: "name" },
  ],
  generates: ".nuxt/**",
  publicFolder: "public",
  places: [
    {
      globs: "components/**/*.{vue,jsx,tsx}",
      from,
      what: "components",
      unless: "components",
      calledBy: tagsOf,
      optional: true,
    },
    { globs: `{composables,utils}/*.${CODE}`, from, what: "auto-imports", extendedBy: "imports.dirs" },
    { globs: `shared/{utils,types}/*.${CODE}`, what: "auto-imports" },
    { globs: "pages/**/*.vue", from, what: "routes", unless: "dir.pages", calledBy: routesBelow(/^pages\//) },
    { globs: "layouts/**/*.vue", from, what: "layouts", unless: "dir.layouts", named: true },
    { globs: `middleware/*.${CODE}`, from, what: "middleware", unless: "dir.middleware", named: true },
    { globs: `plugins/*{,/index}.${CODE}`, from, what: "plugins", unless: "dir.plugins" },
    { globs: `modules/*{,/index}.${CODE}`, what: "modules", unless: "dir.modules", unlessFollowed: "configs" },
    { globs: "app.vue error.vue app.config.{js,ts}", from, what: "the app", named: true },
    {
      globs: `{src/,}server/{api,routes}/**/*.${CODE}`,
      what: "server routes",
      unless: "serverDir",
      calledBy: routesBelow(/^(?:src\/)?server\/(?:routes\/)?/),
    },
    {
      globs: `{src/,}server/{middleware,plugins,utils}/**/*.${CODE}`,
      what: "the parts of its server",
      unless: "serverDir",
    },
    { globs: "{src/,}public", what: "its public folder", unless: "dir.public" },
  ],
};
