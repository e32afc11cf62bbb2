import { parentOf } from "../../core/paths";
import { remembered } from "../../fs/file-system";
import { dependsOn, findScope } from "../../project/packages";

/** The React Native platforms that a file may have a variant for, besides `native`. */
export const PLATFORMS = ["ios", "android", "web", "windows", "macos"];

/** Whether a folder belongs to a React Native app or library. */
export const isReactNative = remembered((fileSystem, folder): boolean => {
  const scope = findScope(fileSystem, folder);
  if (!scope) return false;
  // A build may mark its output with a package.json that has only `type`.
  if (Object.keys(scope.manifest).join() === "type" && parentOf(scope.root) !== scope.root)
    return isReactNative(fileSystem, parentOf(scope.root));
  return "react-native" in scope.manifest || dependsOn(scope, "react-native") || dependsOn(scope, "expo");
});
