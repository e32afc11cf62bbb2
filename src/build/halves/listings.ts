// Code that loads every file of one of its folders, where the build puts more than one file for each module.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isCode, isDeclaration } from "../../core/extensions";
import { posixRelative } from "../../core/paths";
import { createLocator } from "../../core/positions";
import { createReferenceFinder } from "../../formats/find-references";
import { OWN_FOLDER } from "../../formats/references";
import { stemOf } from "../../project/outputs";
import type { Build } from "../build";
import { readerOf, type Emitted } from "../emitted-tree";
import { rootOf } from "../setup";

const LOADS_COMPUTED = /\b(?:require|import)\(\s*(?:[^"'\s)]|["'][^"']*["']\s*\+)/;
/** Code that chooses by the ending is judged where files are renamed. */
const CHOOSES = /["'`][*._-][*.\w-]*js["'`]|js[\w|)]*\$|extname|isDirectory/;

/** `files` are those of all halves. */
export function findWholeListings({ setup }: Build, files: Emitted): Diagnostic[] {
  const hadDeclarations = setup.compiler === "tsc" && Boolean(setup.config!.compilerOptions.declaration);
  return [...files].flatMap(([file, bytes]) => {
    if (!isCode(file) || !bytes.includes("readdir")) return [];
    const { text } = readerOf([files])(file);
    if (!LOADS_COMPUTED.test(text) || CHOOSES.test(text)) return [];
    const skipsDeclarations = hadDeclarations || /\.d\\?\./.test(text);
    const context = { present: file, packageRoot: () => rootOf(setup), mayMatter: () => true };
    return createReferenceFinder()(text, file, context).flatMap((reference): Diagnostic | [] => {
      const { list, value, start, bases: [base = OWN_FOLDER] = [] } = reference;
      const folder = path.resolve(file, base, value);
      const listed = (list ? [...files.keys()] : []).filter(
        (one) => path.dirname(one) === folder && isCode(one) && !(skipsDeclarations && isDeclaration(one)),
      );
      const stem = listed.map(stemOf).find((one, at, all) => one !== stemOf(file) && all.indexOf(one) < at);
      if (stem === undefined) return [];
      const names = listed.filter((one) => stemOf(one) === stem).map((one) => path.basename(one));
      return {
        code: "found-by-ending",
        severity: "warning",
        file,
        ...createLocator(text)(start),
        message: `This code loads every file in ${posixRelative(rootOf(setup), folder)}, which holds ${names.sort().join(", ")} for one module.`,
        suggestion: "Load only those that end in `extname(__filename)`, each by its full name.",
      };
    });
  });
}
