// Babel hoists `jest.mock` only in `.js` files that are CommonJS. Elsewhere the calls have to stand first.
import { lineEndOf } from "../../core/positions";
import { applyEdits, type Edit } from "../../edit/splice";
import { dialectOf, parseCode } from "../../scan/parse";
import { TEST_LOADER } from "../../tools/test-loader";
import { contains, parentOf, type Access, type Node } from "../analyse/ast";
import { buildTree } from "../../ast/tree";
import { mockStatementOf, registryCallsOf } from "../analyse/test-calls";
import { isGlobal, scopeOf } from "../analyse/scope";

/** In an ES module they also become `jest.doMock`, since Babel would hoist `jest.mock` along with a `require`. */
export function hoistMocks(text: string, file: string, isModule: boolean): string {
  const tree = buildTree(parseCode(text, { dialect: dialectOf(file), file, attachComments: false }));
  const loads = tree
    .nodes("CallExpression")
    .filter(({ callee }) => callee.type === "Import" || isGlobal(callee, "require"));
  const mocks = registryCallsOf(tree).filter(mockStatementOf) as Access[];
  const statements = new Set<Node | undefined>(mocks.map(mockStatementOf));
  const edits: Edit[] = [];
  for (const callee of mocks) {
    const statement = mockStatementOf(callee)!;
    const block = parentOf(statement);
    const { start, end } = statement as { start: number; end: number };
    const own =
      text.slice(start, callee.property.start!) +
      TEST_LOADER.methods[isModule ? "inPlace" : "hoisted"] +
      text.slice(callee.property.end!, end);
    const isLoading = (other: Node): boolean =>
      !statements.has(other) &&
      !text.slice(other.start!, other.end!).includes(TEST_LOADER.module) &&
      loads.some((call) => contains(other, call) && scopeOf(call).owner === scopeOf(statement).owner);
    const first = block.type === "Program" || block.type === "BlockStatement" ? block.body.find(isLoading) : undefined;
    const isInsideMock = mocks.some((other) => other !== callee && contains(mockStatementOf(other)!, statement));
    if (isInsideMock) continue;
    if (!first || first.start! > start) {
      edits.push({ start, end, text: own });
      continue;
    }
    const indentAt = (at: number): string => /[ \t]*$/.exec(text.slice(Math.max(at - 200, 0), at))![0];
    const rest = /^[ \t]*(?:\r?\n|$)/.exec(text.slice(end, end + 200))?.[0];
    edits.push(
      { start: first.start!, end: first.start!, text: own + lineEndOf(text) + indentAt(first.start!) },
      { start: rest === undefined ? start : start - indentAt(start).length, end: end + (rest?.length ?? 0), text: "" },
    );
  }
  return applyEdits(text, edits);
}
