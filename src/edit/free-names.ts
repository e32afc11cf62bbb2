import type { Node, Program } from "@babel/types";
import { createBindingFinder } from "../scan/ast/bindings";
import { walk, type Trail } from "../scan/ast/walk";
import type { Edit } from "./splice";

/**
 * Edits that put an expression in the place of each free use of a name. A name that the file assigns to, or tests
 * with `typeof`, is left: the program has its own plans for it.
 */
export function replaceFreeNames(program: Program, replacements: ReadonlyMap<string, string>): Edit[] {
  const findBinding = createBindingFinder();
  const uses: { name: string; edit: Edit }[] = [];
  const handled = new Set<string>();
  walk(program, (trail) => {
    const { node, parent } = trail;
    if (
      node.type !== "Identifier" ||
      !replacements.has(node.name) ||
      !isReference(trail) ||
      findBinding(node.name, trail)
    )
      return;
    if (isAssigned(trail) || isTested(trail)) handled.add(node.name);
    const isShorthand = parent!.node.type === "ObjectProperty" && parent!.node.shorthand;
    const text = (isShorthand ? `${node.name}: ` : "") + replacements.get(node.name)!;
    uses.push({ name: node.name, edit: { start: node.start!, end: node.end!, text } });
  });
  return uses.filter(({ name }) => !handled.has(name)).map(({ edit }) => edit);
}

function isReference({ parent, key }: Trail): boolean {
  const holder = parent!.node as Node & { computed?: boolean };
  if (key === "key" || key === "property") return holder.computed === true;
  if (/^(?:id|label|imported|exported|local|params|parameters|exprName|typeName|name)$/.test(key)) return false;
  return holder.type !== "TSQualifiedName";
}

function isAssigned({ parent, key }: Trail): boolean {
  const { type } = parent!.node;
  if (key === "left") return /^(?:Assignment|For)/.test(type);
  return (
    /^(?:UpdateExpression|ArrayPattern|RestElement)$/.test(type) ||
    (key === "value" && parent!.parent?.node.type === "ObjectPattern")
  );
}

function isTested({ parent }: Trail): boolean {
  return (
    parent!.node.type === "UnaryExpression" &&
    parent!.node.operator === "typeof" &&
    parent!.parent?.node.type === "BinaryExpression"
  );
}
