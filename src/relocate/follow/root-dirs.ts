import path from "node:path";
import { withExtension } from "../../core/extensions";
import { rebase, relativePath } from "../../core/paths";
import type { Reference } from "../../formats/references";
import { namesFor } from "../../resolve/spell/respell";
import type { Importer, MoveContext, Revision } from "../context";
import type { Unresolved } from "../../resolve/find/resolver";
import { deepestRoot } from "../../resolve/find/root-dirs";
import { gather } from "../../tools/table";

const GENERATED_TYPES = gather(({ generatedTypes }) => generatedTypes);

/** For a relative specifier that names no file, since TypeScript's `rootDirs` lay another folder over its own. */
export function followInRootDirs(
  { relocation, before, files }: MoveContext,
  { value }: Reference,
  importer: Importer,
  { inRootDirs: match, ...reading }: Unresolved,
): Revision | undefined {
  for (const generated of GENERATED_TYPES) {
    const [old, renamed] = [importer.before, importer.after].map((file) =>
      generated.replace("{name}", () => withExtension(path.basename(file), "")),
    );
    if (`${value}.`.startsWith(`${old}.`)) return { value: renamed + value.slice(old!.length) };
  }

  if (!match) return undefined;
  if (!files.has(match.file)) return {};
  const target = relocation.fileAt(match.file);
  const [name = target] = namesFor({ ...reading, ...match, kind: "file" }, target, relocation.placeAt);
  const roots = before.resolver.configOf(importer.before)!.rootDirs.map(relocation.placeAt);
  const [from, to] = [importer.after, target].map((file) => deepestRoot(roots, file));
  return { value: relativePath(path.dirname(importer.after), from && to ? rebase(name, to, from) : name) };
}
