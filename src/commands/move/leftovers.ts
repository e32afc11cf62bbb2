import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { declarationExtensionOf, isCode, isDeclaration, withExtension } from "../../core/extensions";
import { relativePath } from "../../core/paths";
import { kindOf } from "../../resolve/file-system";
import type { Relocation } from "./relocation";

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
    const [file, wanted] = [relocation.fileAt(declarationOf(code)), declarationOf(relocation.fileAt(code))];
    if (file === wanted) return [];
    const message = `This declaration is no longer beside ${path.basename(relocation.fileAt(code))}.`;
    const suggestion = `Move it to "${relativePath(path.dirname(file), wanted)}".`;
    return { code: "declaration-left", severity: "warning", file, message, suggestion };
  });
}
