import type { CallExpression, Node } from "@babel/types";
import { declarationOf } from "../../ast/scope";
import { createEvaluator } from "../../ast/static-paths";
import { calleeName, unwrap, type Trail } from "../../ast/walk";

/** Tells Node's `require`, and those that `createRequire` made for this very file, from a user's own function. */
export interface RequireTest {
  byName(name: string, from: Trail): boolean;
  /** For `createRequire(import.meta.url)("./a")`. */
  isMadeBy(call: Node): boolean;
}

/** `calls` are the file's calls that `mayCreateRequire` picked. */
export function createRequireTest(calls: readonly Trail<CallExpression>[]): RequireTest {
  const makers = new Set<Node>();
  const names = new Set(["require"]);
  const declarations = new Set<Node | undefined>([undefined]);

  for (const call of calls) {
    if (!isCreateRequire(call) || !isOwnLocation(call.node.arguments[0]!, call)) continue;
    makers.add(call.node);
    let holder = call.parent;
    while (holder && /^(?:Conditional|Logical|Parenthesized|TSAs)Expression$/.test(holder.node.type))
      holder = holder.parent;
    const target =
      holder?.node.type === "VariableDeclarator"
        ? holder.node.id
        : holder?.node.type === "AssignmentExpression"
          ? holder.node.left
          : undefined;
    if (target?.type !== "Identifier") continue;
    names.add(target.name);
    declarations.add(declarationOf(target.name, call));
  }

  return {
    byName(name, from) {
      if (!names.has(name)) return false;
      const declaration = declarationOf(name, from);
      return declarations.has(declaration) && (declaration !== undefined || name === "require");
    },
    isMadeBy: (call) => makers.has(call),
  };
}

/** A cheap first look: one argument, and no literal. `createRequire` may be imported under any name. */
export function mayCreateRequire(call: CallExpression, localNames: ReadonlySet<string>): boolean {
  const name = call.arguments.length === 1 ? calleeName(call.callee) : undefined;
  return name !== undefined && (name.endsWith("createRequire") || localNames.has(name));
}

function isCreateRequire(call: Trail<CallExpression>): boolean {
  const name = calleeName(call.node.callee);
  return name.includes(".") || declarationOf(name, call)?.type !== "FunctionDeclaration";
}

/** From any other place, relative specifiers would mean other files. */
function isOwnLocation(expression: Node, from: Trail): boolean {
  const node = unwrap(expression);
  if (node.type === "LogicalExpression") return isOwnLocation(node.left, from) && isOwnLocation(node.right, from);
  return createEvaluator("/file", new Set()).evaluate(node, from)?.fromFile === ".";
}
