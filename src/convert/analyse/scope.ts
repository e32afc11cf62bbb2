import { lookUp, scopeAt, type Binding, type Scope } from "../../ast/scope";
import { trailOf, type Tree } from "../../ast/tree";
import { assignedValue, keyOf, parentOf, type Node } from "./ast";

export { lookUp, type Binding, type Tree };

export function scopeOf(node: Node): Scope {
  return scopeAt(trailOf(node));
}

export function bindingOf(node: Node | null | undefined): Binding | undefined {
  return node?.type === "Identifier" ? lookUp(scopeOf(node), node.name) : undefined;
}

export function isGlobal(node: Node | null | undefined, name?: string): boolean {
  return node?.type === "Identifier" && (name === undefined || node.name === name) && !bindingOf(node);
}

export function isConstant(binding: Binding): boolean {
  return binding.writes.length === 0 && binding.declarations.length === 1;
}

/** What a variable is first given. */
export function initialValueOf({ kind, declarations: [declaration] }: Binding): Node | undefined {
  if (kind === "param") return undefined;
  if (declaration!.type !== "VariableDeclarator") return declaration;
  return declaration!.id.type === "Identifier" && declaration!.init ? assignedValue(declaration!.init) : undefined;
}

/** The expression behind variables that never change. */
export function valueOf(node: Node): Node {
  node = assignedValue(node);
  for (let steps = 0; steps < 8; steps++) {
    const binding = bindingOf(node);
    const value = binding && isConstant(binding) && initialValueOf(binding);
    if (!value) break;
    node = value;
  }
  return node;
}

/** The function, field or program that gives `this` and `arguments` to a node. */
export function receiverOwnerOf(node: Node): Node {
  let { owner } = scopeOf(node);
  while (owner.type === "ArrowFunctionExpression") owner = scopeOf(owner).owner;
  return owner;
}

/** The property that a variable takes in `const { key: variable } = …`. */
export function destructuredKeyOf({ ids: [id], declarations: [declaration] }: Binding): string | undefined {
  if (declaration?.type !== "VariableDeclarator" || declaration.id.type !== "ObjectPattern") return undefined;
  return parentOf(parentOf(id!)) === declaration.id ? keyOf(parentOf(id!)) : undefined;
}
