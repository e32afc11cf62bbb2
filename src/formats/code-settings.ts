import { dottedName, isFunction, unwrap, type Trail } from "../ast/walk";
import { keyOf } from "../ast/nodes";
import type { ParsedCode } from "./parsed-code";
import type { Setting } from "./settings";

/** Their arguments are compared, searched for or shown, and are not settings. */
const TEXT_CALL =
  /(?:^|\.)(?:includes|startsWith|endsWith|indexOf|replace|replaceAll|split|match|test|has|log|warn|error|info|require|RegExp|URL|\w*Error)$/;

/** The strings of a config file that is code, and the paths that it computes, without running it. */
export function readCodeSettings(code: ParsedCode): Setting[] {
  return code.trails.flatMap((trail): Setting | [] => {
    const { node, parent, key } = trail;
    if (!parent || node.type === "TemplateElement" || unwrap(node) !== node) return [];
    const literal = code.literalOf(node);
    if (key === "key") return { keys: keysOf(code, parent), value: keyOf(parent.node) ?? "", isKey: true, literal };
    if (node.type === "NumericLiteral" && key === "value") return { keys: keysOf(code, trail), value: `${node.value}` };
    const value = node.type === "RegExpLiteral" ? node.pattern : code.evaluate(node, trail)?.text;
    return value !== undefined && isValue(code, trail) ? { keys: keysOf(code, trail), value, literal } : [];
  });
}

/** Whether the expression is handed on whole. */
function isValue(code: ParsedCode, { node, parent, key }: Trail): boolean {
  const outer = parent!.node;
  if (unwrap(outer) === node) return isValue(code, parent!);
  if (outer.type === "CallExpression" || outer.type === "NewExpression") {
    const callee =
      dottedName(outer.callee) ?? (outer.callee.type === "MemberExpression" && dottedName(outer.callee.property));
    return key === "arguments" && !TEXT_CALL.test(callee || "") && !code.joiningOf(outer, parent!);
  }
  if (outer.type === "BinaryExpression") return false;
  return ["value", "elements", "init", "right", "consequent", "alternate", "argument", "body"].includes(key);
}

function keysOf(code: ParsedCode, trail: Trail): Setting["keys"] {
  const keys: (string | number)[] = [];
  for (let at = trail; at.parent && !isFunction(at.node); at = at.parent) {
    const outer = at.parent.node;
    if (outer.type === "ObjectProperty") keys.unshift(keyOf(outer) ?? "");
    else if (outer.type === "ArrayExpression") keys.unshift(at.index!);
    else if (outer.type === "VariableDeclarator") keys.unshift(dottedName(outer.id) ?? "");
    else if (outer.type === "AssignmentExpression") keys.unshift(...(dottedName(outer.left) ?? "").split("."));
    else if (
      outer.type === "CallExpression" &&
      (at === trail || (at === trail.parent && at.node.type === "ArrayExpression"))
    ) {
      const callee = (dottedName(outer.callee) ?? "").split(".");
      // As webpack-chain has it: `alias.set("@", folder)`.
      const name = callee.at(-1) === "set" && at.index === 1 ? code.literalOf(outer.arguments[0])?.value : undefined;
      keys.unshift(...(name === undefined ? callee : [...callee.slice(0, -1), name]));
    }
  }
  return keys;
}
