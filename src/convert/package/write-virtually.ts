import path from "node:path";
import { RespecifyError } from "../../core/error";
import { refuseOption } from "../../core/validate";
import type { Operation } from "../../files/plan";
import { kindOf } from "../../fs/file-system";
import type { NodeLikeFileSystem, VirtualFileSystem, FileAccess } from "./file-access";

type WritableFileSystem = NodeLikeFileSystem & Required<Pick<NodeLikeFileSystem, "mkdirSync" | "writeFileSync">>;

export function canWrite(given: VirtualFileSystem): given is WritableFileSystem {
  return "readFileSync" in given && !!given.mkdirSync && !!given.writeFileSync;
}

/** A virtual file system has no crashes to survive, so it needs no journal. */
export function writeVirtually(given: WritableFileSystem, access: FileAccess, operations: readonly Operation[]): void {
  const freed = new Set(operations.flatMap((operation) => (operation.type === "move" ? operation.from : [])));
  if (freed.size > 0 && !given.unlinkSync)
    refuseOption("fileSystem", "has no `unlinkSync`, and a file has to be renamed.");
  const writes = operations.flatMap((operation) => {
    if (operation.type === "remove") return [];
    const { file } = operation;
    if (operation.type !== "edit" && !operation.overwrite && !freed.has(file) && kindOf(access.fileSystem, file))
      throw new RespecifyError({
        code: "collision",
        file,
        message: "A file of that name exists.",
        suggestion: "Remove it.",
      });
    return { file, content: operation.after ?? access.read((operation as { from: string }).from).bytes };
  });
  for (const { file, content } of writes) {
    given.mkdirSync(path.dirname(file), { recursive: true });
    given.writeFileSync(file, content);
    freed.delete(file);
  }
  for (const file of freed) given.unlinkSync!(file);
}
