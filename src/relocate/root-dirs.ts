import path from "node:path";
import { withExtension } from "../core/extensions";
import { isInside, rebase, relativePath } from "../core/paths";
import { isRelative } from "../core/specifiers";
import type { Reference } from "../formats/references";
import { remembered } from "../resolve/file-system";
import { namesFor } from "../resolve/respell";
import { createTsconfigs } from "../resolve/tsconfigs";
import type { Importer, MoveContext, Verdict } from "./context";

const tsconfigsOf = remembered((fileSystem) => createTsconfigs(fileSystem));

/** For a relative specifier that names no file, since TypeScript's `rootDirs` lay another folder over its own. */
export function followInRootDirs(context: MoveContext, reference: Reference, importer: Importer): Verdict | undefined {
  const { relocation, before } = context;
  const { value, loader } = reference;
  const stemOf = (file: string): string => withExtension(path.basename(file), "");
  // SvelteKit and React Router generate these for each route, wherever it lies.
  if (/^\.\/\$types(?:\.|$)/.test(value)) return {};
  if (value.startsWith(`./+types/${stemOf(importer.before)}`))
    return { value: value.replace(`s/${stemOf(importer.before)}`, () => `s/${stemOf(importer.after)}`) };

  const config = isRelative(value) ? tsconfigsOf(relocation.before, "").governing(importer.before) : undefined;
  const stated = config?.compilerOptions.rootDirs;
  const roots = Array.isArray(stated) ? stated.map((root) => path.resolve(config!.file, "..", String(root))) : [];
  const rootOf = (file: string, among: string[]): string | undefined =>
    among.filter((root) => isInside(root, file)).sort((a, b) => b.length - a.length)[0];
  const own = rootOf(importer.before, roots);
  if (own === undefined) return undefined;

  for (const root of roots) {
    const found = before.resolve(value, rebase(importer.before, own, root), loader);
    if (found.kind !== "file") continue;
    if (!context.files.has(found.file)) return {};
    const target = relocation.fileAt(found.file);
    const [name = target] = namesFor(found, target, relocation.placeAt);
    const [from, to] = [importer.after, target].map((file) => rootOf(file, roots.map(relocation.placeAt)));
    return { value: relativePath(path.dirname(importer.after), from && to ? rebase(name, to, from) : name) };
  }
  return undefined;
}
