// The edits that keep a package.json true.
import path from "node:path";
import { isInside, posixRelative } from "../../core/paths";
import { isRecord } from "../../core/validate";
import { applyEdits, type Edit } from "../../edit/splice";
import { createMatcher } from "../../files/matcher";
import { setJsonFields } from "../../formats/json-fields";
import { fileNamedBy, followRenames, writeValues, type NewPaths } from "../../formats/manifest-renames";
import { findManifestReferences, type ManifestReference } from "../../formats/manifests";
import { jsonc } from "../../fs/json";
import { PACKAGE_FIELDS, TYPES_FIELDS } from "../../project/entries";
import { findPackage, type Package } from "../../project/packages";
import { withModuleFlag } from "../../tools/test-loader";
import { isConverted, type Module } from "../model";
import type { Graph } from "./graph";
import { mergeEdits } from "./mentions";
import type { Project } from "./project";
import { hasStandIn } from "./stand-ins";

export function newManifest(type: "module" | "commonjs"): string {
  return `{\n  "type": "${type}"\n}\n`;
}

/** Where the package has no `"type"`, Node tells ES modules by their syntax, and must go on doing so. */
export function commonJsManifest(folder: string, { modules, scopeOf }: Graph): string {
  const isDetected = ({ file, facts, inModuleScope }: Module): boolean =>
    facts.syntax === "module" &&
    file.endsWith(".js") &&
    !inModuleScope &&
    isInside(folder, file) &&
    scopeOf(file)?.manifest.type === undefined;
  return [...modules.values()].some(isDetected) ? "{}\n" : newManifest("commonjs");
}

export function withModuleType(text: string): string {
  return applyEdits(text, setJsonFields(text, { type: "module" }, "main"));
}

/** The text of a package.json after the conversion. Its layout stays. */
export function updateManifest(text: string, found: Package, project: Project, mentions?: readonly Edit[]): string {
  const { root, manifest } = found;
  const { graph, destinations, moduleFolders } = project;
  const setsType = moduleFolders.has(root);
  if (jsonc().parseTree(text, [], { allowTrailingComma: true })?.type !== "object")
    return setsType ? newManifest("module") : text;
  const renames = new Map([...destinations.renames].map(([from, to]) => [from, [to]]));
  const edits = findManifestReferences(text, path.join(root, "package.json"))
    .filter(({ field }) => PACKAGE_FIELDS.has(field) || field === "publishConfig")
    .flatMap((reference) => writeValues(text, reference, follow(reference, root, renames, project)) ?? []);

  const fields: Record<string, unknown> = setsType ? { type: "module" } : {};
  const main = graph.fileNamed(root, "./");
  const newMain =
    main && (destinations.renames.get(main) ?? (setsType && manifest.name !== undefined ? main : undefined));
  if (newMain && manifest.main === undefined && manifest.exports === undefined)
    fields.main = posixRelative(root, newMain);
  const redirects = project.entryTypes
    .get(root)
    ?.flatMap(({ listedAs, commonJs }) => listedAs.map((subpath) => [subpath, [posixRelative(root, commonJs)]]));
  if (redirects) fields.typesVersions = { "*": Object.fromEntries(redirects) };
  const tested = [...graph.modules.values()].filter(
    ({ runner, file }) => runner && (isInside(root, file) || runner.root === root),
  );
  const followed = applyEdits(text, mergeEdits(edits, mentions));
  const { scripts } = jsonc().parse(followed) as Package["manifest"];
  if (tested.some(isConverted) && isRecord(scripts)) {
    const readsFlags = tested.some(({ file }) => project.sources.read(file).text.includes(".execArgv"));
    const folderOf = (name: string): string | undefined => {
      const installed = findPackage(graph.fileSystem, name, root);
      return installed && posixRelative(root, installed.root);
    };
    const inModuleMode = (script: unknown): unknown =>
      typeof script === "string" ? withModuleFlag(script, folderOf, readsFlags) : script;
    fields.scripts = Object.fromEntries(Object.entries(scripts).map(([name, script]) => [name, inModuleMode(script)]));
  }
  return applyEdits(followed, setJsonFields(followed, fields, "main"));
}

function follow(reference: ManifestReference, root: string, renames: NewPaths, project: Project): string[] {
  const { graph, moduleFolders, commonJsFolders, described } = project;
  const { value, field, negated } = reference;
  const spell = (file: string): string => (value.startsWith("./") ? "./" : "") + posixRelative(root, file);
  const named = fileNamedBy(graph.fileSystem, root, reference);
  const values = followRenames(graph.fileSystem, root, reference, renames);
  if (field !== "files" && field !== "sideEffects") {
    // In an ES module package, `main` and `types` have to name their files in full.
    const isShort = named !== path.resolve(root, value) && (field === "main" || TYPES_FIELDS.includes(field));
    return values ?? (isShort && moduleFolders.has(root) ? [spell(named)] : []);
  }
  // What takes a file's old name is needed too, and so are a folder's new package.json and the types for `require`.
  const matches = createMatcher(value, root);
  const isReplaced = (file: string): boolean => {
    const module = graph.modules.get(file) ?? described.get(file);
    return matches(file) && module !== undefined && hasStandIn(module);
  };
  const entries = field === "files" && !negated ? (project.entryTypes.get(root) ?? []) : [];
  const markers = [...(field === "files" && !negated ? [...commonJsFolders, ...moduleFolders] : [])]
    .filter((folder) => !isInside(folder, root))
    .filter((folder) => [...graph.modules.keys()].some((file) => isInside(folder, file) && matches(file)))
    .map((folder) => path.join(folder, "package.json"))
    .concat(entries.flatMap(({ types, commonJs }) => (matches(types) ? commonJs : [])))
    .filter((marker) => !matches(marker));
  const stays = !values || value.includes("*") || [...renames.keys()].some(isReplaced);
  return [...new Set([...(stays ? [value] : []), ...(values ?? []), ...markers.map(spell)])];
}
