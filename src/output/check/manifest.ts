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
import type { Finding } from "../../link/problems";
import { kindOfPackageString, filesOfPattern, keyedStrings } from "../../project/entries";

/** `isWanted` says which missing paths are within the run's concern. */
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
  const subject = `\`${field}\` names ${JSON.stringify(value)}`;
  if (field === "exports" && !value.startsWith("./"))
    return {
      code: "missing-entry",
      message: `${subject}, which Node refuses.`,
      suggestion: 'Start the path with "./".',
    };
  if (kindOfPackageString(keys, value) !== "entry" || value === "" || isNotForUsers(scope, keys, value))
    return undefined;

  const named = path.resolve(root, value);
  const isMap = field === "exports" || field === "imports";
  if (isMap && value.includes("*")) {
    if (filesOfPattern(fileSystem, root, value).length > 0) return undefined;
    return {
      code: "missing-entry",
      severity: "warning",
      message: `${subject}, which matches no file.`,
      suggestion: "Correct it, or build first.",
    };
  }
  const places = /^typ(?:es|ings)$/.test(field) ? [named, ...versionedTypes(scope, value)] : [named];
  if (places.some((place) => exists(fileSystem, place, field, keys, value))) return undefined;

  const guess = nearest(path.basename(named), fileSystem.list(path.dirname(named))?.keys() ?? []);
  const suggestion = guess
    ? `Did you mean ${JSON.stringify(value.replace(/[^/]*$/, () => guess))}?`
    : "Correct it, or build first.";
  // Node does without `main` where there is `exports` or an index.js.
  const isSpare =
    field === "main" && keys.length === 1 && (hasExports(scope) || lookup(fileSystem, root, NODE_ORDER, true));
  return {
    code: "missing-entry",
    message: `${subject}, which is no file.`,
    suggestion,
    ...(isSpare && { severity: "warning" }),
  };
}

/** Sources need not be published, and `npm init` writes a `main` into every application. */
function isNotForUsers({ manifest }: Package, keys: readonly string[], value: string): boolean {
  if (keys[0] === "publishConfig" && isRecord(manifest.publishConfig) && manifest.publishConfig.directory) return true;
  if (keys.slice(keys[0] === "bin" ? 2 : 0).some((key) => /^@|^[^.#]*(?:source|src)$/.test(key))) return true;
  if (keys[0] === "imports" && isTypeScript(value)) return true;
  const isApplication =
    manifest.private === true || (manifest.license === "ISC" && !manifest.files && !manifest.repository);
  return keys.join() === "main" && value === "index.js" && isApplication;
}

/** Where `typesVersions` may send a path. */
function versionedTypes({ root, manifest }: Package, value: string): string[] {
  return stringsIn(manifest.typesVersions).map((target) =>
    path.resolve(
      root,
      target.replace("*", () => value),
    ),
  );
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
