import path from "node:path";
import type { Problem } from "../core/diagnostics";
import { messageOf, type Reason } from "../core/error";
import { isTypeScript } from "../core/extensions";
import { createLocator } from "../core/positions";
import type { FileSystem } from "../resolve/file-system";
import { isInModulePackage } from "../resolve/packages";
import type { SourceFile } from "../core/source-file";
import type { TextSite } from "../scan/text-site";

export const JSON_NAMED_IMPORT: Problem = {
  code: "json-named-import",
  message: "A JSON module has only a default export, so Node refuses these names.",
  suggestion: "Import the default, and take them from that.",
};

/** The first site that Node could not run in a file of this name: `require` in an ES module, or `import` in a `.cjs` file. */
export function findFormatMismatch(
  fileSystem: FileSystem,
  { file, text }: SourceFile,
  sites: readonly TextSite[],
  name = file,
): Reason | undefined {
  if (isTypeScript(name)) return undefined;
  const place = (site: TextSite): Pick<Reason, "code" | "file" | "line" | "column"> => ({
    code: "wrong-format",
    file,
    ...createLocator(text)(site.offset),
  });
  const extension = path.extname(name);
  if (extension === ".cjs") {
    const site = sites.find(({ kind }) => kind === "import" || kind.startsWith("export"));
    return (
      site && {
        ...place(site),
        message: "This is an ES module, which Node cannot run from a .cjs file.",
        suggestion: "Compile it to CommonJS.",
      }
    );
  }
  const site = sites.find(({ kind, optional, ignored }) => kind === "require" && !optional && !ignored);
  if (!site || /createRequire|typeof require\b/.test(text)) return undefined;
  const isModule = extension === ".mjs" || isInModulePackage(fileSystem, file);
  const message = "Node loads this file as an ES module, where there is no `require`.";
  return isModule ? { ...place(site), message, suggestion: "Use `import`, as `respecify to-esm` would." } : undefined;
}

/** What `tsc` lets through from JavaScript sources, such as `import.meta` and top-level `await`. Nothing is run. */
export function findCommonJsSyntaxError({ file, text }: SourceFile): Reason | undefined {
  if (!/\bawait\b|import\.meta/.test(text)) return undefined;
  try {
    process.getBuiltinModule("node:vm").compileFunction(text.replace(/^#!/, "//"));
    return undefined;
  } catch (error) {
    return {
      code: "wrong-format",
      file,
      message: `Node cannot run this as CommonJS: ${messageOf(error)}.`,
      suggestion: "Keep that code in a .mjs or .mts source.",
    };
  }
}
