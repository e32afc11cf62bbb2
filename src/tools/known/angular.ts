import type { Tool } from "../tool";

/** A component's decorator names its template and styles, from the component's own folder. */
export const COMPONENT_PATHS = { decorator: "Component", keys: ["templateUrl", "styleUrl", "styleUrls"] };

export const angular: Tool = {
  name: "Angular",
  packages: "@angular/cli",
  commands: { ng: { args: "names" } },
  configs: "angular.json ng-package.json",
  // A project's `root` only says where it lies.
  settings: [{ keys: "*", from: "cwd" }],
};
