import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isCode, isDeclaration } from "../../core/extensions";
import { relativePath } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { createCachedFileSystem, kindOf, type FileSystem } from "../../fs/file-system";
import { findScope } from "../../project/packages";
import { toolsIn } from "../../project/used-tools";
import { gather, listOf } from "../../tools/table";

const [OF_CODE, OF_ASSETS] = [
  gather(({ companions }) => companions?.code),
  gather(({ companions }) => companions?.assets),
];

/** The paths at which tools look for what belongs to a file. Those of two like files are in the same order. */
function companionsOf(file: string, templates: readonly string[]): string[] {
  const { dir, name, ext } = path.parse(file);
  const fill = (template: string): string => template.replace(/\{\w+\}/g, (part) => (part === "{ext}" ? ext : name));
  return templates.map((template) => path.join(dir, fill(template)));
}

function variantsNear(disk: FileSystem, file: string): string[] {
  const root = unlessRefused(() => findScope(disk, path.dirname(file)))?.root;
  return [...new Set(root ? toolsIn(disk, root).flatMap(({ tool }) => listOf(tool.variants)) : [])];
}

/**
 * The companions that go with files which move by themselves, and a warning for each that cannot. `mayMove` has the
 * last word, and `moves` is left as it is.
 */
export function findCompanions(
  files: readonly string[],
  moves: ReadonlyMap<string, string>,
  mayMove: (companion: string) => boolean,
): { companions: Map<string, string>; warnings: Diagnostic[] } {
  const disk = createCachedFileSystem();
  const taken = new Set(moves.values());
  const companions = new Map<string, string>();
  const warnings: Diagnostic[] = [];
  const pairs = files.flatMap((from) => {
    const to = moves.get(from)!;
    if (from === to || isDeclaration(from) || path.extname(from) === "") return [];
    const templates = isCode(from) ? OF_CODE : [...OF_ASSETS, ...variantsNear(disk, from)];
    const wanted = companionsOf(to, templates);
    return companionsOf(from, templates).flatMap((file, index) =>
      file !== wanted[index] && kindOf(disk, file) && !moves.has(file) ? { file, place: wanted[index]!, to } : [],
    );
  });
  const leaving = new Set([...moves.keys(), ...pairs.map(({ file }) => file).filter(mayMove)]);
  for (const { file, place, to } of pairs) {
    if (companions.has(file) || warnings.at(-1)?.file === file) continue;
    if (mayMove(file) && !taken.has(place) && (!kindOf(disk, place) || leaving.has(place))) {
      companions.set(file, place);
      taken.add(place);
    } else if (!taken.has(file)) {
      const message = `This belongs to ${path.basename(to)}, whose tools now look for it at "${relativePath(path.dirname(file), place)}".`;
      warnings.push({ code: "companion-left", severity: "warning", file, message, suggestion: "Move it there." });
    }
  }
  return { companions, warnings };
}
