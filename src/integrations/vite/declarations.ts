import { createNaming } from "../../commands/fix/naming";
import { toOperation } from "../../commands/fix/output";
import { rewriteFiles } from "../../commands/fix/rewrite";
import { createWorkspace } from "../../commands/fix/workspace";
import type { Diagnostic } from "../../core/diagnostics";
import { isInside } from "../../core/paths";
import { listFiles } from "../../project/list-files";
import type { Operation, Plan } from "../../project/plan";
import { runPlan } from "../../project/run";

/** Replaces each `.d.ts` file in the folder with one declaration for each of these code extensions. */
export async function convertDeclarations(folder: string, extensions: readonly string[]): Promise<Diagnostic[]> {
  function makePlan(): Plan {
    const files = listFiles({ cwd: folder, inputs: ["."], accept: (file) => file.endsWith(".d.ts") });
    const formats = extensions.map((ext) => {
      const workspace = createWorkspace({ cwd: folder });
      const naming = createNaming(workspace, { ext }, files, []);
      return { outputs: rewriteFiles(workspace, naming, { ext }, (file) => isInside(folder, file)), workspace };
    });
    // The last format takes the originals away.
    const operations: Operation[] = formats.flatMap(({ outputs }, index) =>
      outputs.map((output) => toOperation(output, index === formats.length - 1)),
    );
    return { operations, diagnostics: formats[0]!.workspace.diagnostics };
  }
  return (await runPlan({ cwd: folder }, { id: "vite declarations", idempotent: true, makePlan })).diagnostics;
}
