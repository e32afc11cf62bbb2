// The files that a conversion will leave, before they are checked and become operations.
import { encode } from "../../core/encoding";
import { RespecifyError } from "../../core/error";
import type { Operation } from "../../files/plan";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { withFiles } from "../../fs/planned-file-system";
import type { FileAccess } from "./file-access";
import type { Project } from "./project";

/** By the path of the result. Without `text`, the content is that of `from`. */
export type PlannedFiles = Map<string, { text?: string; from?: string; modeFrom?: string }>;

/** The tree as it will be. Old names stay listed, which is harmless because no planned file imports them. */
export function viewOf(draft: PlannedFiles, base: FileSystem): FileSystem {
  return {
    list: withFiles(base, draft.keys()).list,
    realPath: (file) => (draft.has(file) || !kindOf(base, file) ? file : base.realPath(file)),
    readText: (file) => draft.get(file)?.text ?? base.readText(draft.get(file)?.from ?? file),
  };
}

export function operationsOf(
  draft: PlannedFiles,
  access: FileAccess,
  project: Project,
  mayOverwrite: boolean,
): Operation[] {
  const { sources, outDir } = project;
  const inputs = new Set(project.files);
  return [...draft].flatMap(([file, { text, from, modeFrom }]): Operation[] => {
    const source = from !== undefined && text !== undefined ? sources.read(from) : undefined;
    const after = text === undefined ? undefined : source ? encode(text, source.encoding, from) : Buffer.from(text);
    if (from === file) return [{ type: "edit", file, before: source!.bytes, after: after! }];
    const isThere = outDir !== undefined && kindOf(access.fileSystem, file) === "file";
    if (isThere && access.read(file).bytes.equals(after ?? access.read(from!).bytes)) return [];
    const overwrite = mayOverwrite && isThere && !inputs.has(file);
    if (isThere && !overwrite) {
      const suggestion = inputs.has(file) ? "Choose another output folder." : "Remove it, or pass --overwrite.";
      throw new RespecifyError({
        code: "collision",
        file,
        message: "The output folder has another file of that name.",
        suggestion,
      });
    }
    if (from === undefined) return [{ type: "create", file, after: after!, modeFrom, overwrite }];
    return [{ type: outDir === undefined ? "move" : "copy", from, file, before: source?.bytes, after, overwrite }];
  });
}
