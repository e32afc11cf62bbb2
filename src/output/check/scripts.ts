// What the scripts of a package.json give to Node itself.
import { isRecord } from "../../core/validate";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { expandGlob } from "../../fs/glob";
import { lookup, NODE_ORDER } from "../../node/lookup";
import type { Package } from "../../project/packages";

const NODE_COMMAND = /(?:^|[\s;&|(])node +([^;&|)]*)/g;

/** Whether a command line may have a loader resolve and compile otherwise than Node. */
export function addsLoader(command: string): boolean {
  return /(?:^|[\s="'])(?:-r|--require|--import|--(?:experimental-)?loader)[\s=]|-node\b/.test(command);
}

/** The files after `node` in one script, or in all. */
export function filesRunBy(fileSystem: FileSystem, scope: Package, name?: string): string[] {
  return scriptsOf(scope, name)
    .filter((script) => !addsLoader(script))
    .flatMap((script) => [...script.matchAll(NODE_COMMAND)])
    .flatMap(([, rest]) => {
      const words = rest!.split(/\s+/).map((word) => word.replace(/^["']|["']$/g, ""));
      const operands = words.filter((word) => /^[^-]/.test(word));
      return words.includes("--test") ? operands : operands.slice(0, 1);
    })
    .flatMap((word) => expandGlob(fileSystem, word, scope.root, true))
    .flatMap((named) =>
      kindOf(fileSystem, named) === "file" ? named : (lookup(fileSystem, named, NODE_ORDER)?.file ?? []),
    );
}

/** Whether a script lets Node compile enums and the like. */
export function transformsTypes(scope: Package): boolean {
  return scriptsOf(scope).some((script) => script.includes("--experimental-transform-types"));
}

function scriptsOf({ manifest: { scripts } }: Package, name?: string): string[] {
  const all = Object.entries(isRecord(scripts) ? scripts : {});
  return all.flatMap(([key, script]) => (typeof script === "string" && (name ?? key) === key ? script : []));
}
