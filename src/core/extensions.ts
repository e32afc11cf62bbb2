const DECLARATION = /\.d\.[cm]?ts$/;
const EXTENSION = /\.d\.[cm]?ts$|(?<=[^\\/])(?!(?<=(?:^|[\\/])\.)\.$)\.[^.\\/]*$/;

/** The extension that `tsc` gives the code that goes with each kind of source or declaration. */
const RUNTIME_EXTENSIONS: Readonly<Record<string, string>> = {
  ".ts": ".js",
  ".tsx": ".js",
  ".jsx": ".js",
  ".mts": ".mjs",
  ".cts": ".cjs",
  ".d.ts": ".js",
  ".d.mts": ".mjs",
  ".d.cts": ".cjs",
};

export function isDeclaration(file: string): boolean {
  return file.endsWith("ts") && DECLARATION.test(file.slice(-6));
}

/** True for declarations too. */
export function isTypeScript(file: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(file);
}

/** JavaScript, JSX, TypeScript or a declaration. */
export function isCode(file: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file);
}

/** Like `path.extname`, but `.d.ts`, `.d.mts` and `.d.cts` count as one extension. */
export function extensionOf(file: string): string {
  // Most calls are about these two, and the pattern is slow.
  if (file.endsWith(".d.ts")) return ".d.ts";
  if (file.endsWith(".js") && !"/\\".includes(file.charAt(file.length - 4))) return ".js";
  return EXTENSION.exec(file.slice(Math.max(0, file.lastIndexOf(".") - 3)))?.[0] ?? "";
}

/** Other tools take `mjs` for `.mjs`. */
export function withDot(extension: string): string {
  return extension.startsWith(".") ? extension : `.${extension}`;
}

export function withExtension(file: string, extension: string): string {
  return file.slice(0, file.length - extensionOf(file).length) + extension;
}

/** The extension by which Node loads what this file becomes: `.js` for `a.ts`, `.mjs` for `a.d.mts`. */
export function runtimeExtensionOf(file: string): string {
  const extension = extensionOf(file);
  return RUNTIME_EXTENSIONS[extension] ?? extension;
}

/** The extension of the declaration that goes with a code file: `.d.mts` for `a.mjs`. */
export function declarationExtensionOf(file: string): string {
  const runtime = runtimeExtensionOf(file);
  return runtime === ".mjs" ? ".d.mts" : runtime === ".cjs" ? ".d.cts" : ".d.ts";
}

/** Whether text starts as a script for Node, which needs no extension. */
export function hasNodeShebang(text: string): boolean {
  return /^#!.*\bnode\b/.test(text.slice(0, 200));
}
