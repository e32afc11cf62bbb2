import { childOf, isInside, nameOf, parentOf } from "../core/paths";
import { createFolderResolver } from "./disk";

/** Where a run may write. */
export interface Bounds {
  /** The project's root, which holds the lock and the journal. */
  root: string;
  /** That, and the places outside it that the user named. */
  roots: string[];
  /** The path with the links in its folder resolved. A link at its end stays a link. */
  locate(file: string): string;
  /** Whether a located path may be written. */
  allows(file: string): boolean;
  /** Whether a located folder is a root, or lies on the way to one. */
  leadsToRoot(folder: string): boolean;
}

export function createBounds(root: string, furtherRoots: readonly string[]): Bounds {
  const resolveFolder = createFolderResolver();
  const roots = [root, ...furtherRoots.map(resolveFolder)];
  return {
    root,
    roots,
    locate(file) {
      const folder = parentOf(file);
      const real = resolveFolder(folder);
      return real === folder ? file : childOf(real, nameOf(file));
    },
    allows: (file) => roots.some((folder) => isInside(folder, file) && !isInRepositoryData(file.slice(folder.length))),
    leadsToRoot: (folder) => roots.some((other) => isInside(folder, other)),
  };
}

function isInRepositoryData(file: string): boolean {
  return /(?:^|[\\/])\.git[\\/]/i.test(file);
}
