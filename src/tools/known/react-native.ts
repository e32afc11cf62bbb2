import type { Tool } from "../tool";

import { routesBelow } from "../routes";

const variants = "{name}@1x{ext} {name}@1.5x{ext} {name}@2x{ext} {name}@3x{ext} {name}@4x{ext}";

export const reactNative: Tool[] = [
  {
    name: "React Native",
    packages: "react-native",
    commands: {
      "react-native": {
        args: "names",
        pathFlags: "--entry-file --config",
        outputFlags: "--bundle-output --assets-dest",
      },
    },
    configs: "metro.config.* react-native.config.*",
    settings: [{ keys: "assets watchFolders projectRoot" }, { keys: "assetExts sourceExts", holds: "name" }],
    places: [{ globs: "index{,.ios,.android}.js", what: "its entry", unless: "main" }],
    variants,
  },
  {
    name: "Expo",
    packages: "expo",
    commands: { "expo eas": { args: "names" } },
    sharedConfigs: "app.json",
    settings: [
      { keys: "expo.icon splash.image adaptiveIcon.*Image web.favicon googleServicesFile assetBundlePatterns" },
      { keys: "expo.plugins", holds: "module" },
    ],
    variants,
  },
  {
    name: "Expo Router",
    packages: "expo-router",
    places: [{ globs: "{src/,}app/**/[^_+]*.[jt]s?(x)", what: "routes", calledBy: routesBelow(/^(?:src\/)?app\//) }],
  },
];
