import type * as t from "@babel/types";
import { identifiersOf } from "../../ast/walk";
import { cached } from "../../core/lazy";
import { words } from "../../core/words";
import { isClass, isFunction, isWritten, type Node } from "./ast";
import { bindingOf, type Binding, type Placed, type Scope, type Tree } from "./scope";

const NOT_CODE = words(`parent scope loc extra typeAnnotation typeParameters typeArguments returnType implements
  superTypeParameters label directives interpreter meta imported exported attributes`);
const TYPES = words("TSInterfaceDeclaration TSTypeAliasDeclaration TSDeclareFunction TSDeclareMethod TSIndexSignature");
const BLOCKS = words("BlockStatement ForStatement ForInStatement ForOfStatement SwitchStatement CatchClause");
const FIELDS = words("ClassProperty ClassPrivateProperty ClassAccessorProperty StaticBlock");

/** One walk, several times quicker than Babel's traversal. It gives each node its parent and its scope. */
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

function within(scope: Scope): Scope {
  return { parent: scope, owner: scope.owner, strict: scope.strict };
}

function hasUseStrict(body: Node): boolean {
  return "directives" in body && body.directives.some(({ value }) => value.value === "use strict");
}
