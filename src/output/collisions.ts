import type { Diagnostic } from "../core/diagnostics";
import { RespecifyError } from "../core/error";
import { runtimeExtensionOf, withExtension } from "../core/extensions";
import { isInside, posixRelative } from "../core/paths";
import { kindOf } from "../fs/file-system";
import { outDirsOf } from "../project/tsconfig";
import type { FileResult } from "./file-result";
import type { OutputTree } from "./tree";

/** Within a tsconfig's output folder, a file that no source gives is what an earlier run made of `from`. */
function isOldOutput({ tscOutput, fileSystem }: OutputTree, from: string, to: string): boolean {
  const hasSource = (output: string): boolean => {
    const file = output.replace(/\.map$/, "");
    const place = tscOutput.sourcePathOf(file);
    const extension = runtimeExtensionOf(file);
    const sources = [extension, extension.replace("j", "t")].flatMap((one) => [one, `${one}x`]);
    return place !== undefined && sources.some((one) => kindOf(fileSystem, withExtension(place, one)));
  };
  const config = tscOutput.tsconfigOf(from);
  const isInOutDir = config !== undefined && outDirsOf(config).some((folder) => isInside(folder, to));
  return isInOutDir && hasSource(from) && !hasSource(to);
}

/** Only old output, or a file with the very same bytes, may be in the way. */
export function refuseCollisions(tree: OutputTree, outputs: readonly FileResult[]): void {
  const { cwd, fileSystem, read } = tree;
  const show = (file: string): string => posixRelative(cwd, file);
  const reasons = outputs.flatMap(({ from, to, before, after }): Diagnostic[] => {
    if (from === to || kindOf(fileSystem, to) !== "file" || read(to).bytes.equals(after ?? before ?? read(from).bytes))
      return [];
    if (isOldOutput(tree, from, to)) return [];
    const message = `${show(from)} cannot become ${show(to)}: a file of that name exists.`;
    return [
      {
        code: "collision",
        severity: "error",
        file: to,
        message,
        suggestion: "If it is old output, remove it or pass --overwrite.",
      },
    ];
  });
  if (reasons.length > 0) throw new RespecifyError(reasons);
}
