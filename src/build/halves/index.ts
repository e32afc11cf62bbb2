// From what the compiler emitted to the files of every format, each in its place.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { isCode, runtimeExtensionOf, withExtension } from "../../core/extensions";
import type { OutputTree } from "../../output/tree";
import { listAmbientOutput } from "../assets/ambient";
import { listAssetsInPlace } from "../assets/copy";
import { createBuild, type Build } from "../build";
import { readerOf, type Emitted } from "../emitted-tree";
import { formatByName, formatOfFolder, type Format } from "../formats";
import type { Half } from "../layout";
import { addFolderManifest } from "./folder-manifest";
import { findWholeListings } from "./listings";
import { makeHalf } from "./make-half";
import { isMoved, movedPath, moveToHalf } from "./move";
import { repoint } from "./repoint";
import { findStandIns, putStandInsInPlace } from "./stand-ins";

interface PlacedHalf {
  format?: Format;
  files: Emitted;
  /** Where each emitted file is in this half. */
  places: Map<string, string>;
  diagnostics: Diagnostic[];
}

export function makeHalves(build: Build): { files: Emitted; diagnostics: Diagnostic[] } {
  const { setup, emitted } = build;
  const ambient = setup.halves.length > 1 ? listAmbientOutput(build) : [];
  const tree = build.treeOf(emitted);
  const halves = setup.halves.map((half) => placeHalf(build, tree, half, ambient));
  if (halves.length > 1) {
    // A `.mts` or `.cts` source has one format, and an ambient file is written once.
    const ownerOf = (file: string): Format | undefined =>
      ambient.includes(file) ? formatOfFolder(path.dirname(file)) : formatByName(file);
    for (const [index, half] of halves.entries()) leaveToOther(build, half, halves[1 - index]!, ownerOf);
  }
  const diagnostics = halves.flatMap((half) => half.diagnostics);
  if (diagnostics.some(({ severity }) => severity === "error")) return { files: new Map(), diagnostics };
  const files = join(halves);
  for (const asset of listAssetsInPlace(build)) if (!files.has(asset)) files.set(asset, emitted.get(asset)!);
  return { files, diagnostics: [...diagnostics, ...findWholeListings(build, files)] };
}

function placeHalf(build: Build, shared: OutputTree, half: Half, ambient: readonly string[]): PlacedHalf {
  const { setup, settings } = build;
  const { format, outDir, declarationDir } = half;
  const standIns = findStandIns(build, half);
  const warnings: Diagnostic[] = [];
  let emitted = putStandInsInPlace(build, standIns);
  if (isMoved(setup, half)) emitted = moveToHalf(build, emitted, half, warnings);
  if (settings.layout === "folders" && format) addFolderManifest(build, half, emitted);

  const own = createBuild({ ...setup, outDir, declarationDir }, settings, { ...build, emitted });
  own.mayUnwrapDefault = (file) => build.mayUnwrapDefault(movedPath(file, half, setup));
  const keeps = ambient.map((file) => movedPath(file, setup, half));
  // Where the halves start from the same paths, each specifier is resolved once for both.
  const hasSamePaths = settings.layout !== "folders" && standIns.size === 0 && !isMoved(setup, half);
  const tree = hasSamePaths
    ? { ...shared, read: readerOf([emitted]), diagnostics: [...shared.diagnostics] }
    : own.treeOf(emitted);
  const { files, origins, diagnostics } = makeHalf(own, tree, half, keeps);

  const finals = new Map([...origins].map(([file, origin]) => [origin, file]));
  const places = new Map<string, string>();
  for (const file of build.emitted.keys()) {
    const place = finals.get(movedPath(standIns.get(file) ?? file, setup, half));
    if (place !== undefined) places.set(file, place);
  }
  return { format, files, places, diagnostics: [...warnings, ...diagnostics] };
}

/** Takes the other half's files out of this one, and points what names them at the other half. */
function leaveToOther(
  build: Build,
  half: PlacedHalf,
  other: PlacedHalf,
  ownerOf: (file: string) => Format | undefined,
): void {
  const moved = new Map<string, string>();
  for (const [file, place] of half.places) {
    if (ownerOf(file) !== other.format) continue;
    half.files.delete(place);
    const otherPlace = other.places.get(file) ?? place;
    // A specifier names a declaration by the ending of code.
    const [from, to] = [place, otherPlace].map((one) => withExtension(one, runtimeExtensionOf(one)));
    if (otherPlace !== place && isCode(file)) moved.set(place, otherPlace).set(from!, to!);
  }
  if (moved.size === 0) return;
  const names = [...moved.keys()].map((file) => path.basename(file));
  half.files = repoint(build.treeOf(half.files), half.files, {
    destinationOf: (file) => file,
    targetOf: (before) => moved.get(before),
    mayConcern: (text) => names.some((name) => text.includes(name)),
  });
}

function join(halves: readonly PlacedHalf[]): Emitted {
  const files: Emitted = new Map(halves.flatMap((half) => [...half.files]));
  const [file] = [...halves[0]!.files].find(([one, bytes]) => isCode(one) && !files.get(one)!.equals(bytes)) ?? [];
  if (file === undefined) return files;
  const suggestion = 'Node cannot load JSX: set "jsx" to "react-jsx". If the file is excluded, include it.';
  throw new RespecifyError({ code: "collision", file, message: "Both formats would write this file.", suggestion });
}
