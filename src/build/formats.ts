import { runtimeExtensionOf } from "../core/extensions";

export type Format = "esm" | "cjs";

export const FORMAT_EXTENSIONS: Record<Format, string> = { esm: ".mjs", cjs: ".cjs" };

/** The format that the name of a source, an output or a map settles. */
export function formatByName(file: string): Format | undefined {
  const extension = runtimeExtensionOf(file.replace(/\.map$/, ""));
  return extension === ".mjs" ? "esm" : extension === ".cjs" ? "cjs" : undefined;
}

export function otherFormat(format: Format): Format {
  return format === "esm" ? "cjs" : "esm";
}
