import path from "node:path";
import { isTypeScript, runtimeExtensionOf } from "../../core/extensions";
import { isInside } from "../../core/paths";
import { isRelative, splitPackageName } from "../../core/specifiers";
import { OWN_FOLDER, type Reference } from "../../formats/references";
import { servedFolder } from "../../formats/tool-configs";
import { kindOf } from "../../fs/file-system";
import { mayBeBundled } from "../../project/builds";
import { OUTPUT_FOLDER } from "../../project/outputs";
import { findScope } from "../../project/packages";
import { freeze, notFollowed, UNREAD, viewFrom, type Importer, type MoveContext, type Revision } from "../context";
import { interpret } from "./dialects";
import { findStray } from "./computed";
import { followPlace, splitGlob } from "./place";

type Follower = (context: MoveContext, reference: Reference, importer: Importer) => Revision;

/** A path in a tool's settings, a script or code. It starts from the first of its bases where it names something. */
export function followPath(
  context: MoveContext,
  reference: Reference,
  importer: Importer,
  followModule: Follower,
): Revision {
  const { relocation, before } = context;
  const { value, bases = [OWN_FOLDER], tentative, rest } = reference;
  const asPlace: Reference = { ...reference, kind: "path" };
  const asModule: Reference = { ...reference, kind: "entry", bases: undefined, rest: undefined };

  function readFrom(base: string): { base: string; named: string; glob: string; means?: "place" | "module" } {
    const locate = (written: string): string => path.resolve(importer.before, base, written);
    const [start, glob] = splitGlob(asPlace, (written) => kindOf(relocation.before, locate(written)) !== undefined);
    const named = locate(start);
    const kind = kindOf(relocation.before, named);
    const mayBeModule = glob === "" && !rest && (kind ? kind === "directory" && reference.kind === "entry" : true);
    const isModule = mayBeModule && namesModule(viewFrom(relocation, importer, base).before);
    return { base, named, glob, means: isModule ? "module" : kind && "place" };
  }

  function namesModule(from: string): boolean {
    // In `rimraf build`, the word is the output folder and not `build.js`.
    if (reference.kind !== "entry" && OUTPUT_FOLDER.test(path.basename(value))) return false;
    const found = interpret(before, asModule, value, from);
    if (found?.kind !== "file") return false;
    return (
      found.form !== "swapped" || (isTypeScript(found.file) && runtimeExtensionOf(found.file) === path.extname(value))
    );
  }

  const root = context.packageRootOf(importer.before);
  const cwdStays = reference.fromCwd && !relocation.entries.has(path.join(root, "package.json"));
  const [chosen, chosenAfter] = reference.basesIn?.(relocation.before, relocation.after) ?? [];
  const readings = bases
    .with(0, chosen ?? bases[0]!)
    .map((one) => readFrom(cwdStays ? path.resolve(importer.before, one) : one));
  const { base, named, glob, means } = readings.find((reading) => reading.means) ?? readings[0]!;
  const isSure =
    !reference.unproven ||
    isRelative(value) ||
    (glob === "" && path.extname(value) !== "" && kindOf(relocation.before, named) === "file");
  // A path into a moved folder follows it, even if it names nothing yet.
  const isInMoved = isSure && relocation.placeAt(named) !== named && /[\\/]./.test(value);
  if (!means && tentative && !isInMoved) return { ...UNREAD, reach: { before: named, after: named, glob } };
  const from = viewFrom(relocation, importer, base);
  // A config that leaves its package together with what it names is for a tool that runs elsewhere now.
  if (cwdStays && !isInside(root, importer.after)) {
    const along = path.resolve(importer.after, path.relative(importer.before, named));
    if (reference.isFloating || relocation.placeAt(named) === along) return {};
  }
  // The tool chooses anew after the move, unless its whole package moves.
  if (base === chosen && importer.before === importer.after)
    from.after = path.join(chosenAfter!, path.basename(from.after));
  if (reference.isFloating) {
    const reach = { before: named, after: path.dirname(from.after), glob: glob.replace(/^(?!\*\*\/)/, "**/") };
    return { ...UNREAD, reach };
  }
  // After `cd` into a folder that is gone, nobody knows where the path will start.
  if (relocation.before.list(path.dirname(from.before)) && !relocation.after.list(path.dirname(from.after)))
    return UNREAD;
  const revision = means === "module" ? followModule(context, asModule, from) : followPlace(context, asPlace, from);

  if (!isSure && revision.value !== undefined) {
    // In `["preact/hooks"]`, the dependency is likelier than a folder of its name.
    const isPackage = glob === "" && context.isDependency(splitPackageName(value)[0]);
    return isPackage ? {} : freeze(reference, revision, "it may not be meant as a path");
  }
  if (
    reference.unproven === false &&
    !means &&
    !isInside(context.root, named) &&
    !relocation.before.list(path.dirname(named))
  )
    return freeze(reference, revision, "it names nothing, and its tool may start it elsewhere");
  if (reference.isConfined && revision.value?.startsWith("../"))
    return notFollowed(
      value,
      "names what has left the only folder in which its tool looks",
      "Move it back, or give the tool a folder that holds it.",
    );
  const hasLeftBase = path.dirname(from.after) !== relocation.placeAt(path.dirname(from.before));
  if (reference.mayStartElsewhere && hasLeftBase && revision.value !== undefined)
    return freeze(
      reference,
      revision,
      "the tool may read it from the working directory and not from this file's folder",
    );
  const turnsTyped = !isTypeScript(named) && isTypeScript(relocation.fileAt(named)) && revision.value !== undefined;
  // A tool reads the source that its config names, but a compiled program needs the compiled file.
  if (turnsTyped && isTypeScript(importer.after) && !servedFolder(importer.before, () => root))
    return notFollowed(value, "names a file that is TypeScript now", "Make sure that it names the file that is run.");
  // With no such file, as for `preload.js` beside `preload.ts`, the path names built output.
  const isOfOutput = !tentative && !path.isAbsolute(base) && (importer.before !== importer.after || means === "module");
  const scope =
    isOfOutput && revision.value !== undefined && findScope(relocation.before, path.dirname(importer.before));
  if (scope && mayBeBundled(scope, importer.before))
    return freeze(reference, revision, "it may start from the folder of a bundle");
  if (rest && !isInside(named, importer.before))
    return { ...revision, problem: revision.problem ?? findStray(relocation, reference, importer, named) };
  // In `{src,test}/**`, the old path lies within the glob.
  return { ...revision, unread: (glob !== "" || !means) && revision.value === undefined && !revision.problem };
}
