import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { extensionOf, isCode, withExtension } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { foldersAbove, isInside, posixRelative, rebase, toPosix } from "../../core/paths";
import { isRelative, splitPackageName, splitSuffix } from "../../core/specifiers";
import type { Alias } from "../../project/aliases";
import type { Form } from "../../node/lookup";
import type { Found } from "../../resolve/find/resolver";
import { baseAt, type Importer, type MoveContext, type Revision } from "../context";
import type { Relocation } from "../moves/relocation";

const movedByName = new WeakMap<Relocation, Map<string, string[]>>();

/** Works out, from a specifier and the file that it means, its style and the alias that a bundler must have. */
export function inferAlias(specifier: string, file: string): { found: Found; alias?: Alias } {
  const [written, suffix] = splitSuffix(specifier);
  const parts = written.replace(/\/$/, "").split("/");
  const stem = withExtension(file, "");
  const forms: [Form, string][] = [
    ["exact", file],
    ["extensionless", stem],
    ["index", path.dirname(file)],
    ["swapped", stem + extensionOf(written)],
  ];
  const [form, named] = forms.find(([, name]) => path.basename(name) === parts.at(-1)) ?? [
    isCode(file) ? "extensionless" : "exact",
    file,
  ];
  const found: Found = { kind: "file", path: written, suffix, file, form, named };

  let base = named;
  for (; parts.at(-1) === path.basename(base); base = path.dirname(base)) parts.pop();
  if (base === named || isRelative(written)) return { found };
  // In `components/a`, the first part may be an alias as well as a folder, so it has to stay.
  const pattern = parts.length > 0 ? parts.join("/") : written.split("/")[0]!;
  const target = parts.length > 0 ? base : path.join(base, pattern);
  return { found, alias: { pattern: `${pattern}/*`, targets: [path.join(target, "*")], origin: "option" } };
}

/** A specifier such as `@/cart` that nothing here explains, while a moved file's path ends like it. */
export function followUnknownAlias(
  { relocation, isDependency, packageRootOf }: MoveContext,
  specifier: string,
  importer: Importer,
): Revision {
  const [written] = splitSuffix(specifier);
  // In `@parts/cart`, the scope may be the alias; and `cart` may be all of one.
  const tail = written.includes("/") ? written.slice(written.indexOf("/")) : `/${written.replace(/^\W/, "")}`;
  const moved = indexByName(relocation).get(path.posix.basename(tail));
  if (!moved) return {};
  // A single word is weak evidence, so it does not count for a file that only moves with its folder.
  const isCarried = (name: string): boolean =>
    /^[\w.-]+$/.test(written) && relocation.placeAt(path.resolve(name, "..")) !== path.resolve(name, "..");
  const itself = toPosix(withExtension(importer.before, ""));
  const root = packageRootOf(importer.before);
  const home = baseAt(relocation, root, importer);
  // Whatever defines the alias is likely to move with the package too.
  const goesWithPackage = (name: string): boolean =>
    home !== root &&
    isInside(root, path.resolve(name)) &&
    relocation.placeAt(path.resolve(name)) === rebase(path.resolve(name), root, home);
  const mayBeMeant = (name: string): boolean =>
    name.endsWith(tail) && name !== itself && !isCarried(name) && !goesWithPackage(name);
  if (!moved.some(mayBeMeant) || isDependency(splitPackageName(written)[0])) return {};
  const message = `${JSON.stringify(specifier)} may mean a moved file, but no config explains its alias.`;
  return { problem: { code: "unknown-alias", message, suggestion: "Check it, or name the alias with --alias." } };
}

function indexByName(relocation: Relocation): Map<string, string[]> {
  let index = movedByName.get(relocation);
  if (index) return index;
  movedByName.set(relocation, (index = new Map<string, string[]>()));
  const folders = [...foldersAbove(relocation.entries.keys())].filter(
    (folder) => relocation.placeAt(folder) !== folder,
  );
  for (const file of [...relocation.entries.keys(), ...folders]) {
    const stem = toPosix(withExtension(file, ""));
    for (const name of new Set([toPosix(file), stem, `${stem}.js`, stem.replace(/\/index$/, "")])) {
      const key = path.posix.basename(name);
      cached(index, key, () => []).push(name);
    }
  }
  return index;
}

/** Warns when the folder of an `--alias` moves: its imports stay, and we cannot edit its definition. */
export function warnOfMovedAliases({ relocation, root }: MoveContext, aliases: readonly Alias[]): Diagnostic[] {
  const places = new Map(
    aliases.map(({ pattern, targets }) => [pattern.replace(/\/\*$/, ""), targets[0]!.replace(/[\\/]\*$/, "")]),
  );
  return [...places].flatMap(([name, target]): Diagnostic | [] => {
    const place = isInside(root, target) ? relocation.placeAt(target) : target;
    if (place === target) return [];
    const message = `The alias ${JSON.stringify(name)} has to lead to ${posixRelative(root, place)} now.`;
    return { code: "not-followed", severity: "warning", message, suggestion: "Change it where it is defined." };
  });
}
