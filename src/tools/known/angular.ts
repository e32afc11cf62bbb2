import type { Tool } from "../tool";

/** A component's decorator names its template and styles, from the component's own folder. */
export const COMPONENT_PATHS = { decorator: "Component", keys: ["templateUrl", "styleUrl", "styleUrls"] };

export const angular: Tool = {
  name: "Angular",
  packages: "@angular/cli",
  commands: { ng: { args: "names" } },
  configs: "angular.json ng-package.json",
  settings: [
    {
      keys: `root sourceRoot main browser server index index.input tsConfig assets assets.input fileReplacements.*
        includePaths karmaConfig proxyConfig ngswConfigPath webWorkerTsConfig lintFilePatterns options.project
        ssr.entry routesFile lib.entryFile`,
    },
    { keys: "assets.glob assets.ignore", from: { key: "assets.input" }, confined: true },
    // These are files, or else packages.
    { keys: "styles styles.input scripts scripts.input polyfills" },
    { keys: "outputPath outputPath.base dest", holds: "output" },
    {
      keys: "builder assets.output baseHref deployUrl prefix *Target allowedCommonJsDependencies",
      holds: "name",
    },
  ],
  publicFolder: "public",
};
