// Yarn's Plug'n'Play has no node_modules. A process that Yarn starts gets an API that finds packages, and an `fs` that
// reads their archives. We never load the project's .pnp.cjs ourselves, since that would run its code.
import path from "node:path";
import type { Problem } from "../core/diagnostics";
import { ancestors, childOf } from "../core/paths";

interface PnpApi {
  resolveToUnqualified(name: string, issuer: string, options: { considerBuiltins: boolean }): string | null;
}

function apiFor(folder: string): PnpApi | undefined {
  if (!process.versions.pnp) return undefined;
  const { findPnpApi } = process.getBuiltinModule("node:module") as { findPnpApi?(from: string): PnpApi | null };
  return findPnpApi?.(childOf(folder, "")) ?? undefined;
}

/** The folder of a package, if this process has the API and the importer may use that package. */
export function locateByPlugAndPlay(name: string, folder: string): string | undefined {
  try {
    const place = apiFor(folder)?.resolveToUnqualified(name, childOf(folder, ""), { considerBuiltins: false });
    return place ? path.resolve(place) : undefined;
  } catch {
    // It throws for a package that the importer does not list.
    return undefined;
  }
}

/** The file that maps the packages of a folder, if there is one and this process lacks the API to read it. */
export function findUnreadMap(folder: string, exists: (file: string) => boolean): string | undefined {
  if (apiFor(folder)) return undefined;
  return [...ancestors(folder)]
    .flatMap((above) => [childOf(above, ".pnp.cjs"), childOf(above, ".pnp.js")])
    .find(exists);
}

export function describeUnread(example: string): Problem {
  return {
    code: "packages-unread",
    message: `Imports of packages, such as ${JSON.stringify(example)}, were not looked at: under Plug'n'Play, only a process that Yarn starts can read them.`,
    suggestion: "Run this as `yarn respecify`, or from a script.",
  };
}
