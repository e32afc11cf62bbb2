// The variables of CommonJS in a file that Node loads as an ES module.
import type { Identifier, Node } from "@babel/types";
import { isAssigned, type References } from "../scan/ast/references";
import { isGuarded } from "../scan/ast/surroundings";
import { dottedName, isFunction, unwrap, walk, type Trail } from "../scan/ast/walk";

/** The free uses of a name that can be given another value. A name that the file assigns or tests is its own affair. */
export function replaceableUses(references: References, name: string): Trail<Identifier>[] {
  const uses = references.free(name);
  const isTested = (use: Trail): boolean =>
    isTypeof(use.parent!.node) && use.parent!.parent?.node.type === "BinaryExpression";
  return uses.some((use) => isAssigned(use) || isTested(use)) ? [] : uses;
}

/** The free uses of these names that would throw: no `typeof` test or `try` keeps the program away from them. */
export function unguardedUses(references: References, names: readonly string[], text: string): Trail<Identifier>[] {
  const isTestedAnywhere = names.some((name) => references.free(name).some(({ parent }) => isTypeof(parent!.node)));
  const isSupplied = (name: string): boolean =>
    new RegExp(String.raw`\bglobal(?:This)?\.${name}\s*(?:\?\?|\|\|)?=(?!=)`).test(text);

  /** Whether a condition looks at which globals there are, itself or through a variable or function. */
  function probes(condition: Node, place: Trail, depth = 0): boolean {
    let found = false;
    walk(condition, ({ node }) => {
      if (isTypeof(node)) found ||= isGlobal(node.argument, place);
      const declaration = node.type === "Identifier" && depth < 3 && references.declarationOf(node.name, place);
      if (!found && declaration && /^(?:VariableDeclarator|FunctionDeclaration)$/.test(declaration.type))
        found = declaration.end! - declaration.start! < 2000 && probes(declaration, place, depth + 1);
    });
    return found;
  }

  function isGlobal(expression: Node, place: Trail): boolean {
    const root = dottedName(expression)?.split(".")[0];
    return root !== undefined && !references.declarationOf(root, place);
  }

  const keepsAway = (condition: Node, runsIf: boolean, place: Trail): boolean =>
    truthInNode(condition) !== runsIf && probes(condition, place);

  function isBehindTest(use: Trail): boolean {
    for (let trail = use; trail.parent; trail = trail.parent) {
      const { node } = trail.parent;
      // Whether a function is called cannot be seen here, so a file that knows of the matter is trusted.
      if (isFunction(node) && isTestedAnywhere) return true;
      if ((node.type === "IfStatement" || node.type === "ConditionalExpression") && trail.key !== "test") {
        if (keepsAway(node.test, trail.key === "consequent", trail)) return true;
      } else if (node.type === "LogicalExpression" && trail.key === "right") {
        if (keepsAway(node.left, node.operator === "&&", trail)) return true;
      } else if (node.type === "BlockStatement") {
        const exits = node.body.slice(0, trail.index).filter((earlier) => earlier.type === "IfStatement");
        if (exits.some(({ test, consequent }) => leaves(consequent) && keepsAway(test, false, trail))) return true;
      }
    }
    return false;
  }

  return names
    .filter((name) => references.free(name).length > 0 && !isSupplied(name))
    .flatMap((name) => references.free(name))
    .filter((use) => !isTypeof(use.parent!.node) && !isGuarded(use, false) && !isBehindTest(use))
    .sort((a, b) => a.node.start! - b.node.start!);
}

function isTypeof(node: Node): node is Node & { type: "UnaryExpression" } {
  return node.type === "UnaryExpression" && node.operator === "typeof";
}

function leaves(statement: Node | undefined): boolean {
  if (statement?.type === "BlockStatement") return leaves(statement.body.at(-1));
  return statement?.type === "ReturnStatement" || statement?.type === "ThrowStatement";
}

const TYPES_IN_NODE = new Map([
  ...["process", "global", "globalThis"].map((name) => [name, "object"] as const),
  ...["window", "document", "self", "require", "module", "exports"].map((name) => [name, "undefined"] as const),
]);

/** What a condition gives in an ES module under Node, if its `typeof` tests settle that. */
function truthInNode(condition: Node): boolean | undefined {
  const node = unwrap(condition);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const inner = truthInNode(node.argument);
    return inner === undefined ? undefined : !inner;
  }
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const [left, right] = [truthInNode(node.left), truthInNode(node.right)];
    const deciding = node.operator === "||";
    return left === deciding || right === deciding ? deciding : left === right ? left : undefined;
  }
  if (node.type !== "BinaryExpression" || !/^[!=]==?$/.test(node.operator)) return undefined;
  const [test, text] = isTypeof(node.left) ? [node.left, node.right] : [node.right, node.left];
  const type = isTypeof(test) ? TYPES_IN_NODE.get(dottedName(test.argument) ?? "") : undefined;
  return type && text.type === "StringLiteral" ? (type === text.value) === node.operator.startsWith("=") : undefined;
}
