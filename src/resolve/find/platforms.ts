import { parentOf } from "../../core/paths";
import { remembered } from "../../fs/file-system";
import { dependsOn, findScope } from "../../project/packages";
import { NATIVE_PACKAGES } from "../../tools/for-plugin";

/** Whether a folder belongs to a package whose files may have a variant for each platform, as `a.ios.js`. */
export const usesPlatforms = remembered((fileSystem, folder): boolean => {
  const scope = findScope(fileSystem, folder);
  if (!scope) return false;
  // A build may mark its output with a package.json that has only `type`.
  if (Object.keys(scope.manifest).join() === "type" && parentOf(scope.root) !== scope.root)
    return usesPlatforms(fileSystem, parentOf(scope.root));
  return NATIVE_PACKAGES.some((name) => name in scope.manifest || dependsOn(scope, name));
});
