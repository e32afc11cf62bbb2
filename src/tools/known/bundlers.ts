import type { Tool } from "../tool";

const entry = [{ globs: "src/index.*", what: "its entry", unless: "source entry entries -i --entry --input" }];

/** Bundlers and compilers that have no file of their own. */
export const bundlers: Tool[] = [
  {
    name: "tsup",
    packages: "tsup tsdown",
    commands: {
      "tsup tsup-node tsdown": {
        args: "paths",
        pathFlags: "--entry --config --tsconfig --watch --ignore-watch --publicDir --inject",
        outputFlags: "-d --out-dir",
        valueFlags: "--external --loader --onSuccess --global-name",
      },
    },
    configs: "tsup.config.* tsdown.config.*",
    manifestKey: "tsup",
    from: "cwd",
    settings: [
      { keys: "entry entry.* entryPoints entryPoints.* tsconfig publicDir inject ignoreWatch" },
      { keys: "outDir", holds: "output" },
      { keys: "noExternal format", holds: "name" },
    ],
    bundles: true,
  },
  {
    name: "esbuild",
    packages: "esbuild",
    commands: {
      esbuild: {
        args: "paths",
        pathFlags: "--tsconfig --outbase --servedir",
        outputFlags: "--outfile --outdir",
        valueFlags: "--public-path --entry-names --asset-names --chunk-names --packages",
      },
    },
    bundles: true,
  },
  {
    name: "unbuild",
    packages: "unbuild",
    commands: { unbuild: {} },
    configs: "build.config.*",
    manifestKey: "unbuild",
    settings: [
      { keys: "entries entries.input" },
      { keys: "outDir", holds: "output" },
      { keys: "externals", holds: "name" },
    ],
    places: entry,
    bundles: true,
  },
  {
    name: "microbundle",
    packages: "microbundle",
    commands: { microbundle: { pathFlags: "-i --entry", outputFlags: "-o --output" } },
    places: entry,
    bundles: true,
  },
  {
    name: "TSDX",
    packages: "tsdx",
    commands: { tsdx: { args: "names", pathFlags: "-i --entry" } },
    places: entry,
    bundles: true,
  },
  { name: "bunchee", packages: "bunchee", commands: { bunchee: {} }, places: entry, bundles: true },
  { name: "pkgroll", packages: "pkgroll", commands: { pkgroll: { pathFlags: "--src" } }, places: entry, bundles: true },
  {
    name: "Parcel",
    packages: "parcel",
    commands: {
      parcel: {
        args: "paths",
        subcommands: "serve watch build",
        outputFlags: "--dist-dir",
        valueFlags: "--public-url",
      },
    },
    bundles: true,
  },
  {
    name: "ncc",
    packages: "@vercel/ncc",
    commands: {
      ncc: { args: "paths", subcommands: "build run", outputFlags: "-o --out", valueFlags: "-e --external" },
    },
    bundles: true,
  },
  { name: "Rslib", packages: "@rslib/core", commands: { rslib: { args: "names" } }, bundles: true },
  {
    name: "browserify",
    packages: "browserify",
    commands: {
      "browserify watchify": {
        args: "paths",
        outputFlags: "-o --outfile",
        valueFlags: "-s --standalone -t --transform -p --plugin -g -x -i -u -r",
      },
    },
    syntax: { modules: false },
    bundles: true,
  },
  {
    name: "API Extractor",
    packages: "@microsoft/api-extractor",
    commands: { "api-extractor": { args: "names", pathFlags: "-c --config" } },
    configs: "api-extractor.json",
    bundles: true,
  },
  {
    name: "SWC",
    packages: "@swc/cli",
    commands: {
      swc: {
        args: "paths",
        outputFlags: "-d --out-dir -o --out-file",
        compiles: { outDirFlags: "-d --out-dir", needs: "--strip-leading-paths" },
      },
    },
  },
  {
    name: "Sass",
    packages: "sass",
    commands: { sass: { args: "paths", pathFlags: "-I --load-path", valueFlags: "-s --style" } },
  },
];
