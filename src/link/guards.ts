import type { Node } from "@babel/types";
import { declarationOf } from "../ast/scope";
import { dottedName, isFunction, unwrap, walk, type Trail } from "../ast/walk";

type Format = "module" | "commonjs";

/**
 * Returns a test of whether a `typeof` check of a global, as in a UMD wrapper, may keep Node from running a place.
 * With `trustsFunctions`, all code inside a function counts as guarded.
 */
export function createGuardTest(format: Format, trustsFunctions = false): (place: Trail) => boolean {
  /** Whether a condition looks at which globals there are, itself or through a variable or function. */
  function probes(condition: Node, place: Trail, depth = 0): boolean {
    let found = false;
    walk(condition, ({ node }) => {
      if (isTypeof(node)) found ||= isGlobal(node.argument, place);
      const declaration = node.type === "Identifier" && depth < 3 && declarationOf(node.name, place);
      if (!found && declaration && /^(?:VariableDeclarator|FunctionDeclaration)$/.test(declaration.type))
        found = declaration.end! - declaration.start! < 2000 && probes(declaration, place, depth + 1);
    });
    return found;
  }

  function isGlobal(expression: Node, place: Trail): boolean {
    const root = dottedName(expression)?.split(".")[0];
    return root !== undefined && !declarationOf(root, place);
  }

  const keepsAway = (condition: Node, runsIf: boolean, place: Trail): boolean =>
    truthInNode(condition, format) !== runsIf && probes(condition, place);

  return (use) => {
    for (let trail = use; trail.parent; trail = trail.parent) {
      const { node } = trail.parent;
      if (isFunction(node) && trustsFunctions) return true;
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
  };
}

export function isTypeof(node: Node): node is Node & { type: "UnaryExpression" } {
  return node.type === "UnaryExpression" && node.operator === "typeof";
}

function leaves(statement: Node | undefined): boolean {
  if (statement?.type === "BlockStatement") return leaves(statement.body.at(-1));
  return statement?.type === "ReturnStatement" || statement?.type === "ThrowStatement";
}

function typeInNode(expression: Node, format: Format): string | undefined {
  const name = dottedName(expression) ?? "";
  if (/^(?:process|global|globalThis)$/.test(name)) return "object";
  if (/^(?:window|document|self|define)$/.test(name)) return "undefined";
  if (!/^(?:require|module|exports|module\.exports)$/.test(name)) return undefined;
  return format === "module" ? "undefined" : name === "require" ? "function" : "object";
}

/** What a condition gives under Node, if its `typeof` tests settle that. */
function truthInNode(condition: Node, format: Format): boolean | undefined {
  const node = unwrap(condition);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const inner = truthInNode(node.argument, format);
    return inner === undefined ? undefined : !inner;
  }
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const [left, right] = [truthInNode(node.left, format), truthInNode(node.right, format)];
    const deciding = node.operator === "||";
    return left === deciding || right === deciding ? deciding : left === right ? left : undefined;
  }
  if (typeInNode(node, format) === "object") return true;
  if (node.type !== "BinaryExpression" || !/^[!=]==?$/.test(node.operator)) return undefined;
  const [test, text] = isTypeof(node.left) ? [node.left, node.right] : [node.right, node.left];
  const type = isTypeof(test) ? typeInNode(test.argument, format) : undefined;
  return type && text.type === "StringLiteral" ? (type === text.value) === node.operator.startsWith("=") : undefined;
}
