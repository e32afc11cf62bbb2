import type { Tool } from "../tool";

/** A window's method that takes a page, from the app's folder. */
export const PAGE_METHOD = "loadFile";

export const electron: Tool[] = [
  { name: "Electron", packages: "electron", commands: { electron: { args: "modules", moduleFlags: "-r --require" } } },
  {
    name: "electron-builder",
    packages: "electron-builder",
    commands: { "electron-builder": { args: "names", pathFlags: "-c --config" } },
    configs: "electron-builder.*",
    manifestKey: "build",
    settings: [
      { keys: "files", from: { key: "directories.app" }, list: "files" },
      { keys: "files.from", from: { key: "directories.app" } },
      {
        keys: `extraResources extraResources.from extraFiles extraFiles.from asarUnpack icon entitlements
          entitlementsInherit afterSign afterPack beforePack directories.app directories.buildResources`,
      },
      { keys: "directories.output", holds: "output" },
      { keys: "to appId artifactName target", holds: "name" },
    ],
    places: [{ globs: "build/icon.{icns,ico,png}", what: "its icon", unless: "icon buildResources" }],
  },
  {
    name: "Electron Forge",
    packages: "@electron-forge/cli",
    commands: { "electron-forge": { args: "names" } },
    configs: "forge.config.*",
    settings: [
      {
        keys: "build.entry build.config renderer.config mainConfig entryPoints.html entryPoints.js preload.js extraResource",
      },
    ],
  },
  {
    name: "electron-vite",
    packages: "electron-vite",
    commands: { "electron-vite": { args: "names", pathFlags: "-c --config" } },
    configs: "electron.vite.config.*",
    places: [
      { globs: "src/main/{index,main}.?(c|m)[jt]s", what: "the main process", unless: "main.build" },
      { globs: "src/preload/{index,preload}.?(c|m)[jt]s", what: "the preload script", unless: "preload.build" },
      { globs: "src/renderer/index.html", what: "its page", unless: "renderer.build renderer.root" },
    ],
  },
];
