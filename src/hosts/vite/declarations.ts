import { createOutputNames } from "../../output/names";
import { toOperation } from "../../output/file-result";
import { rewriteFiles } from "../../output/rewrite-files";
import { createOutputTree } from "../../output/tree";
import type { Diagnostic } from "../../core/diagnostics";
import { isInside } from "../../core/paths";
import { listFiles } from "../../files/list-files";
import type { Operation, Plan } from "../../files/plan";
import { runPlan } from "../../files/run";

/** Replaces each `.d.ts` file in the folder with one declaration for each of these code extensions. */
export async function convertDeclarations(folder: string, extensions: readonly string[]): Promise<Diagnostic[]> {
  function makePlan(): Plan {
    const files = listFiles({ cwd: folder, inputs: ["."], accept: (file) => file.endsWith(".d.ts") });
    const formats = extensions.map((ext) => {
      const tree = createOutputTree({ cwd: folder });
      const names = createOutputNames(tree, { ext }, files, []);
      return { outputs: rewriteFiles(tree, names, { ext }, (file) => isInside(folder, file)), tree };
    });
    // The last format takes the originals away.
    const operations: Operation[] = formats.flatMap(({ outputs }, index) =>
      outputs.map((output) => toOperation(output, index === formats.length - 1)),
    );
    return { operations, diagnostics: formats[0]!.tree.diagnostics };
  }
  return (await runPlan({ cwd: folder }, { id: "vite declarations", idempotent: true, makePlan })).diagnostics;
}
