// A wrapper that hands Node's `require` to the function which holds the module, as tsc's UMD output does.
import type { CallExpression, Node, StringLiteral } from "@babel/types";
import { declarationOf } from "../../ast/scope";
import { dottedName, functionAround, isFunction, unwrap, walk, type Trail } from "../../ast/walk";

export interface UmdWrapper {
  /** The lists in which it names the same modules for AMD. */
  amdSpecifiers: { call: Trail; literal: StringLiteral }[];
}

/** The wrapper that gives the `require` parameter around a place its value, if that is Node's own. */
export function findUmdWrapper(parameter: Node, from: Trail): UmdWrapper | undefined {
  let factory = functionAround(from);
  while (factory && !(factory.node.params as Node[]).includes(parameter)) factory = functionAround(factory);
  const call = factory?.parent;
  if (!factory || call?.node.type !== "CallExpression" || declarationOf("require", call)) return undefined;
  const position = (factory.node.params as Node[]).indexOf(parameter);
  const isGivenRequire = ({ arguments: given }: CallExpression): boolean =>
    given[position] !== undefined && dottedName(given[position]) === "require";
  if (factory.key === "callee") return isGivenRequire(call.node) ? { amdSpecifiers: [] } : undefined;

  const wrapper = unwrap(call.node.callee);
  const received = isFunction(wrapper) ? wrapper.params[factory.index!] : undefined;
  if (received?.type !== "Identifier") return undefined;
  let isNodes = false;
  const amdSpecifiers: UmdWrapper["amdSpecifiers"] = [];
  walk(wrapper, (trail) => {
    const { node } = trail;
    if (node.type !== "CallExpression") return;
    const callee = dottedName(node.callee);
    isNodes ||= callee === received.name && isGivenRequire(node) && !declarationOf("require", trail);
    for (const list of callee === "define" ? node.arguments : []) {
      for (const literal of list.type === "ArrayExpression" ? list.elements : [])
        if (literal?.type === "StringLiteral" && !/^(?:require|exports|module)$/.test(literal.value))
          amdSpecifiers.push({ call: trail, literal });
    }
  });
  return isNodes ? { amdSpecifiers } : undefined;
}
