import type { Identifier, Node, Program } from "@babel/types";
import { cached } from "../core/lazy";
import { words } from "../core/words";
import { lookUp, scopeAt } from "./scope";
import { SKIP, walk, type ChildKeys, type Trail } from "./walk";

/** The places where code uses a variable. A JSX tag counts, and a type or a declaration does not. */
export interface References {
  /** The program, as a place to look names up from. */
  top: Trail;
  /** Of the variable that `name` means at a place, or at the top level. */
  to(name: string, seenFrom?: Trail): Trail<Identifier>[];
  /** The same, with its declarations. */
  mentions(name: string): Trail<Identifier>[];
  /** Of a name that the file does not declare. */
  free(name: string): Trail<Identifier>[];
}

export function findReferences(program: Program, childKeys?: ChildKeys): References {
  const byName = new Map<string, Trail<Identifier>[]>();
  const top = walk(
    program,
    (trail) => {
      if (isType(trail)) return SKIP;
      return isVariable(trail) && cached(byName, trail.node.name, () => []).push(trail);
    },
    childKeys,
  );
  // Another walk has its own bindings, so a variable is known by its first declaration.
  const idsOf = (name: string, place: Trail): Identifier[] => lookUp(scopeAt(place), name)?.ids ?? [];
  const byVariable = new Map<string, Map<Node | undefined, Trail<Identifier>[]>>();
  function groupByVariable(name: string): Map<Node | undefined, Trail<Identifier>[]> {
    const groups = new Map<Node | undefined, Trail<Identifier>[]>();
    for (const trail of byName.get(name) ?? []) cached(groups, idsOf(name, trail)[0], () => []).push(trail);
    return groups;
  }
  const mentionsOf = (name: string, id?: Node) => cached(byVariable, name, groupByVariable).get(id) ?? [];
  return {
    top,
    to(name, seenFrom = top) {
      const ids = idsOf(name, seenFrom);
      return mentionsOf(name, ids[0]).filter(({ node }) => !ids.includes(node));
    },
    mentions: (name) => mentionsOf(name, idsOf(name, top)[0]),
    free: (name) => mentionsOf(name),
  };
}

const TYPE_KEYS = words("typeAnnotation typeParameters typeArguments returnType implements superTypeParameters");
const TYPES = words(`TSInterfaceDeclaration TSTypeAliasDeclaration TSDeclareFunction TSDeclareMethod TSIndexSignature
  TypeAlias OpaqueType InterfaceDeclaration DeclareVariable DeclareFunction DeclareClass DeclareModule`);
const NAME_KEYS = words("label imported exported meta namespace");

/** Whether the compiler erases this node, with all that is in it. */
export function isType({ node, key }: Trail): boolean {
  return TYPE_KEYS.has(key) || TYPES.has(node.type) || (node as { declare?: boolean }).declare === true;
}

/** Whether a node declares or uses a variable, and is no property, label or other name. */
export function isVariable(trail: Trail): trail is Trail<Identifier> {
  const { node, parent, key } = trail;
  if (node.type !== "Identifier" && node.type !== "JSXIdentifier") return false;
  const holder = parent!.node as Node & { computed?: boolean };
  if (key === "key" || key === "property") return holder.computed === true;
  if (key === "name") return holder.type === "JSXOpeningElement" && !/^[a-z]/.test(node.name);
  if (holder.type === "ExportSpecifier") return key === "local" && !(parent!.parent!.node as { source?: Node }).source;
  return !NAME_KEYS.has(key) && holder.type !== "PrivateName" && !(holder.type === "TSEnumMember" && key === "id");
}

/** Whether an expression is assigned to, updated or deleted. */
export function isAssigned({ parent, key }: Trail): boolean {
  const { type } = parent!.node;
  if (key === "left") return /^(?:Assignment|For)/.test(type);
  return (
    (parent!.node as { operator?: string }).operator === "delete" ||
    /^(?:UpdateExpression|ArrayPattern|RestElement)$/.test(type) ||
    (key === "value" && parent!.parent?.node.type === "ObjectPattern")
  );
}

/** Code that stands for a variable at one of its uses. A call must get no `this`, and `new` must keep its operand. */
export function inPlaceOf(use: Trail, code: string): string {
  let whole = use;
  while (whole.key === "object") whole = whole.parent!;
  const isConstructed = whole.key === "callee" && whole.parent!.node.type === "NewExpression";
  const needsWrap = isConstructed ? code.includes("(") : /^(?:callee|tag)$/.test(use.key) && /[.[]/.test(code);
  return needsWrap ? `(0, ${code})` : code;
}
