import type * as t from "@babel/types";
import { identifiersOf } from "../../ast/walk";
import { assignedValue, keyOf, parentOf, type Node } from "./ast";

export interface Scope {
  parent?: Scope;
  /** The function, class field, static block or program that the code belongs to. */
  owner: Node;
  strict: boolean;
  bindings?: Map<string, Binding>;
}

export interface Binding {
  name: string;
  /** `self` is the name of a function or class expression. */
  kind: "var" | "let" | "const" | "function" | "class" | "param" | "import" | "self";
  scope: Scope;
  /** Declarators, functions, classes or import specifiers; for a parameter, its function. */
  declarations: Node[];
  /** Every mention outside a declaration, writes included. */
  references: t.Identifier[];
  writes: t.Identifier[];
}

/** A program's variables, and its nodes by type. */
export interface Tree {
  program: t.Program;
  top: Scope;
  /** The mentions of each name that the file does not declare. */
  globals: Map<string, t.Identifier[]>;
  bindings: Map<string, Binding[]>;
  nodes<Type extends Node["type"]>(...types: Type[]): Extract<Node, { type: Type }>[];
}

export type Placed = Node & { parent: Node; scope: Scope };

export function scopeOf(node: Node): Scope {
  return (node as Placed).scope;
}

export function lookUp(scope: Scope | undefined, name: string): Binding | undefined {
  for (; scope; scope = scope.parent) {
    const binding = scope.bindings?.get(name);
    if (binding) return binding;
  }
  return undefined;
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
export function destructuredKeyOf({ name, declarations: [declaration] }: Binding): string | undefined {
  if (declaration?.type !== "VariableDeclarator" || declaration.id.type !== "ObjectPattern") return undefined;
  const id = identifiersOf(declaration.id).find((candidate) => candidate.name === name)!;
  return parentOf(parentOf(id)) === declaration.id ? keyOf(parentOf(id)) : undefined;
}
