import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isCode, isDeclaration, withExtension } from "../../core/extensions";
import { relativePath } from "../../core/paths";
import { createCachedFileSystem, kindOf } from "../../fs/file-system";

/** The paths at which tools look for what belongs to a file. Those of two like files are in the same order. */
function companionsOf(file: string, isAsset: boolean): string[] {
  const { dir, base, name, ext } = path.parse(file);
  if (isAsset)
    return [
      `${file}.d.ts`,
      `${file}.d.ts.map`,
      path.join(dir, `${name}.d${ext}.ts`),
      path.join(dir, "__mocks__", base),
    ];
  const mock = path.join(dir, "__mocks__", base);
  return [
    path.join(dir, "__snapshots__", `${base}.snap`),
    // Those of Playwright, and of Node's test runner.
    `${file}-snapshots`,
    `${file}.snapshot`,
    mock,
    ...[".js", ".jsx", ".ts", ".tsx"].map((extension) => withExtension(mock, extension)),
  ];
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
    const [to, isAsset] = [moves.get(from)!, !isCode(from)];
    if (from === to || isDeclaration(from) || path.extname(from) === "") return [];
    const wanted = companionsOf(to, isAsset);
    return companionsOf(from, isAsset).flatMap((file, index) =>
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
