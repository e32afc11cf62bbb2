import path from "node:path";
import type * as Jsonc from "jsonc-parser";
import { RespecifyError } from "../../core/error";
import { createLocator } from "../../core/positions";
import { withDiskCase } from "../../files/letter-case";
import { refuseMissingInput } from "../../files/list-files";
import { disk } from "../../fs/file-system";
import { jsonc, readJson } from "../../fs/json";
import type { MapFile, Rename } from "../options";

const FORMS = 'Write { "from": "to" } or [["from", "to"]].';

export function readMapFile(name: string, cwd: string): MapFile {
  const file = disk.realPath(path.resolve(cwd, withDiskCase(name, cwd)));
  const text = disk.readText(file) ?? refuseMissingInput(name, cwd);
  // Only for its refusal of what is not JSON. The tree keeps positions, and keys that occur twice.
  readJson(disk, file);
  const top = jsonc().parseTree(text, [], { allowTrailingComma: true });
  const locate = createLocator(text);
  const refuse = (node: Jsonc.Node | undefined, message: string): never => {
    throw new RespecifyError({
      code: "invalid-option",
      file,
      ...locate(node?.offset ?? 0),
      message,
      suggestion: FORMS,
    });
  };
  const shown = ({ offset, length }: Jsonc.Node): string =>
    text.slice(offset, offset + Math.min(length, 60)).replace(/\s+/g, " ");
  const isPath = (node: Jsonc.Node | undefined): boolean => node?.type === "string" && node.value !== "";

  const entries = top?.children ?? refuse(top, "The file holds no moves.");
  const renames = entries.map((entry, index): Rename => {
    const [from, to, extra] = entry.type === "object" ? [] : (entry.children ?? []);
    if (!isPath(from) || !to || extra) refuse(entry, `Entry ${index + 1}, ${shown(entry)}, is not a pair of paths.`);
    if (!isPath(to)) refuse(to, `The destination of ${shown(from!)} must be a path, but is ${shown(to!)}.`);
    return [from!.value as string, to!.value as string];
  });
  return { file, renames, positions: entries.map(({ offset }) => locate(offset)) };
}

/** Gives a refusal of the rename at `index` its place in the file, if it came from there. */
export function blamingMap<Result>(map: MapFile | undefined, index: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const [from] = map?.renames[index] ?? [];
    if (!map || from === undefined || !(error instanceof RespecifyError)) throw error;
    const reasons = error.diagnostics.map((reason) => ({
      ...reason,
      file: map.file,
      ...map.positions[index],
      message: `At ${JSON.stringify(from)}: ${reason.message}${reason.file ? ` (${reason.file})` : ""}`,
    }));
    throw new RespecifyError(reasons);
  }
}
