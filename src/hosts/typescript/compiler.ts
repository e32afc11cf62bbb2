import type * as TypeScript from "typescript";
import { RespecifyError } from "../../core/error";
import { requirePeer } from "../../core/lazy";

export type Compiler = typeof TypeScript;

/** The classic compiler API: the one that the user passed, or else the project's. It must be the one that runs the emit. */
export function loadCompiler(given: object | null | undefined, cwd: string): Compiler {
  const compiler = (given ?? requirePeer("typescript", cwd)) as Partial<Compiler> | undefined;
  if (!compiler)
    throw new RespecifyError({
      code: "missing-tool",
      message: "TypeScript is not installed.",
      suggestion: "Install version 5 or 6.",
    });
  if (typeof compiler.visitEachChild === "function") return compiler as Compiler;
  throw new RespecifyError({
    code: "missing-tool",
    message: `Custom transformers need the classic compiler API, which TypeScript ${compiler.version ?? "7"} does not have.`,
    suggestion:
      "Use `respecify build`, which works with any version; or pass TypeScript 5 or 6 as the option `typescript`.",
  });
}

/** `node16`, `nodenext` and those between. */
export function isNodeModuleKind({ ModuleKind }: Compiler, module: TypeScript.ModuleKind): boolean {
  return module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
}

/** Makes a node that was parsed from other text printable here. The printer would look its position up in the source. */
export function detach(compiler: Compiler, node: TypeScript.Node, before?: (node: TypeScript.Node) => void): void {
  Object.assign(node, { flags: node.flags | compiler.NodeFlags.Synthesized });
  before?.(node);
  const detachChild = (child: TypeScript.Node): void => detach(compiler, child, before);
  compiler.forEachChild(node, detachChild, (list) =>
    compiler.setTextRange(list, { pos: -1, end: -1 }).forEach(detachChild),
  );
  Object.assign(node, { pos: -1, end: -1, parent: undefined });
}
