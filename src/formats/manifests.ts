import path from "node:path";
import type * as Jsonc from "jsonc-parser";
import { RespecifyError } from "../core/error";
import { jsonc } from "../fs/json";
import { createLocator } from "../core/positions";
import { isRelative } from "../core/specifiers";
import { EXCLUDE_HINT } from "../core/limits";
import { kindOfPackageString } from "../project/entries";
import type { FileList, Reference } from "./references";
import { escapeJson } from "./settings";
import { findCommandPaths } from "./shell";

export interface ManifestReference extends Reference {
  field: string;
}

const MAX_DEPTH = 200;
const TSCONFIG_PLACES =
  /^(?:files|include|exclude|references\.path|compilerOptions\.(?:baseUrl|rootDirs?|outDir|outFile|declarationDir|tsBuildInfoFile|typeRoots))$/;

export function isPackageManifest(file: string): boolean {
  return path.basename(file) === "package.json";
}

export { isTsconfig } from "../project/tsconfig";

/** The paths in a package.json or a tsconfig.json. Those in `scripts` are the words that may name a file. */
export function findManifestReferences(text: string, file: string): ManifestReference[] {
  const references: ManifestReference[] = [];
  const isPackage = isPackageManifest(file);
  const workspaces: FileList = { name: "`workspaces`", holds: "packages" };
  let depth = 0;

  function refuse(message: string, offset: number): never {
    const suggestion = `Mend it, or ${EXCLUDE_HINT}.`;
    throw new RespecifyError({ code: "invalid-json", file, ...createLocator(text)(offset), message, suggestion });
  }

  function enter(offset: number): void {
    if (++depth > MAX_DEPTH) refuse(`The JSON is nested more than ${MAX_DEPTH} levels deep.`, offset);
  }

  function add(value: string, offset: number, length: number, keys: Jsonc.JSONPath): void {
    const names = keys.filter((key) => typeof key === "string");
    const field = isPackage ? (names[0] ?? "") : names.slice(0, 2).join(".");
    const kind = isPackage ? kindOfPackageString(names, value) : kindInTsconfig(field, value);
    const place = { loader: "require", field, start: offset + 1, end: offset + length - 1, optional: true } as const;
    if (isPackage && field === "scripts") {
      const literal = { value, start: place.start, raw: text.slice(place.start, place.end), escape: escapeJson };
      for (const word of findCommandPaths(literal, `the script \`${names[1]}\``)) references.push({ ...word, field });
    } else if (kind && value !== "") {
      const prefix = (isPackage && field === "files" ? /^!?\/?/ : /^(?:!|(?:file|link|portal):)?/).exec(value)![0];
      references.push({
        ...place,
        kind,
        value: value.slice(prefix.length),
        escape: (written) => escapeJson(prefix + written),
        list: field === "workspaces" ? workspaces : undefined,
        negated: prefix.startsWith("!"),
      });
    }
  }

  const visitor: Jsonc.JSONVisitor = {
    onLiteralValue(value: unknown, offset, length, _line, _column, keysOf) {
      if (typeof value === "string") add(value, offset, length, keysOf());
    },
    onObjectProperty(name, offset, length, _line, _column, keysOf) {
      // The keys of `browser` are the files that its values stand in for.
      if (isPackage && isRelative(name) && keysOf().join() === "browser") add(name, offset, length, ["browser"]);
    },
    onError: (_error, offset) => refuse("This is not valid JSON.", offset),
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: () => void depth--,
    onArrayEnd: () => void depth--,
  };
  jsonc().visit(text, visitor, { allowTrailingComma: true, allowEmptyContent: true });
  return references;
}

function kindInTsconfig(field: string, value: string): Reference["kind"] | undefined {
  if (field === "extends" || field === "compilerOptions.types") return isRelative(value) ? "entry" : undefined;
  if (field === "compilerOptions.paths") return "entry";
  return TSCONFIG_PLACES.test(field) ? "place" : undefined;
}
