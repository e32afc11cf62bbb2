// The code that gives one module format what only the other has.

export const LOCATIONS = ["__dirname", "__filename"];

/** `import.meta.dirname` for `__dirname`, and likewise for `__filename`. */
export const locationInModule = (name: string): string => `import.meta.${name.slice(2)}`;

/** The same where `import.meta` has only a `url`. `builtin` gives the local name of a built-in module's export. */
export function locationFromUrl(name: string, builtin: (module: string, name: string) => string): string {
  const file = `${builtin("url", "fileURLToPath")}(import.meta.url)`;
  return name === "__dirname" ? `${builtin("path", "dirname")}(${file})` : file;
}

export const declareRequire = (createRequire: string): string => `const require = ${createRequire}(import.meta.url)`;

/** `require.main === module`, with `require`. Before Node 22.18 there is no `import.meta.main`. */
export const IS_MAIN_BY_REQUIRE =
  "import.meta.main ?? (() => { try { return require.resolve(globalThis.process.argv[1]) === import.meta.filename; } catch { return false; } })()";

/** The same without `require`, in lines. The path on the command line may be a link, or lack one of `endings`. */
export function isMainByPath(endings: readonly string[], process: string, fs: (name: string) => string): string[] {
  return [
    `import.meta.main ?? [${endings.join(", ")}]`,
    `.map((ending) => ${process}.argv[1] + ending)`,
    `.some((file) => ${fs("existsSync")}(file) && ${fs("realpathSync")}(file) === import.meta.filename)`,
  ];
}

/**
 * The properties of `import.meta` in CommonJS, where `url` names the built-in module. A second way to write one is for
 * a file that has a variable which hides the first.
 */
export function importMetaInCommonJs(url: "url" | "node:url"): ReadonlyMap<string, readonly string[]> {
  const toUrl = `require("${url}").pathToFileURL`;
  const resolve = `function (name) { return require("node:module").isBuiltin(name) ? name.replace(/^(node:)?/, "node:") : /^\\.{0,2}\\/|^\\w+:/.test(name) ? new (require("${url}").URL)(name, ${toUrl}(__filename)).href : ${toUrl}(require.resolve(name)).href; }`;
  return new Map([
    ["url", [`${toUrl}(__filename).href`, `module.${toUrl}(module.filename).href`]],
    ["dirname", ["__dirname", "module.path"]],
    ["filename", ["__filename", "module.filename"]],
    ["main", ["require.main === module"]],
    ["resolve", [resolve]],
  ]);
}
