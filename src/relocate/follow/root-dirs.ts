import path from "node:path";
import { isCode, withExtension } from "../../core/extensions";
import { rebase, relativePath } from "../../core/paths";
import type { Reference } from "../../formats/references";
import { namesFor } from "../../resolve/spell/respell";
import type { Importer, MoveContext, Revision } from "../context";
import type { Unresolved } from "../../resolve/find/resolver";
import { deepestRoot } from "../../resolve/find/root-dirs";
import { gather } from "../../tools/table";
import type { Relocation } from "../moves/relocation";

const GENERATED_TYPES = gather(({ generatedTypes }) => generatedTypes);

/** For a relative specifier that names no file, since TypeScript's `rootDirs` lay another folder over its own. */
export function followInRootDirs(
  { relocation, before, files }: MoveContext,
  { value }: Reference,
  importer: Importer,
  { inRootDirs: match, ...reading }: Unresolved,
): Revision | undefined {
  const generated = followGeneratedTypes(relocation, value, importer);
  if (generated) return generated;
  if (!match) return undefined;
  if (!files.has(match.file)) return {};
  const target = relocation.fileAt(match.file);
  const [name = target] = namesFor({ ...reading, ...match, kind: "file" }, target, relocation.placeAt);
  const roots = before.resolver.configOf(importer.before)!.rootDirs.map(relocation.placeAt);
  const [from, to] = [importer.after, target].map((file) => deepestRoot(roots, file));
  return { value: relativePath(path.dirname(importer.after), from && to ? rebase(name, to, from) : name) };
}

/** A framework writes these for each route, beside wherever that lies. Any file may import them. */
function followGeneratedTypes({ before, fileAt }: Relocation, value: string, importer: Importer): Revision | undefined {
  const written = value.replace(/(?:\.d)?\.[jt]sx?$/, "");
  const name = path.posix.basename(written);
  const spell = (template: string, stem: string): string => template.slice(1).replace("{name}", () => stem);
  const template = GENERATED_TYPES.find((one) => written.endsWith(spell(one, name)));
  if (!template?.includes("{name}")) return template === undefined ? undefined : {};
  const folder = path.resolve(path.dirname(importer.before), written.slice(0, -spell(template, name).length));
  const route = [...(before.list(folder)?.keys() ?? [])].find(
    (file) => isCode(file) && withExtension(file, "") === name,
  );
  if (route === undefined) return undefined;
  const moved = fileAt(path.join(folder, route));
  const types = path.join(path.dirname(moved), spell(template, withExtension(path.basename(moved), "")));
  return { value: relativePath(path.dirname(importer.after), types) + value.slice(written.length) };
}
