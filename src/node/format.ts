// Node's ESM_FILE_FORMAT, and its detection of module syntax.
import { messageOf } from "../core/error";
import { extensionOf, isDeclaration, isTypeScript } from "../core/extensions";
import { isInNodeModules, parentOf } from "../core/paths";
import { COMMONJS_NAMES } from "../core/sites";
import type { FileSystem } from "../fs/file-system";
import { findScope } from "../project/packages";

/** How `import` reads a file. It refuses those of the format `other`. */
export type ModuleFormat = "module" | "commonjs" | "json" | "wasm" | "typescript" | "other";

const BY_EXTENSION = new Map<string, ModuleFormat>([
  [".mjs", "module"],
  [".cjs", "commonjs"],
  [".json", "json"],
  [".wasm", "wasm"],
]);

/** The format that a file's name and package.json give it; nothing where its syntax decides. Its path is real. */
export function declaredFormat(fileSystem: FileSystem, file: string): ModuleFormat | undefined {
  const extension = extensionOf(file);
  if (extension !== ".js" && extension !== "")
    return BY_EXTENSION.get(extension) ?? (isTypeScript(file) && extension !== ".tsx" ? "typescript" : "other");
  const type = findScope(fileSystem, parentOf(file))?.manifest.type;
  return type === "module" || type === "commonjs" ? type : undefined;
}

/** Whether a file is TypeScript that Node can run by stripping its types. Its path is real. */
export function isStrippable(file: string): boolean {
  return /\.[cm]?ts$/.test(file) && !isDeclaration(file) && !isInNodeModules(file);
}

const MAY_BE_MODULE = /\b(?:import|export|await)\b|\b(?:const|let|class)\s+(?:require|module|exports|__\w+name)\b/;
const MODULE_ONLY =
  /import statement|'export'|import\.meta|await is only valid|'(?:require|module|exports|__\w+name)' has already/;
/** What V8 says of an `await` that it took for a name. */
const MISREAD_AWAIT =
  /missing \) after|Unexpected (?:identifier|reserved word|token|string|number)|Missing \} in template/;

/** Why V8 cannot compile the text as CommonJS, if an ES module could hold it. Nothing is run. */
export function findModuleOnlySyntax(text: string): { cause: string; line?: number } | undefined {
  if (!MAY_BE_MODULE.test(text)) return undefined;
  try {
    process
      .getBuiltinModule("node:vm")
      .compileFunction(text.replace(/^#!/, "//"), [...COMMONJS_NAMES], { filename: "file" });
    return undefined;
  } catch (error) {
    const cause = messageOf(error);
    const [, line, code = ""] = /^file:(\d+)\n(.*)/.exec((error as Error).stack ?? "") ?? [];
    const isModuleOnly = MODULE_ONLY.test(cause) || (MISREAD_AWAIT.test(cause) && /\bawait\b/.test(code));
    return isModuleOnly ? { cause, line: line === undefined ? undefined : Number(line) } : undefined;
  }
}
