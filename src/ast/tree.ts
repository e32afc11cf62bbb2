// An index of a whole program, for an analysis that starts from nodes. It writes to them, so the AST must be our own.
import type { File, Identifier, Node, Program } from "@babel/types";
import { cached } from "../core/lazy";
import { isAssigned, isType, isVariable } from "./references";
import { lookUp, scopeAt, type Binding, type Scope } from "./scope";
import { SKIP, walk, type Trail } from "./walk";

export interface Tree {
  program: Program;
  top: Scope;
  /** The mentions of each name that the file does not declare. */
  globals: Map<string, Identifier[]>;
  bindings: Map<string, Binding[]>;
  nodes<Type extends Node["type"]>(...types: Type[]): Extract<Node, { type: Type }>[];
}

export function trailOf(node: Node): Trail {
  return (node as Node & { trail: Trail }).trail;
}

export function buildTree(file: File): Tree {
  const { program } = file;
  const byType = new Map<string, Node[]>();
  const globals: Tree["globals"] = new Map();
  const bindings: Tree["bindings"] = new Map();
  const root = walk(program, (trail) => {
    const { node } = trail;
    (node as Node & { trail: Trail }).trail = trail;
    if (isType(trail)) return SKIP;
    if (node.type !== "Identifier") return byType.get(node.type)?.push(node) ?? byType.set(node.type, [node]);
    if (!isVariable(trail)) return;
    const binding = lookUp(scopeAt(trail), node.name);
    if (!binding) return cached(globals, node.name, () => []).push(node);
    if (binding.ids[0] === node) cached(bindings, node.name, () => []).push(binding);
    if (binding.ids.includes(node)) return;
    binding.references.push(node);
    return isAssigned(trail) && binding.writes.push(node);
  });
  const top = scopeAt(root);
  root.parent = { node: file, key: "" };
  const nodes = (...types: string[]): Node[] => ([] as Node[]).concat(...types.map((type) => byType.get(type) ?? []));
  return { program, top, globals, bindings, nodes: nodes as Tree["nodes"] };
}
