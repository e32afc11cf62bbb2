// The fields of a package.json that name files.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { declarationExtensionOf, isTypeScript, withExtension } from "../../core/extensions";
import { nearest } from "../../core/nearest";
import { childOf } from "../../core/paths";
import { createLocator } from "../../core/positions";
import { isRecord } from "../../core/validate";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { lookup, NODE_ORDER, orderFor } from "../../node/lookup";
import { hasExports, type Package } from "../../project/packages";
import { quote, type Finding } from "../../link/problems";
import { kindOfPackageString, filesOfPattern, keyedStrings } from "../../project/entries";

/** A missing path is reported only if `isWanted` accepts it. */
export function checkManifest(
  fileSystem: FileSystem,
  scope: Package,
  isWanted: (file: string) => boolean,
): Diagnostic[] {
  const file = childOf(scope.root, "package.json");
  const text = fileSystem.readText(file) ?? "";
  const locate = createLocator(text);
  return keyedStrings(scope.manifest).flatMap(([keys, value]) => {
    const finding = isWanted(path.resolve(scope.root, value)) && checkString(fileSystem, scope, keys, value);
    if (!finding) return [];
    const offset = [...keys, value].reduce((from, part) => Math.max(from, text.indexOf(JSON.stringify(part), from)), 0);
    return { severity: "error", ...finding, file, ...locate(offset) };
  });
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

  const guess = nearest(path.basename(named), fileSystem.list(path.dirname(named))?.keys() ?? []);
  const suggestion = guess && `Did you mean ${quote(value.replace(/[^/]*$/, () => guess))}?`;
  // Node does without `main` where there is `exports` or an index.js.
  const isSpare =
    field === "main" && keys.length === 1 && (hasExports(scope) || lookup(fileSystem, root, NODE_ORDER, true));
  return { ...report("is no file", suggestion), severity: isSpare ? "warning" : "error" };
}

/** Sources need not be published, and `npm init` writes a `main` that only a list of `files` shows to be meant. */
function isNotForUsers({ manifest }: Package, keys: readonly string[], value: string): boolean {
  if (keys[0] === "publishConfig" && isRecord(manifest.publishConfig) && manifest.publishConfig.directory) return true;
  if (keys.slice(keys[0] === "bin" ? 2 : 0).some((key) => /^@|^[^.#]*(?:source|src)$/.test(key))) return true;
  if (keys[0] === "imports" && isTypeScript(value)) return true;
  return keys.join() === "main" && value === "index.js" && (manifest.private === true || !manifest.files);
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
