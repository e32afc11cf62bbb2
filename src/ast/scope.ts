// Which variable a name means at a place. A scope is read when it is first asked about, and kept on the trail.
import type { Identifier, Node } from "@babel/types";
import { cached } from "../core/lazy";
import { isClass, unexported } from "./nodes";
import { identifiersOf, isFunction, type Trail } from "./walk";

export interface Scope {
  parent?: Scope;
  /** The function, class field, static block or program that the code belongs to. */
  owner: Node;
  strict: boolean;
  bindings: Map<string, Binding>;
}

export interface Binding {
  name: string;
  /** `self` is the name of a function or class expression. */
  kind: "var" | "let" | "const" | "function" | "class" | "param" | "import" | "self";
  scope: Scope;
  /** Declarators, functions, classes, parameters or import specifiers, in source order. */
  declarations: Node[];
  /** The name in each of those. */
  ids: Identifier[];
  /** Every other mention, writes included. Only `buildTree` fills these two. */
  references: Identifier[];
  writes: Identifier[];
}

/** `inner` is the scope of the node's children. */
type Scoped = Trail & { parent?: Scoped; scope?: Scope; inner?: Scope };

const GLOBAL: Scope = { owner: { type: "File" } as Node, strict: false, bindings: new Map() };

export function lookUp(scope: Scope | undefined, name: string): Binding | undefined {
  while (scope && !scope.bindings.has(name)) scope = scope.parent;
  return scope?.bindings.get(name);
}

/** The first node that declares `name` as seen from a place, or nothing if the name is free. */
export function declarationOf(name: string, place: Trail): Node | undefined {
  return lookUp(scopeAt(place), name)?.declarations[0];
}

/** The scope that a node stands in. For the root of a walk, that is its own. */
export function scopeAt(place: Scoped): Scope {
  const unknown: Scoped[] = [];
  for (let trail: Scoped | undefined = place; trail && !trail.scope; trail = trail.parent) unknown.push(trail);
  for (let trail = unknown.pop(); trail; trail = unknown.pop()) {
    const { node, parent, key } = trail;
    if (!parent) trail.scope = trail.inner = open(node, GLOBAL);
    // These are evaluated outside the scope that their parent opens.
    else if (key === "key" || key === "decorators" || key === "discriminant") trail.scope = parent.scope;
    else if (key === "id" && parent.node.type.endsWith("Declaration")) trail.scope = parent.scope;
    else {
      const inner = (parent.inner ??= open(parent.node, parent.scope!));
      const isBody = key === "body" && isFunction(parent.node);
      trail.scope = key === "id" && inner !== parent.scope ? inner.parent : isBody ? openBody(trail, inner) : inner;
    }
  }
  return place.scope!;
}

/** The scope of a node's children, with all that is declared in it. */
function open(node: Node, outer: Scope): Scope {
  const nest = (owner = outer.owner, strict = false): Scope => ({
    parent: outer,
    owner,
    strict: strict || outer.strict,
    bindings: new Map(),
  });
  if (isFunction(node) || isClass(node)) {
    if (node.type.endsWith("Expression") && "id" in node && node.id) declare((outer = nest()), node.id, "self", node);
    if (isClass(node)) return nest(outer.owner, true);
    const scope = nest(node, saysStrict(node.body));
    for (const parameter of node.params) declare(scope, parameter, "param", parameter);
    return scope;
  }
  switch (node.type) {
    case "Program":
    case "StaticBlock":
      return declareAll(nest(node, saysStrict(node)), node.body, true);
    case "TSModuleBlock":
      return declareAll(nest(), node.body, true);
    case "ClassProperty":
    case "ClassPrivateProperty":
    case "ClassAccessorProperty":
      return nest(node);
    case "BlockStatement":
    case "SwitchStatement":
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
      return declareAll(nest(), statementsIn(node), false);
    case "CatchClause":
      return declare(nest(), node.param, "let", node);
    default:
      return outer;
  }
}

/** The body sees the parameters, but their defaults do not see what the body declares. */
function openBody(body: Scoped, parameters: Scope): Scope {
  if (body.node.type !== "BlockStatement") return parameters;
  return (body.inner = declareAll({ ...parameters, bindings: new Map(parameters.bindings) }, body.node.body, true));
}

/** What TypeScript's `declare` names is erased, and binds nothing. */
function declareAll(scope: Scope, statements: readonly Node[], takesVars: boolean, takesOthers = true): Scope {
  for (const statement of statements) {
    const node = unexported(statement);
    if ("declare" in node && node.declare) continue;
    if (node.type === "VariableDeclaration") {
      const kind = node.kind === "var" || node.kind === "let" ? node.kind : "const";
      if (kind === "var" ? takesVars : takesOthers)
        for (const declarator of node.declarations) declare(scope, declarator.id, kind, declarator);
    } else if (node.type === "ImportDeclaration") {
      for (const specifier of node.specifiers) declare(scope, specifier.local, "import", specifier);
    } else if (KINDS.has(node.type)) {
      if (takesOthers) declare(scope, (node as { id?: Node }).id, KINDS.get(node.type)!, node);
    } else if (node.type === "IfStatement" || node.type === "LabeledStatement") {
      declareAll(scope, statementsIn(node), takesVars, takesOthers);
    } else if (takesVars) {
      declareAll(scope, statementsIn(node), true, false);
    }
  }
  return scope;
}

const KINDS = new Map<string, Binding["kind"]>([
  ["FunctionDeclaration", "function"],
  ["ClassDeclaration", "class"],
  ["TSEnumDeclaration", "var"],
  ["TSModuleDeclaration", "var"],
  ["TSImportEqualsDeclaration", "import"],
]);
const NESTING_KEYS = ["init", "left", "block", "handler", "finalizer", "consequent", "alternate", "body"];

/** The statements, and the head of a loop, one level inside a statement. */
function statementsIn(node: Node): Node[] {
  if (node.type === "SwitchStatement") return node.cases.flatMap(({ consequent }) => consequent);
  if (node.type === "ExpressionStatement" || !/Statement$|^CatchClause$/.test(node.type)) return [];
  return NESTING_KEYS.flatMap((key) => (node as unknown as Record<string, Node | Node[] | null>)[key] ?? []);
}

function declare(scope: Scope, pattern: Node | null | undefined, kind: Binding["kind"], declaration: Node): Scope {
  for (const id of identifiersOf(pattern)) {
    const create = (name: string): Binding => ({
      name,
      kind,
      scope,
      declarations: [],
      ids: [],
      references: [],
      writes: [],
    });
    const binding = cached(scope.bindings, id.name, create);
    binding.declarations.push(declaration);
    binding.ids.push(id);
  }
  return scope;
}

export function saysStrict(body: Node): boolean {
  return "directives" in body && body.directives.some(({ value }) => value.value === "use strict");
}
