// The fields of a package.json that name files.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { declarationExtensionOf, isTypeScript, withExtension } from "../../core/extensions";
import { nearest } from "../../core/nearest";
import { childOf, posixRelative } from "../../core/paths";
import { createLocator } from "../../core/positions";
import { decodeUrlPath } from "../../core/specifiers";
import { nodeConditions } from "../../node/load";
import { isRecord } from "../../core/validate";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { jsonc, stringsIn } from "../../fs/json";
import { lookup, NODE_ORDER, orderFor } from "../../node/lookup";
import { hasExports, type Package } from "../../project/packages";
import { quote, type Finding } from "../../link/problems";
import { kindOfPackageString, filesOfPattern, keyedStrings } from "../../project/entries";

/** Returns a function that puts a finding in package.json, as far along these keys as the text has them. */
export function createManifestPlacer(
  fileSystem: FileSystem,
  root: string,
): (finding: Finding, keys: readonly string[]) => Diagnostic {
  const file = childOf(root, "package.json");
  const text = fileSystem.readText(file) ?? "";
  const locate = createLocator(text);
  return (finding, keys) => {
    // The name of a field may also be a key within another.
    const top = jsonc().parseTree(text);
    const start = (top && jsonc().findNodeAtLocation(top, keys.slice(0, 1))?.parent?.offset) ?? 0;
    const offset = keys.reduce((from, key) => Math.max(from, text.indexOf(quote(key), from)), start);
    return { severity: "error", ...finding, file, ...locate(offset) };
  };
}

/** A missing path is reported only if `isWanted` accepts it. With `needsMain`, the package has no other way in. */
export function checkManifest(
  fileSystem: FileSystem,
  scope: Package,
  isWanted: (file: string) => boolean,
  needsMain = false,
): Diagnostic[] {
  const { root, manifest } = scope;
  const place = createManifestPlacer(fileSystem, root);
  // `npm init` writes this `main` into every application.
  const isMainUnused =
    manifest.main === "index.js" && (manifest.private || !(needsMain || manifest.files || manifest.repository));
  const strings = keyedStrings(manifest).flatMap(([keys, value]) => {
    const isChecked = isWanted(path.resolve(root, value)) && !(isMainUnused && keys.join() === "main");
    const finding = isChecked && checkString(fileSystem, scope, keys, value);
    return finding ? place(finding, [...keys, value]) : [];
  });
  const mixed = checkKeys(manifest.exports);
  return mixed ? [place(mixed, ["exports"]), ...strings] : strings;
}

function checkKeys(exports: unknown): Finding | undefined {
  const report = (fault: string, suggestion: string): Finding => ({
    code: "invalid-exports",
    message: `\`exports\` ${fault}.`,
    suggestion,
  });
  const keys = Object.keys(isRecord(exports) ? exports : {});
  const [subpath, condition] = [true, false].map((wanted) => keys.find((key) => key.startsWith(".") === wanted));
  if (subpath !== undefined && condition !== undefined) {
    const fault = `mixes the subpath ${quote(subpath)} with the condition ${quote(condition)}, so Node refuses every import of the package`;
    return report(fault, 'Put the conditions under ".".');
  }
  const nested = keyedStrings(exports)
    .flatMap(([path]) => path.slice(1))
    .find((key) => key.startsWith("."));
  if (nested === undefined) return undefined;
  const fault = `has the subpath ${quote(nested)} below another key, where Node takes it for a condition that never holds`;
  return { ...report(fault, "Put subpaths at the top, and conditions under them."), severity: "warning" };
}

function checkString(
  fileSystem: FileSystem,
  scope: Package,
  keys: readonly string[],
  value: string,
): Finding | undefined {
  const { root } = scope;
  const [field = ""] = keys[0] === "publishConfig" ? keys.slice(1) : keys;
  const report = (fault: string, suggestion = "Correct it, or build first."): Finding => ({
    code: "missing-entry",
    message: `\`${field}\` names ${quote(value)}, which ${fault}.`,
    suggestion,
  });
  if (field === "exports" && !value.startsWith("./")) return report("Node refuses", 'Start the path with "./".');
  if ((field === "exports" || field === "imports") && isRefusedTarget(value)) {
    const conditions = keys.slice(1).filter((key) => !/^[.#]/.test(key));
    const isForNode = conditions.every((key) => ["default", "require", ...nodeConditions("import")].includes(key));
    const suggestion = 'Start the path with "./", and keep ".", ".." and "node_modules" out of the rest.';
    // Whatever its condition, a missing file is an error.
    if (isForNode || kindOf(fileSystem, path.resolve(root, value)))
      return {
        ...report("Node refuses", suggestion),
        code: "invalid-exports",
        severity: isForNode && field === "exports" ? "error" : "warning",
      };
  }
  if (kindOfPackageString(keys, value) !== "entry" || value === "" || isNotForUsers(scope, keys, value))
    return undefined;

  const named = path.resolve(root, value);
  const isMap = field === "exports" || field === "imports";
  if (isMap && value.includes("*"))
    return filesOfPattern(fileSystem, root, value)[0]
      ? undefined
      : { ...report("matches no file"), severity: "warning" };
  const redirects = /^typ(?:es|ings)$/.test(field) ? stringsIn(scope.manifest.typesVersions) : [];
  const places = [named, ...redirects.map((target) => path.resolve(root, target.split("*").join(value)))];
  if (places.some((place) => exists(fileSystem, place, field, keys, value))) return undefined;

  // `exports` and `bin` add no extension and no index file.
  const completed = lookup(fileSystem, named, NODE_ORDER)?.file;
  const guess = completed
    ? posixRelative(path.dirname(named), completed)
    : !kindOf(fileSystem, named) && nearest(path.basename(named), fileSystem.list(path.dirname(named))?.keys() ?? []);
  const suggestion = guess ? `Did you mean ${quote(value.replace(/[^/]+\/?$/, () => guess))}?` : undefined;
  // Node does without `main` where there is `exports` or an index.js.
  const isSpare =
    field === "main" && keys.length === 1 && (hasExports(scope) || lookup(fileSystem, root, NODE_ORDER, true));
  return { ...report("is no file", suggestion), severity: isSpare ? "warning" : "error" };
}

function isRefusedTarget(target: string): boolean {
  const [first, ...rest] = decodeUrlPath(target).split(/[\\/]/);
  return first === "." ? rest.some((part) => /^(?:\.\.?|node_modules)$/i.test(part)) : first === ".." || first === "";
}

/** Sources need not be published. */
export function isNotForUsers({ manifest }: Package, keys: readonly string[], value: string): boolean {
  if (keys[0] === "publishConfig" && isRecord(manifest.publishConfig) && manifest.publishConfig.directory) return true;
  if (keys.slice(keys[0] === "bin" ? 2 : 0).some((key) => /^@|^[^.#]*(?:source|src)$/.test(key))) return true;
  return keys[0] === "imports" && isTypeScript(value);
}

function exists(fileSystem: FileSystem, named: string, field: string, keys: readonly string[], value: string): boolean {
  const kind = kindOf(fileSystem, named);
  const isMap = field === "exports" || field === "imports";
  const isTypes = /^typ(?:es|ings)$/.test(field) || (isMap && keys.some((key) => /^types(?:@|$)/.test(key)));
  if (kind === "file" || (isMap && kind && value.endsWith("/"))) return true;
  if (isTypes && kindOf(fileSystem, withExtension(named, declarationExtensionOf(named))))
    return isMap ? /js$/.test(value) : true;
  if (isMap || field === "bin" || field === "man") return false;
  const order = isTypes
    ? orderFor("index.d.ts", "require", "output")
    : field === "main"
      ? NODE_ORDER
      : orderFor("", "import", "source");
  const form = lookup(fileSystem, named, order)?.form;
  return form !== undefined && form !== "swapped";
}
