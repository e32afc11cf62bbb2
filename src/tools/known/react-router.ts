import type { Tool } from "../tool";
import { routesBelow } from "../routes";

const from = { key: "appDirectory", default: "app" };
const CODE = "[jt]s?(x)";

export const reactRouter: Tool = {
  name: "React Router",
  packages: "@react-router/dev @remix-run/dev",
  commands: {
    "react-router remix": { args: "names", pathFlags: "-c --config" },
    "react-router-serve remix-serve": { args: "paths" },
  },
  configs: "react-router.config.* remix.config.*",
  sharedConfigs: "app/routes.*",
  settings: [
    { keys: "appDirectory" },
    // The helpers of routes.ts take files from the app's folder, in which it lies. `route` takes a URL first.
    { keys: "route index layout", holds: "file" },
    { keys: "buildDirectory", holds: "output" },
    { keys: "basename prerender prefix", holds: "name" },
  ],
  publicFolder: "public",
  places: [{ globs: `{root,routes,entry.client,entry.server}.${CODE}`, from, what: "the app" }],
  generatedTypes: "./+types/{name}",
};

const urlOf = routesBelow(/^routes\//);

export const fileRoutes: Tool = {
  name: "React Router's file routes",
  packages: "@react-router/fs-routes @remix-run/dev remix-flat-routes react-router-auto-routes",
  sharedConfigs: "react-router.config.* remix.config.*",
  places: [
    {
      globs: "routes/**/*.{js,jsx,ts,tsx,md,mdx}",
      from,
      what: "routes",
      optional: true,
      // A dot parts a name as a slash does, `_auth` is a layout, and `$id` is a parameter.
      calledBy: (file) =>
        urlOf(
          file
            .replace(/[_+]?(?:\.(?=.*\.)|\/)/g, "/")
            .replace(/\/_[^/.]*/g, "/()")
            .replaceAll("$", "["),
        ),
    },
  ],
};
