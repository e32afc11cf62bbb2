import type { Tool } from "../tool";

export const vite: Tool = {
  name: "Vite",
  packages: "vite",
  embeds: true,
  commands: {
    vite: {
      args: "paths",
      subcommands: "dev serve build preview optimize",
      pathFlags: "-c --config --ssr",
      outputFlags: "--outDir",
      valueFlags:
        "-m -l -d -f --base --assetsDir --host --port --open --logLevel --minify --sourcemap --manifest --debug",
    },
    "vite-node": { args: "modules", pathFlags: "-c --config -r --root" },
  },
  configs: "vite.config.* vite.*.config.*",
  sharedConfigs: "vitest.config.* vitest.*.config.* astro.config.* nuxt.config.* electron.vite.config.*",
  from: { key: "root" },
  settings: [
    { keys: "root", from: "cwd" },
    { keys: "publicDir envDir lib.entry lib.entry.* build.ssr optimizeDeps.entries fs.allow warmup.*" },
    { keys: "rollupOptions.input rollupOptions.input.* rolldownOptions.input rolldownOptions.input.*", from: "cwd" },
    { keys: "outDir cacheDir", holds: "output" },
    { keys: "manualChunks.* alias.* alias.replacement", holds: "module" },
    {
      keys: `base assetsDir optimizeDeps.include optimizeDeps.exclude ssr.external ssr.noExternal resolve.dedupe
        resolve.conditions server.open proxy.* proxy.*.* define.* build.manifest globals.*`,
      holds: "name",
    },
  ],
  publicFolder: "public",
  places: [
    { globs: "index.html", from: { key: "root" }, what: "its page", unless: "input input.* lib" },
    { globs: "public", from: { key: "root" }, what: "its public folder", unless: "publicDir" },
  ],
  bundles: "build",
};
