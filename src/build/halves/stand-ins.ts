// A source for one format that takes the place of another: `a.cts` or `a.mts` beside `a.ts`.
import path from "node:path";
import { RespecifyError } from "../../core/error";
import { declarationExtensionOf, withExtension } from "../../core/extensions";
import { isRelative } from "../../core/specifiers";
import { TOOLS } from "../../tools/table";
import type { Build } from "../build";
import type { Emitted } from "../emitted-tree";
import { FORMAT_EXTENSIONS } from "../formats";
import type { Half } from "../layout";
import { repoint } from "./repoint";

/** From each emitted file that stands in for another in this half, to that other one. */
export function findStandIns({ emitted, setup, pathMap }: Build, { format, extension }: Half): Map<string, string> {
  const standIns = new Map<string, string>();
  if (!format) return standIns;
  const ending = FORMAT_EXTENSIONS[format];
  const ofTools = TOOLS.flatMap(({ manifestKey, standIns: own }) =>
    own?.[format] && setup.scope?.manifest[manifestKey!] ? own[format] : [],
  );
  // In a build of one format that keeps `.js`, both files have a name of their own.
  const suffixes = [...(extension || setup.halves.length > 1 ? [""] : []), ...ofTools];
  for (const file of emitted.keys()) {
    const standIn =
      file.endsWith(".js") &&
      suffixes.map((suffix) => withExtension(file, suffix + ending)).find((one) => emitted.has(one));
    if (!standIn || !pathMap.sourceOf(standIn)) continue;
    standIns.set(standIn, file);
    const [types, replaced] = [standIn, file].map((code) => withExtension(code, declarationExtensionOf(code)));
    if (emitted.has(types!)) standIns.set(types!, replaced!);
  }
  return standIns;
}

/** The emitted files, with each stand-in under the name of the file that it replaces. */
export function putStandInsInPlace(build: Build, standIns: ReadonlyMap<string, string>): Emitted {
  const files = new Map(build.emitted);
  if (standIns.size === 0) return files;
  for (const [standIn, replaced] of standIns) refuseWrapper(build, standIn, replaced);
  for (const replaced of standIns.values()) for (const file of [replaced, `${replaced}.map`]) files.delete(file);
  const names = [...standIns.keys()].map((file) => path.basename(file));
  return repoint(build.treeOf(files), files, {
    destinationOf: (file) => standIns.get(file) ?? file,
    targetOf: (before) => standIns.get(before),
    mayConcern: (text) => names.some((name) => text.includes(name)),
  });
}

/** Once in the other's place, it would import itself. */
function refuseWrapper({ treeOf, emitted, pathMap }: Build, standIn: string, replaced: string): void {
  const tree = treeOf(emitted);
  const leadsToReplaced = (specifier: string): boolean => {
    const found = tree.resolver.resolve(specifier, standIn, "import");
    return found.kind === "file" && found.file === replaced;
  };
  const site = tree.sitesOf(standIn).find(({ value, rest }) => !rest && isRelative(value) && leadsToReplaced(value));
  if (!site) return;
  throw new RespecifyError({
    code: "collision",
    file: pathMap.sourceOf(standIn),
    message: `This source takes the place of ${JSON.stringify(site.value)} in its format, so it cannot import it.`,
    suggestion: "Move the code that both need to a third file, or rename one of them.",
  });
}
