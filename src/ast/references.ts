import type { Identifier, Node, Program } from "@babel/types";
import { cached } from "../core/lazy";
import { createBindingFinder } from "./bindings";
import { walk, type ChildKeys, type Trail } from "./walk";

/** The places where code uses a variable. A JSX tag counts, and a type does not. */
export interface References {
  /** Of the variable that `name` means at a place. */
  to(name: string, seenFrom: Trail): Trail<Identifier>[];
  /** Of a name that the file does not declare. */
  free(name: string): Trail<Identifier>[];
  declarationOf(name: string, seenFrom: Trail): Node | undefined;
}

export function findReferences(program: Program, childKeys?: ChildKeys): References {
  const findBinding = createBindingFinder();
  const byName = new Map<string, Trail<Identifier>[]>();
  const byVariable = new Map<string, Map<Node | undefined, Trail<Identifier>[]>>();
  walk(
    program,
    (trail) => {
      const { node } = trail;
      if ((node.type === "Identifier" || node.type === "JSXIdentifier") && isReference(trail))
        cached(byName, node.name, () => []).push(trail as Trail<Identifier>);
    },
    childKeys,
  );
  function groupByVariable(name: string): Map<Node | undefined, Trail<Identifier>[]> {
    const groups = new Map<Node | undefined, Trail<Identifier>[]>();
    for (const trail of byName.get(name) ?? []) cached(groups, findBinding(name, trail), () => []).push(trail);
    return groups;
  }
  const declaredBy = (name: string, declaration: Node | undefined): Trail<Identifier>[] =>
    cached(byVariable, name, groupByVariable).get(declaration) ?? [];
  return {
    to: (name, seenFrom) => declaredBy(name, findBinding(name, seenFrom)),
    free: (name) => declaredBy(name, undefined),
    declarationOf: findBinding,
  };
}

function isReference({ node, parent, key }: Trail): boolean {
  const holder = parent!.node as Node & { computed?: boolean };
  if (key === "key" || key === "property") return holder.computed === true;
  if (holder.type === "ExportSpecifier") return key === "local" && !(parent!.parent!.node as { source?: Node }).source;
  if (holder.type === "JSXOpeningElement") return !/^[a-z]/.test((node as Identifier).name);
  if (/^(?:id|label|imported|exported|local|meta|param|params|parameters|exprName|typeName|name)$/.test(key))
    return false;
  return !/^TS(?:QualifiedName|ExpressionWithTypeArguments|ClassImplements|InterfaceHeritage)$/.test(holder.type);
}

/** Whether an expression is written to, and not read. */
export function isAssigned({ parent, key }: Trail): boolean {
  const { type } = parent!.node;
  if (key === "left") return /^(?:Assignment|For)/.test(type);
  return (
    (parent!.node as { operator?: string }).operator === "delete" ||
    /^(?:UpdateExpression|ArrayPattern|RestElement)$/.test(type) ||
    (key === "value" && parent!.parent?.node.type === "ObjectPattern")
  );
}
