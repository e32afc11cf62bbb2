// The edits that keep a package.json true.
import path from "node:path";
import { extensionOf } from "../../core/extensions";
import { isInside, posixRelative } from "../../core/paths";
import { isRecord } from "../../core/validate";
import { applyEdits, type Edit } from "../../edit/splice";
import { createMatcher } from "../../files/matcher";
import { setJsonFields } from "../../formats/json-fields";
import { findManifestReferences, type ManifestReference } from "../../formats/manifests";
import { jsonc } from "../../fs/json";
import { PACKAGE_FIELDS } from "../../project/entries";
import type { Package } from "../../project/packages";
import { declarationNamed } from "../declarations/pairs";
import { isConverted } from "../model";
import { withJestFlag } from "./jest";
import { mergeEdits } from "./mentions";
import type { Project } from "./project";
import { hasStandIn } from "./stand-ins";

export function newManifest(type: "module" | "commonjs"): string {
  return `{\n  "type": "${type}"\n}\n`;
}

/** The text of a package.json after the conversion. Its layout stays. */
export function updateManifest(text: string, found: Package, project: Project, mentions?: readonly Edit[]): string {
  const { root, manifest } = found;
  const { graph, destinations, moduleFolders } = project;
  const setsType = moduleFolders.has(root);
  if (jsonc().parseTree(text, [], { allowTrailingComma: true })?.type !== "object")
    return setsType ? newManifest("module") : text;
  const references = findManifestReferences(text, path.join(root, "package.json"));
  const edits = references.flatMap((reference) => {
    if (reference.field === "files" || reference.field === "sideEffects")
      return followInList(text, reference, root, project);
    const isPath = PACKAGE_FIELDS.has(reference.field) || reference.field === "publishConfig";
    const value = isPath ? follow(reference, root, project) : undefined;
    return value === undefined || value === reference.value
      ? []
      : [{ start: reference.start, end: reference.end, text: reference.escape(value) }];
  });

  const fields: Record<string, unknown> = setsType ? { type: "module" } : {};
  const main = graph.fileNamed(root, "./");
  const newMain =
    main && (destinations.renames.get(main) ?? (setsType && manifest.name !== undefined ? main : undefined));
  if (newMain && manifest.main === undefined && manifest.exports === undefined)
    fields.main = posixRelative(root, newMain);
  const tested = [...graph.modules.values()].filter(
    ({ jest, file }) => jest && (isInside(root, file) || jest.root === root),
  );
  const followed = applyEdits(text, mergeEdits(edits, mentions));
  const { scripts } = jsonc().parse(followed) as Package["manifest"];
  if (tested.some(isConverted) && isRecord(scripts)) {
    const readsFlags = tested.some(({ file }) => project.sources.read(file).text.includes(".execArgv"));
    const inModuleMode = (script: unknown): unknown =>
      typeof script === "string" ? withJestFlag(script, graph.fileSystem, root, readsFlags) : script;
    fields.scripts = Object.fromEntries(Object.entries(scripts).map(([name, script]) => [name, inModuleMode(script)]));
  }
  return applyEdits(followed, setJsonFields(followed, fields, "main"));
}

/** In an ES module package, `main` and `types` have to name their files in full. */
function follow({ value, field }: ManifestReference, root: string, project: Project): string | undefined {
  const { graph, destinations, moduleFolders } = project;
  const isTypes = field === "types" || field === "typings";
  const exact = path.resolve(root, value);
  const mayBeShort = PACKAGE_FIELDS.get(field) === "entry" && !destinations.renames.has(exact);
  const file = !mayBeShort ? exact : isTypes ? declarationNamed(graph.fileSystem, exact) : graph.fileNamed(root, value);
  const isCompleted = file !== exact && moduleFolders.has(root) && (isTypes || field === "main");
  const spelt = file && (destinations.renames.get(file) ?? (isCompleted ? file : undefined));
  return spelt && (value.startsWith("./") ? "./" : "") + posixRelative(root, spelt);
}

/** An item that covered a renamed file is changed, or is joined by one that covers the new name. */
function followInList(text: string, reference: ManifestReference, root: string, project: Project): Edit[] {
  const { value, start, end, escape, field } = reference;
  const { graph, destinations, commonJsFolders } = project;
  const matches = createMatcher(value, root);
  const prefix = value.startsWith("./") ? "./" : "";
  const added = new Set<string>();
  for (const [from, to] of destinations.renames) {
    if (!matches(from) || matches(to)) continue;
    const module = graph.modules.get(from) ?? project.described.get(from);
    const twin = value.endsWith(extensionOf(from))
      ? value.slice(0, -extensionOf(from).length) + extensionOf(to)
      : undefined;
    const spelt = twin !== undefined && createMatcher(twin, root)(to) ? twin : prefix + posixRelative(root, to);
    if (path.resolve(root, value) === from && !(module && hasStandIn(module)))
      return [{ start, end, text: escape(spelt) }];
    added.add(spelt);
  }
  for (const folder of field === "files" && text[start] !== "!" ? commonJsFolders : []) {
    const marker = path.join(folder, "package.json");
    const isPacked = (file: string): boolean => isInside(folder, file) && matches(file);
    if (!matches(marker) && [...graph.modules.keys()].some(isPacked)) added.add(prefix + posixRelative(root, marker));
  }
  const space = /\s*$/.exec(text.slice(0, start - 1))![0] || (/[:,] /.test(text) ? " " : "");
  const listed = [...added]
    .map((item) => `"${escape(item)}"`)
    .filter((item) => !text.slice(text.lastIndexOf("[", start), text.indexOf("]", end)).includes(item));
  return listed.map((item) => ({ start: end + 1, end: end + 1, text: `,${space}${item}` }));
}
