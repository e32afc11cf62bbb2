import type * as t from "@babel/types";
import { cached } from "../../../core/lazy";
import { assignedValue, isClass, isFunction, isWritten, keyOf, parentOf, words, type Node } from "./ast";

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

/** One walk over a program: its variables, and its nodes by type. Several times quicker than Babel's traversal. */
export interface Tree {
  program: t.Program;
  top: Scope;
  /** The mentions of each name that the file does not declare. */
  globals: Map<string, t.Identifier[]>;
  bindings: Map<string, Binding[]>;
  nodes<Type extends Node["type"]>(...types: Type[]): Extract<Node, { type: Type }>[];
}

type Placed = Node & { parent: Node; scope: Scope };

const NOT_CODE = words(`parent scope loc extra typeAnnotation typeParameters typeArguments returnType implements
  superTypeParameters label directives interpreter meta imported exported attributes`);
const TYPES = words("TSInterfaceDeclaration TSTypeAliasDeclaration TSDeclareFunction TSDeclareMethod TSIndexSignature");
const BLOCKS = words("BlockStatement ForStatement ForInStatement ForOfStatement SwitchStatement CatchClause");
const FIELDS = words("ClassProperty ClassPrivateProperty ClassAccessorProperty StaticBlock");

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

export function buildTree(file: t.File): Tree {
  const { program } = file;
  const byType = new Map<string, Node[]>();
  const mentions: t.Identifier[] = [];
  const declared = new Set<Node>();
  const bindings = new Map<string, Binding[]>();
  const top: Scope = { owner: program, strict: hasUseStrict(program) };

  function declare(pattern: Node | null | undefined, kind: Binding["kind"], scope: Scope, declaration: Node): void {
    for (const id of identifiersOf(pattern)) {
      declared.add(id);
      const binding = cached((scope.bindings ??= new Map<string, Binding>()), id.name, (name) => {
        const created: Binding = { name, kind, scope, declarations: [], references: [], writes: [] };
        cached(bindings, name, () => []).push(created);
        return created;
      });
      binding.declarations.push(declaration);
    }
  }

  /** Declares what the node declares, and returns the scope of its children. */
  function enter(node: Node, parent: Node, scope: Scope): Scope {
    if (node.type === "VariableDeclarator") {
      const { kind } = parent as t.VariableDeclaration;
      let home = scope;
      while (kind === "var" && home.parent?.owner === home.owner) home = home.parent;
      declare(node.id, kind === "var" || kind === "let" ? kind : "const", home, node);
    } else if (isFunction(node) || isClass(node)) {
      const id = "id" in node ? node.id : undefined;
      if (id && node.type.endsWith("Declaration")) declare(id, isClass(node) ? "class" : "function", scope, node);
      else if (id) declare(id, "self", (scope = within(scope)), node);
      if (isClass(node)) return { ...within(scope), strict: true };
      const inner: Scope = { parent: scope, owner: node, strict: scope.strict || hasUseStrict(node.body) };
      for (const param of node.params) declare(param, "param", inner, node);
      return inner;
    } else if (FIELDS.has(node.type)) {
      return { parent: scope, owner: node, strict: true };
    } else if (BLOCKS.has(node.type) && !isFunction(parent)) {
      scope = within(scope);
      if (node.type === "CatchClause") declare(node.param, "let", scope, node);
    } else if (parent.type === "ImportDeclaration" && "local" in node) {
      declare(node.local, "import", scope, node);
    } else if (node.type === "TSEnumDeclaration" || node.type === "TSModuleDeclaration") {
      declare(node.id, "var", scope, node);
    }
    return scope;
  }

  function visit(node: Node, parent: Node, scope: Scope, key: string): void {
    (node as Placed).parent = parent;
    (node as Placed).scope = scope;
    if (node.type === "Identifier") {
      const isName = (key === "property" || key === "key") && !(parent as t.MemberExpression).computed;
      if (!isName && !declared.has(node)) mentions.push(node);
      return;
    }
    if (node.type === "PrivateName" || TYPES.has(node.type) || (node as t.VariableDeclaration).declare) return;
    const sameType = byType.get(node.type);
    if (sameType) sameType.push(node);
    else byType.set(node.type, [node]);
    const inner = enter(node, parent, scope);
    for (const childKey in node) {
      const child = node[childKey as keyof Node] as unknown as Node | (Node | null)[] | null;
      if (typeof child !== "object" || child === null || NOT_CODE.has(childKey)) continue;
      const childScope = childKey === "key" || childKey === "id" ? scope : inner;
      if (!Array.isArray(child)) {
        if (child.type) visit(child, node, childScope, childKey);
      } else if (!childKey.endsWith("Comments")) {
        for (const item of child) if (item) visit(item, node, childScope, childKey);
      }
    }
  }

  visit(program, file, top, "program");
  const globals = new Map<string, t.Identifier[]>();
  for (const id of mentions) {
    const binding = bindingOf(id);
    (binding?.references ?? cached(globals, id.name, () => [])).push(id);
    if (binding && isWritten(id)) binding.writes.push(id);
  }
  const nodes = (...types: string[]): Node[] => types.flatMap((type) => byType.get(type) ?? []);
  return { program, top, globals, bindings, nodes: nodes as Tree["nodes"] };
}

/** The property that a variable takes in `const { key: variable } = …`. */
export function destructuredKeyOf({ name, declarations: [declaration] }: Binding): string | undefined {
  if (declaration?.type !== "VariableDeclarator" || declaration.id.type !== "ObjectPattern") return undefined;
  const id = identifiersOf(declaration.id).find((candidate) => candidate.name === name)!;
  return parentOf(parentOf(id)) === declaration.id ? keyOf(parentOf(id)) : undefined;
}

function within(scope: Scope): Scope {
  return { parent: scope, owner: scope.owner, strict: scope.strict };
}

function hasUseStrict(body: Node): boolean {
  return "directives" in body && body.directives.some(({ value }) => value.value === "use strict");
}

function identifiersOf(pattern: Node | null | undefined): t.Identifier[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ObjectPattern":
      return pattern.properties.flatMap((item) => identifiersOf(item.type === "RestElement" ? item : item.value));
    case "ArrayPattern":
      return pattern.elements.flatMap(identifiersOf);
    case "AssignmentPattern":
      return identifiersOf(pattern.left);
    case "RestElement":
      return identifiersOf(pattern.argument);
    case "TSParameterProperty":
      return identifiersOf(pattern.parameter);
    default:
      return [];
  }
}
