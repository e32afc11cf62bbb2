import path from "node:path";
import { createFinisher } from "../../commands/fix/maps";
import { toOperation } from "../../commands/fix/plan";
import { createWorkspace } from "../../commands/fix/workspace";
import { decode } from "../../core/encoding";
import { RespecifyError } from "../../core/error";
import { isCode, isDeclaration, withExtension } from "../../core/extensions";
import { isInside } from "../../core/paths";
import { isRelative, splitSuffix } from "../../core/specifiers";
import type { Operation } from "../../project/plan";
import { runPlan } from "../../project/run";
import { kindOf } from "../../resolve/file-system";
import { dialectOf, parseCode } from "../../text/parse";
import { editsByCallback, toUpdateError } from "../../text/specifier";
import type { UserDecider } from "./decide";
import type { BundleRecords, Options } from "./options";

/** Updates and renames the code files of one output. `names` are its files, relative to `folder`. */
export async function finishChunks(
  folder: string,
  names: readonly string[],
  options: Options,
  decide?: UserDecider,
): Promise<void> {
  const extMap: Readonly<Record<string, string | undefined>> = options.extMap ?? {};
  const writer = options.writer ?? true;
  const files = new Set(
    names.filter((name) => isCode(name) && !isDeclaration(name)).map((name) => path.resolve(folder, name)),
  );
  const renamed = (file: string): string => withExtension(file, extMap[path.extname(file)] ?? path.extname(file));
  const renames = [...files].some((file) => renamed(file) !== file);
  if (renames && names.some((name) => name.endsWith(".html"))) {
    const message = "`extMap` is for libraries: it cannot update the HTML that loads these files.";
    throw new RespecifyError({
      code: "invalid-option",
      message,
      suggestion: "Set `entryFileNames` and `chunkFileNames` instead.",
    });
  }

  const records: BundleRecords = {};
  function planChunks(): Operation[] {
    const workspace = createWorkspace({ cwd: folder });
    const { fileSystem } = workspace;

    /** A file that exists and is not part of this output keeps its name. */
    function followExtMap(specifier: string, importer: string, isComputed: boolean): string {
      const [written, suffix] = isComputed ? [specifier, ""] : splitSuffix(specifier);
      if (!isRelative(written)) return specifier;
      const target = path.resolve(path.dirname(importer), written);
      return files.has(target) || !kindOf(fileSystem, target) ? renamed(written) + suffix : specifier;
    }

    const createRewriter = (user: UserDecider | undefined) => {
      const finish = createFinisher(workspace, true, (file) => isInside(folder, file));
      return (file: string) => {
        const source = workspace.read(file);
        const edits = editsByCallback(
          parseCode(source.text, { dialect: dialectOf(file), file }),
          source.text,
          (spec, site) =>
            followExtMap(user?.(spec, site, file, fileSystem) ?? spec.value, file, site.rest !== undefined),
        );
        return finish({ source, destination: renamed(file), edits });
      };
    };

    if (typeof writer === "function") {
      const rewrite = createRewriter(decide);
      for (const file of files) {
        try {
          const { after, before } = rewrite(file)[0]!;
          records[renamed(file)] = { code: decode(after ?? before!).text, error: undefined };
        } catch (error) {
          records[renamed(file)] = { code: workspace.read(file).text, error: toUpdateError(error, file) };
        }
      }
    }
    const user = writer === true ? decide : undefined;
    const outputs = user || options.extMap ? [...files].flatMap(createRewriter(user)) : [];
    return outputs.filter(({ from, to, after }) => after || from !== to).map((output) => toOperation(output, true));
  }

  await runPlan(
    { cwd: folder },
    { id: "vite chunks", idempotent: true, makePlan: () => ({ operations: planChunks(), diagnostics: [] }) },
  );
  if (typeof writer === "function") await writer(records);
}
