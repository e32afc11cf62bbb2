import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { declarationExtensionOf, extensionOf, isCode, isDeclaration, withExtension } from "../../core/extensions";
import { relativePath } from "../../core/paths";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { exportAliases, findScope, hasExports, type Package } from "../../project/packages";
import { spellThroughAliases, VARIANT } from "../../resolve/spell/respell";
import type { Relocation } from "../moves/relocation";
import type { MoveContext } from "../context";
import { memberOf } from "../layout/workspaces";

const PARTED_CODES = { declaration: { code: "declaration-left" }, variant: { code: "variant-left" } };

/** A link moves as it is, so it breaks if it or its target moves alone. */
export function warnOfBrokenLinks(links: readonly string[], relocation: Relocation): Diagnostic[] {
  return links.flatMap((present): Diagnostic | [] => {
    const link = relocation.originOf(present);
    const written = fs.readlinkSync(present);
    const file = relocation.fileAt(link);
    const named = path.resolve(path.dirname(link), written);
    const target = relocation.placeAt(named);
    if (path.resolve(path.dirname(file), written) === target || !kindOf(relocation.before, named)) return [];
    const message = `This symbolic link to "${written}" no longer leads where it did.`;
    const suggestion = `Point it at "${relativePath(path.dirname(file), target)}".`;
    return { code: "broken-link", severity: "warning", file, message, suggestion };
  });
}

/** A declaration serves only the code file beside it. */
export function warnOfPartedDeclarations(files: readonly string[], relocation: Relocation): Diagnostic[] {
  const declarationOf = (file: string): string => withExtension(file, declarationExtensionOf(file));
  return files.flatMap((code): Diagnostic | [] => {
    if (!isCode(code) || isDeclaration(code) || !kindOf(relocation.before, declarationOf(code))) return [];
    const main = relocation.fileAt(code);
    return warnIfParted("declaration", relocation.fileAt(declarationOf(code)), main, declarationOf(main));
  });
}

/** React Native picks a variant only from beside the file that a specifier names. */
export function warnOfPartedVariants(files: readonly string[], relocation: Relocation): Diagnostic[] {
  return files.flatMap((variant): Diagnostic | [] => {
    const platform = isCode(variant) ? VARIANT.exec(withExtension(variant, ""))?.[0] : undefined;
    const plain = platform && withExtension(variant, "").slice(0, -platform.length) + extensionOf(variant);
    if (!plain || !kindOf(relocation.before, plain)) return [];
    const main = relocation.fileAt(plain);
    return warnIfParted(
      "variant",
      relocation.fileAt(variant),
      main,
      withExtension(main, platform + extensionOf(variant)),
    );
  });
}

/** `file` serves `main` only if it lies at `wanted`. All three are paths after the move. */
function warnIfParted(role: keyof typeof PARTED_CODES, file: string, main: string, wanted: string): Diagnostic | [] {
  if (file === wanted) return [];
  const message = `This ${role} is no longer beside ${path.basename(main)}.`;
  const suggestion = `Move it to "${relativePath(path.dirname(file), wanted)}".`;
  return { ...PARTED_CODES[role], severity: "warning", file, message, suggestion };
}

/** A file that its package offers by a wildcard, or as its unnamed entry, has no entry in package.json that could follow it. */
export function warnOfLostEntries({ entries, before, fileAt }: Relocation, after: FileSystem): Diagnostic[] {
  const offers = (scope: Package | undefined, file: string): boolean => {
    if (!scope || !hasExports(scope))
      return scope !== undefined && !scope.manifest.main && file === path.join(scope.root, "index.js");
    return (
      spellThroughAliases(
        file,
        exportAliases(scope).filter(({ pattern }) => pattern.includes("*")),
      ).length > 0
    );
  };
  return [...entries].flatMap(([from, file]): Diagnostic | [] => {
    const scope = findScope(before, path.dirname(from));
    if (typeof scope?.manifest.name !== "string" || !offers(scope, from)) return [];
    if (offers(findScope(after, path.dirname(fileAt(path.join(scope.root, "package.json")))), file)) return [];
    const message = `The package ${JSON.stringify(scope.manifest.name)} no longer offers this file.`;
    const suggestion = `Name it in \`${hasExports(scope) ? "exports" : "main"}\`.`;
    return { code: "left-package", severity: "warning", file, message, suggestion };
  });
}

/** A package manager links each workspace package into node_modules, and its lock file names the folder. */
export function warnOfMovedWorkspaces({ relocation, packageRoots, root: top }: MoveContext): Diagnostic[] {
  const { before, disk, fileAt } = relocation;
  const moved = packageRoots.flatMap((root) => {
    const manifest = path.join(root, "package.json");
    const member = fileAt(manifest) === manifest ? undefined : memberOf(before, manifest);
    if (member?.root !== root) return [];
    const isLinkedAnew =
      disk.realPath(path.join(member.top, "node_modules", member.name)) === path.dirname(fileAt(manifest));
    return isLinkedAnew ? [] : member;
  });
  if (moved.length === 0) return [];
  const isInstalled = [top, ...packageRoots].some((root) => disk.list(path.join(root, "node_modules")));
  const subject =
    moved.length > 1
      ? `${moved.length} workspace packages have`
      : `The workspace package ${JSON.stringify(moved[0]!.name)} has`;
  const message = `${subject} moved, so the links in node_modules and the lock file are out of date.`;
  return [
    { code: "install-needed", severity: isInstalled ? "warning" : "info", message, suggestion: "Install again." },
  ];
}
