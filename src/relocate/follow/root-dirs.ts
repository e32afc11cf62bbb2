import path from "node:path";
import { withExtension } from "../../core/extensions";
import { isInside, rebase, relativePath } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { isRelative } from "../../core/specifiers";
import { isTsconfig } from "../../formats/manifests";
import type { Reference } from "../../formats/references";
import { remembered } from "../../fs/file-system";
import { namesFor } from "../../resolve/spell/respell";
import { createTsconfigs } from "../../project/tsconfigs";
import type { Importer, MoveContext, Revision } from "../context";

const tsconfigsOf = remembered((fileSystem) => createTsconfigs(fileSystem));

const answers = new WeakMap<MoveContext, boolean>();

/** If so, a relative path may lead to a file that moves far from it. */
export function usesRootDirs(context: MoveContext): boolean {
  if (!answers.has(context)) {
    const { read } = tsconfigsOf(context.relocation.before, "");
    const configs = [...context.files].filter((file) => file.endsWith(".json") && isTsconfig(file));
    answers.set(
      context,
      configs.some((file) => unlessRefused(() => read(file).rootDirs.length > 0)),
    );
  }
  return answers.get(context)!;
}

/** For a relative specifier that names no file, since TypeScript's `rootDirs` lay another folder over its own. */
export function followInRootDirs(context: MoveContext, reference: Reference, importer: Importer): Revision | undefined {
  const { relocation, before } = context;
  const { value, loader } = reference;
  const stemOf = (file: string): string => withExtension(path.basename(file), "");
  // SvelteKit and React Router generate these for each route, wherever it lies.
  if (/^\.\/\$types(?:\.|$)/.test(value)) return {};
  if (value.startsWith(`./+types/${stemOf(importer.before)}`))
    return { value: value.replace(`s/${stemOf(importer.before)}`, () => `s/${stemOf(importer.after)}`) };

  const config = isRelative(value) ? tsconfigsOf(relocation.before, "").governing(importer.before) : undefined;
  const roots = config?.rootDirs ?? [];
  const rootOf = (file: string, among: readonly string[]): string | undefined =>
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
