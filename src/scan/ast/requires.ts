import type { CallExpression, Node } from "@babel/types";
import { keyOf } from "../../ast/nodes";
import { declarationOf } from "../../ast/scope";
import { dottedName, unwrap, type Trail } from "../../ast/walk";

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
    if (!isCreateRequire(call) || !isOwnLocation(call.node.arguments[0], call)) continue;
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
  const name = call.arguments.length === 1 ? calleeName(call) : undefined;
  return name !== undefined && (name.endsWith("createRequire") || localNames.has(name));
}

/** Compiled code calls an import as `(0, _module.createRequire)(…)`. */
function calleeName(call: CallExpression): string | undefined {
  const callee = unwrap(call.callee);
  const last = callee.type === "SequenceExpression" ? callee.expressions.at(-1)! : callee;
  return last.type === "Identifier" ? last.name : keyOf(last) && `.${keyOf(last)}`;
}

function isCreateRequire(call: Trail<CallExpression>): boolean {
  const name = calleeName(call.node)!;
  return name.startsWith(".") || declarationOf(name, call)?.type !== "FunctionDeclaration";
}

/** From any other place, relative specifiers would mean other files. */
function isOwnLocation(expression: Node | null | undefined, from: Trail, depth = 0): boolean {
  if (!expression || depth > 4) return false;
  const node = unwrap(expression);
  const follow = (inner: Node | null | undefined): boolean => isOwnLocation(inner, from, depth + 1);
  if (/^(?:import\.meta\.(?:url|filename)|__filename|module\.filename)$/.test(dottedName(node) ?? "")) return true;
  switch (node.type) {
    case "Identifier": {
      const declaration = declarationOf(node.name, from);
      return declaration?.type === "VariableDeclarator" && follow(declaration.init);
    }
    case "MemberExpression":
      return dottedName(node.property) === "href" && follow(node.object);
    case "LogicalExpression":
      return follow(node.left) && follow(node.right);
    case "CallExpression":
    case "NewExpression":
      return (
        node.arguments.length === 1 &&
        /(?:fileURLToPath|pathToFileURL|URL)$/.test(calleeName(node as CallExpression) ?? "") &&
        follow(node.arguments[0])
      );
    default:
      return false;
  }
}
