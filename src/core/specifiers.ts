import path from "node:path";

/** `./a`, `../a`, `.` or `..`. A backslash counts as a slash, as it does for Node on Windows. */
export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(specifier);
}

/** A relative or an absolute path. */
export function isPath(specifier: string): boolean {
  return isRelative(specifier) || (path.isAbsolute(specifier) && !specifier.startsWith("//"));
}

/** A scheme has two letters at least, so that `C:/a` is none. */
export function isUrl(specifier: string): boolean {
  return /^(?:[a-z][a-z\d+.-]+:|\/\/)/i.test(specifier);
}

/** `.`, `..` and a trailing slash never mean a file. */
export function meansFolder(specifier: string): boolean {
  return /(?:^|\/)\.{0,2}$/.test(specifier);
}

/** Parts `./a?x#y` into `./a` and `?x#y`. A leading `#` belongs to the name. */
export function splitSuffix(specifier: string): [path: string, suffix: string] {
  const at = specifier.slice(1).search(/[?#]/) + 1;
  return at === 0 ? [specifier, ""] : [specifier.slice(0, at), specifier.slice(at)];
}

/** Parts `@scope/name/sub` into `@scope/name` and `/sub`. */
export function splitPackageName(specifier: string): [name: string, subpath: string] {
  const name = /^(?:@[^/]*\/)?[^/]*/.exec(specifier)![0];
  return [name, specifier.slice(name.length)];
}

/** Escapes only what `import` would otherwise read as URL syntax, or drop. */
export function encodeUrlPath(text: string): string {
  return /[%#?\t\r\n]| $/.test(text) ? percentEncode(text, /[%#?\t\r\n]| $/g) : text;
}

/** Escapes the ASCII characters that the pattern finds. */
export function percentEncode(text: string, characters: RegExp): string {
  return text.replace(characters, (found) => `%${found.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
}

/** Text with a broken escape is given back as it is. */
export function decodeUrlPath(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** `@types/scope__name` for `@scope/name`. */
export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@(.*)\//, "$1__")}`;
}
