import type { Diagnostic } from "../core/diagnostics";
import { parentOf } from "../core/paths";
import { kindOf, type FileSystem } from "../fs/file-system";
import { dependsOn, findNamedScope, findPackage } from "../project/packages";
import { describeUnread, findUnreadMap } from "../tools/plug-and-play";

/** Whether a package is installed where this process cannot read it. The first time, a warning is added. */
export function noteUnreadPackage(
  fileSystem: FileSystem,
  name: string,
  importer: string,
  found: Diagnostic[],
): boolean {
  const folder = parentOf(importer);
  const scope = findNamedScope(fileSystem, folder);
  const file =
    scope &&
    dependsOn(scope, name) &&
    !findPackage(fileSystem, name, folder) &&
    findUnreadMap(folder, (map) => kindOf(fileSystem, map) === "file");
  if (file && !found.some(({ code }) => code === "packages-unread"))
    found.push({ ...describeUnread(name), severity: "warning", file });
  return Boolean(file);
}
