import path from "node:path";
import { isCode } from "../core/extensions";
import { cached } from "../core/lazy";
import { childOf } from "../core/paths";
import type { FileSystem, Listing } from "./file-system";
import { NODE_ORDER } from "./lookup";

interface Folder {
  path: string;
  entries: Listing | undefined;
  /** The folders that were reached from here, by a name or by `..`. */
  next: Map<string, Folder>;
}

/** A relative specifier, taken apart once. */
interface Way {
  steps: string[];
  name: string;
  /** The name with `.js`. */
  file: string;
}

const PLAIN = /^(?:\.\/|(?:\.\.\/)+)(?:\w[\w.-]*\/)*\w[\w.-]*$/;

/**
 * A short cut past the resolver, for the `import`s of built `.js` files: the full spelling of a plain relative
 * specifier that can mean only `name.js` or `name/index.js`, and nothing for any other. A differential test holds it
 * to the resolver's answer.
 */
export function createEvidentCompleter(
  fileSystem: FileSystem,
): (specifier: string, importer: string) => string | undefined {
  const folders = new Map<string, Folder>();
  const ways = new Map<string, Way | undefined>();
  const open = (folder: string): Folder => ({ path: folder, entries: fileSystem.list(folder), next: new Map() });
  let current: { importer: string; folder: Folder } | undefined;

  function follow(from: Folder, name: string): Folder | undefined {
    if (name !== ".." && from.entries?.get(name) !== "directory") return undefined;
    const folder = cached(folders, name === ".." ? path.dirname(from.path) : childOf(from.path, name), open);
    from.next.set(name, folder);
    return folder;
  }

  return (specifier, importer) => {
    const way = cached(ways, specifier, toWay);
    if (!way) return undefined;
    if (current?.importer !== importer) current = { importer, folder: cached(folders, path.dirname(importer), open) };
    let folder: Folder | undefined = current.folder;
    for (let index = 0; folder && index < way.steps.length; index++)
      folder = folder.next.get(way.steps[index]!) ?? follow(folder, way.steps[index]!);
    const entries = folder?.entries;
    if (!entries) return undefined;

    const { name, file } = way;
    const kind = entries.get(name);
    if (name === file) return kind === "file" ? specifier : undefined;
    if (kind === undefined) return entries.get(file) === "file" ? `${specifier}.js` : undefined;
    const inside = (folder!.next.get(name) ?? follow(folder!, name))?.entries;
    if (inside?.get("index.js") !== "file" || inside.has("package.json")) return undefined;
    return NODE_ORDER.passes[0]!.some((extension) => entries.has(name + extension))
      ? undefined
      : `${specifier}/index.js`;
  };
}

function toWay(specifier: string): Way | undefined {
  if (!PLAIN.test(specifier)) return undefined;
  const steps = specifier.slice(specifier.startsWith("./") ? 2 : 0).split("/");
  const name = steps.pop()!;
  if (name.endsWith(".js")) return { steps, name, file: name };
  return isCode(name) ? undefined : { steps, name, file: `${name}.js` };
}
