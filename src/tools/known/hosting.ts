import type { Tool } from "../tool";

import { routesBelow } from "../routes";

const FUNCTION = "?(c|m)[jt]s";
const functions = { key: "functions.directory build.functions", default: "netlify/functions" };

/** Tools that deploy or wrap a site. */
export const hosting: Tool[] = [
  {
    name: "Wrangler",
    packages: "wrangler",
    commands: { wrangler: { args: "names", pathFlags: "-c --config --file --assets deploy dev" } },
    configs: "wrangler.json wrangler.jsonc wrangler.toml",
    settings: [
      { keys: "main assets.directory site.bucket migrations_dir tsconfig base_dir" },
      { keys: "pages_build_output_dir", holds: "output" },
      { keys: "route routes routes.pattern run_worker_first", holds: "name" },
    ],
  },
  {
    name: "Vercel",
    packages: "vercel",
    commands: { vercel: { args: "names" } },
    configs: "vercel.json",
    settings: [
      { keys: "builds.src includeFiles excludeFiles" },
      { keys: "functions.*", keyed: true },
      { keys: "outputDirectory", holds: "output" },
      { keys: "source destination routes.src crons.path", holds: "name" },
    ],
    places: [{ globs: `api/**/[^_]*.${FUNCTION}`, what: "functions", unless: "builds", calledBy: routesBelow(/^/) }],
  },
  {
    name: "Netlify",
    packages: "netlify-cli @netlify/functions",
    commands: { netlify: { args: "names", pathFlags: "-d --dir -f --functions" } },
    configs: "netlify.toml",
    from: { key: "build.base" },
    settings: [
      { keys: "build.base", from: "config" },
      { keys: "build.functions functions.directory build.edge_functions included_files" },
      { keys: "build.publish", holds: "output" },
      { keys: "redirects.* headers.for edge_functions.path", holds: "name" },
    ],
    places: [
      { globs: `*.${FUNCTION} */index.${FUNCTION}`, from: functions, what: "functions", named: true },
      {
        globs: `netlify/edge-functions/*.${FUNCTION}`,
        what: "edge functions",
        unless: "build.edge_functions",
        named: true,
      },
    ],
  },
  {
    name: "Firebase",
    packages: "firebase-tools",
    commands: { firebase: { args: "names" } },
    configs: "firebase.json",
    settings: [
      { keys: "hosting.public functions.source rules indexes" },
      { keys: "rewrites.* redirects.* headers.source", holds: "name" },
    ],
  },
  {
    name: "AWS CDK",
    packages: "aws-cdk",
    commands: { cdk: { args: "names" } },
    configs: "cdk.json",
    settings: [
      { keys: "app build", holds: "command" },
      { keys: "watch.include watch.exclude" },
      { keys: "context.*", holds: "name", keyed: true },
    ],
  },
  { name: "New Relic", packages: "newrelic", configs: "newrelic.*", requiresConfig: true },
  {
    name: "Capacitor",
    packages: "@capacitor/cli",
    commands: { "cap capacitor": { args: "names" } },
    configs: "capacitor.config.*",
    settings: [{ keys: "webDir android.path ios.path" }, { keys: "appId appName", holds: "name" }],
    places: [
      { globs: "android", what: "the Android project", unless: "android.path" },
      { globs: "ios", what: "the iOS project", unless: "ios.path" },
    ],
  },
];
