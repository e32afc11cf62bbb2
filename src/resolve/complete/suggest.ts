import path from "node:path";
import type { Problem } from "../../core/diagnostics";
import { extensionOf, isCode, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { nearest } from "../../core/nearest";
import { ancestors, relativePath } from "../../core/paths";
import { words } from "../../core/words";
import { kindOf, type FileSystem } from "../../fs/file-system";
import type { Unresolved } from "../find/resolver";

/** The problem of a specifier that names no file, with the nearest one that does. */
export function describeUnresolved(fileSystem: FileSystem, specifier: string, unresolved: Unresolved): Problem {
  const guess = guessSpecifier(fileSystem, unresolved);
  const quoted = JSON.stringify(specifier);
  const suggestion =
    guess === undefined
      ? "Correct it, or put `// respecify-ignore` above it."
      : `Did you mean ${JSON.stringify(guess)}?`;
  if (guess?.toLowerCase() === specifier.toLowerCase()) {
    return { code: "wrong-case", message: `${quoted} differs in letter case from the name on disk.`, suggestion };
  }
  return { code: "unresolved", message: `${quoted} names no file.`, suggestion };
}

/** The problem of a built-in's name that an alias also gives to a file. */
export function describeHidden(specifier: string, file: string, importer: string): Problem {
  const local = JSON.stringify(relativePath(path.dirname(importer), withExtension(file, runtimeExtensionOf(file))));
  const message = `To Node, ${JSON.stringify(specifier)} is a built-in, though the tsconfig leads it to a file of the project.`;
  return { code: "hidden-by-builtin", message, suggestion: `Write ${local} or "node:${specifier}".` };
}

export function describeNotBuilt(specifier: string): Problem {
  return {
    code: "not-built",
    message: `${JSON.stringify(specifier)} names a file for which this build has no JavaScript.`,
    suggestion: "Add its folder or its extension to the build, or import its built file.",
  };
}

export function describeAliasedDependency(specifier: string): Problem {
  return {
    code: "alias-into-dependency",
    message: `Only the tsconfig leads ${JSON.stringify(specifier)} into node_modules, to a file that no package's name reaches.`,
    suggestion: "Import it by a name that the package exports.",
  };
}

export function describeLostVariant(specifier: string, variant: string): Problem {
  return {
    code: "platform-variant",
    message: `${JSON.stringify(specifier)} needs its extension in this build, so Metro will not choose ${path.basename(variant)}.`,
    suggestion: "Build to `.js` for React Native. For a build that is only for Node, set `platforms: []`.",
  };
}

const DOUBTS = words(`computed-specifier hidden-by-builtin leads-to-source alias-into-dependency platform-variant
  alias-to-missing-package`);

/** With these problems the specifier may still load, so they are never errors. */
export function isDoubt({ code }: Problem): boolean {
  return DOUBTS.has(code);
}

/** Mends the path part by part, from the last folder that exists. */
function guessSpecifier(fileSystem: FileSystem, { named, path: written, suffix }: Unresolved): string | undefined {
  const steps = [...ancestors(named)].reverse();
  const parts = written.replace(/\/$/, "").split("/");
  const offset = parts.length - steps.length;
  let folder = steps[0]!;
  for (let depth = 1; depth < steps.length; depth++) {
    const name = path.basename(steps[depth]!);
    const isLast = depth === steps.length - 1;
    const isWritten = parts[depth + offset] === name;
    const exists = !isLast && kindOf(fileSystem, path.join(folder, name)) === "directory";
    const mended = exists || !isWritten ? name : nearestEntry(fileSystem, folder, name, isLast);
    if (mended === undefined) return undefined;
    if (isWritten) parts[depth + offset] = mended;
    folder = path.join(folder, mended);
  }
  const guess = parts.join("/");
  return guess === written.replace(/\/$/, "") ? undefined : guess + suffix;
}

/** What the folder holds that is closest to `name`, spelt in its style. */
function nearestEntry(fileSystem: FileSystem, folder: string, name: string, mayBeFile: boolean): string | undefined {
  const stem = isCode(name) ? withExtension(name, "") : name;
  const byStem = new Map<string, string>();
  for (const [entry, kind] of fileSystem.list(folder) ?? []) {
    if (kind === "directory") {
      if (entry !== name && !byStem.has(entry)) byStem.set(entry, entry);
    } else if (mayBeFile && isCode(entry)) {
      const written = name.slice(stem.length);
      const extension = written === "" || written === extensionOf(entry) ? written : runtimeExtensionOf(entry);
      byStem.set(withExtension(entry, ""), withExtension(entry, extension));
    } else if (mayBeFile) {
      byStem.set(withExtension(entry, "") === name ? name : entry, entry);
    }
  }
  const closest = nearest(stem, byStem.keys());
  return closest === undefined ? undefined : byStem.get(closest);
}
