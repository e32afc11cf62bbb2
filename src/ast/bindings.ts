import type { Node } from "@babel/types";
import { cached } from "../core/lazy";
import { identifiersOf, isFunction, type Trail } from "./walk";

/** The node that declares `name` as seen from a place, or nothing if the name is free. */
export type BindingFinder = (name: string, from: Trail) => Node | undefined;

type Declared = Map<string, Node>;

/** Reads a scope only when it is asked about it. What TypeScript erases (`declare`, `import type`) binds nothing. */
export function createBindingFinder(): BindingFinder {
  const scopes = new Map<Node, Declared>();
  return (name, from) => {
    for (let child = from, trail = from.parent; trail; child = trail, trail = trail.parent) {
      // A computed key, a decorator and the value of a `switch` are read outside the scope that they stand in.
      if (child.key === "key" || child.key === "decorators" || child.key === "discriminant") continue;
      const declaration = cached(scopes, trail.node, declaredIn).get(name);
      if (declaration) return declaration;
    }
    return undefined;
  };
}

function declaredIn(node: Node): Declared {
  const declared: Declared = new Map();
  if (isFunction(node)) {
    if (node.type === "FunctionExpression" && node.id) declared.set(node.id.name, node);
    for (const parameter of node.params) addPattern(declared, parameter as Node, parameter as Node);
    addHoisted(declared, node.body);
    return declared;
  }
  switch (node.type) {
    case "Program":
    case "StaticBlock":
    case "TSModuleBlock":
      for (const statement of node.body) addHoisted(declared, statement);
    // falls through
    case "BlockStatement":
      for (const statement of node.body) addLexical(declared, statement);
      break;
    case "SwitchStatement":
      for (const statement of node.cases.flatMap((clause) => clause.consequent)) addLexical(declared, statement);
      break;
    case "ForStatement":
      addLexical(declared, node.init);
      break;
    case "ForInStatement":
    case "ForOfStatement":
      addLexical(declared, node.left);
      break;
    case "CatchClause":
      addPattern(declared, node.param, node);
      break;
    case "ClassExpression":
      addPattern(declared, node.id, node);
  }
  return declared;
}

function addLexical(declared: Declared, node: Node | null | undefined): void {
  if (!node || ("declare" in node && node.declare)) return;
  switch (node.type) {
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return addLexical(declared, node.declaration);
    case "VariableDeclaration":
      return node.declarations.forEach((declarator) => addPattern(declared, declarator.id, declarator));
    case "ImportDeclaration":
      if (node.importKind !== "type")
        for (const specifier of node.specifiers) declared.set(specifier.local.name, specifier);
      return;
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "TSEnumDeclaration":
    case "TSImportEqualsDeclaration":
      return addPattern(declared, node.id, node);
  }
}

const NESTED_STATEMENTS = ["body", "consequent", "alternate", "cases", "block", "handler", "finalizer", "init", "left"];

/** Each `var` among these statements, however deep, short of another function. */
function addHoisted(declared: Declared, top: Node): void {
  const pending = [top];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === "VariableDeclaration" && node.kind === "var") addLexical(declared, node);
    if (!/Statement$|^SwitchCase$|^CatchClause$/.test(node.type)) continue;
    const children = node as unknown as Record<string, Node | Node[] | undefined>;
    for (const key of NESTED_STATEMENTS) for (const child of [children[key] ?? []].flat()) pending.push(child);
  }
}

function addPattern(declared: Declared, pattern: Node | null | undefined, declaration: Node): void {
  for (const { name } of identifiersOf(pattern)) declared.set(name, declaration);
}
