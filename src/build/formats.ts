import { runtimeExtensionOf } from "../core/extensions";
import { disk } from "../fs/file-system";
import { findScope } from "../project/packages";

export type Format = "esm" | "cjs";

export const FORMAT_EXTENSIONS: Record<Format, string> = { esm: ".mjs", cjs: ".cjs" };

/** The format that the name of a source, an output or a map settles. */
export function formatByName(file: string): Format | undefined {
  const extension = runtimeExtensionOf(file.replace(/\.map$/, ""));
  return extension === ".mjs" ? "esm" : extension === ".cjs" ? "cjs" : undefined;
}

/** What Node takes a `.js` file in this folder for. */
export function formatOfFolder(folder: string): Format {
  return findScope(disk, folder)?.manifest.type === "module" ? "esm" : "cjs";
}

export function otherFormat(format: Format): Format {
  return format === "esm" ? "cjs" : "esm";
}
