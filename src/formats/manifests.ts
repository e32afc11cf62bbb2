import path from "node:path";
import { parseJson } from "../fs/json";
import { decodeUrlPath, encodeUrlPath, isRelative } from "../core/specifiers";
import { kindOfPackageString } from "../project/entries";
import { withSource, type FileList, type Reference } from "./references";
import { referenceFor } from "./parsed-code";
import { readJsonSettings } from "./settings";
import { findCommandPaths } from "./shell";

export interface ManifestReference extends Reference {
  field: string;
}

const TSCONFIG_PLACES =
  /^(?:files|include|exclude|references\.path|compilerOptions\.(?:baseUrl|rootDirs?|outDir|outFile|declarationDir|tsBuildInfoFile|typeRoots))$/;

const GLOB_FIELDS = /^(?:files|sideEffects|workspaces)$/;
/** Node reads their targets as URLs. */
const URL_FIELDS = /^(?:publishConfig,)?(?:exports|imports)(?:,|$)/;

export function isPackageManifest(file: string): boolean {
  return path.basename(file) === "package.json";
}

export { isTsconfig } from "../project/tsconfig";

/** The paths in a package.json or a tsconfig.json. Those in `scripts` are the words that may name a file. */
export function findManifestReferences(text: string, file: string): ManifestReference[] {
  return withSource(findIn(text, file), { text, find: (changed) => findIn(changed, file) });
}

function findIn(text: string, file: string): ManifestReference[] {
  // For its refusal of what is not JSON.
  parseJson(text, file);
  const isPackage = isPackageManifest(file);
  const workspaces: FileList = { name: "`workspaces`", holds: "packages" };
  return readJsonSettings(text)!.flatMap(({ keys, value, isKey, literal }): ManifestReference | ManifestReference[] => {
    const names = keys.filter((key) => typeof key === "string");
    const field = isPackage ? (names[0] ?? "") : names.slice(0, 2).join(".");
    // The keys of `browser` are the files that its values stand in for.
    if (!literal || (isKey && !(isPackage && isRelative(value) && keys.join() === "browser"))) return [];
    if (isPackage && field === "scripts")
      return findCommandPaths(literal, `the script \`${names[1]}\``).map((word) => ({ ...word, field }));
    const kind = isPackage ? kindOfPackageString(names, value) : kindInTsconfig(field, value);
    if (!kind || value === "") return [];
    const prefix = (isPackage && field === "files" ? /^!?\/?/ : /^(?:!|(?:file|link|portal):)?/).exec(value)![0];
    const reference = {
      ...referenceFor(literal, kind, prefix),
      field,
      list: field === "workspaces" ? workspaces : undefined,
    };
    const syntax = !isPackage
      ? /[*?]/g
      : GLOB_FIELDS.test(field)
        ? /[*?[{(]/g
        : URL_FIELDS.test(names.join())
          ? /\*/g
          : undefined;
    const count = (written: string): number => (syntax && written.match(syntax)?.length) || 0;
    reference.canHold = (written) => count(written) <= count(value);
    if (!isPackage || !URL_FIELDS.test(names.join())) return reference;
    return { ...reference, value: decodeUrlPath(value), escape: (written) => literal.escape(encodeUrlPath(written)) };
  });
}

function kindInTsconfig(field: string, value: string): Reference["kind"] | undefined {
  if (field === "extends" || field === "compilerOptions.types") return isRelative(value) ? "entry" : undefined;
  if (field === "compilerOptions.paths") return "entry";
  return TSCONFIG_PLACES.test(field) ? "place" : undefined;
}
