// Mentions of other files, apart from `require` with a fixed specifier.
import type * as t from "@babel/types";
import { createEvaluator, HOLE } from "../../ast/static-paths";
import { trailOf } from "../../ast/tree";
import { takenName } from "../../ast/walk";
import { createCallTable } from "../../scan/calls";
import { isRelative } from "../../core/specifiers";
import type { ComputedFacts, LinkFacts, PathFacts, Use } from "../facts";
import { dottedName, isAccess, isCall, isCallee, parentOf, stringOf, type Node } from "./ast";
import { stubbedBy, type StubberCalls } from "./mockers";
import { isRequireCall } from "./origins";
import { findPaths } from "./paths";
import { specifierOf } from "./requests";
import { bindingOf, isConstant, valueOf, type Tree } from "./scope";
import { useOf, type LoadClock } from "./uses";

const CALLS = createCallTable();

export interface FileLinks {
  links: LinkFacts[];
  computed: ComputedFacts[];
  pathStrings: string[];
  paths: PathFacts[];
  quotedRequires: string[];
}

export function findLinks(tree: Tree, loadsAt: LoadClock, stubbers: StubberCalls, hasTypes: boolean): FileLinks {
  const links: LinkFacts[] = [];
  const computed: ComputedFacts[] = [];
  const [linked, loaded] = [new Set<Node>(), new Set<Node>()];
  const has = (name: string): boolean => !(tree.bindings.get(name) ?? []).every(isConstant);
  const evaluator = createEvaluator("file.js", { has });
  const patternOf = (node: Node): string => evaluator.patternOf(node, trailOf(node));

  function link(literal: Node | undefined, kind: LinkFacts["kind"], more?: Partial<LinkFacts>): boolean {
    const specifier = stringOf(literal);
    if (specifier === undefined) return false;
    linked.add(literal!);
    if (kind === "require") loaded.add(literal!);
    links.push({ specifier, start: literal!.start!, end: literal!.end!, kind, uses: [], ...more });
    return true;
  }

  function compute(node: Node, argument?: Node): void {
    const parts = (argument ? patternOf(argument) : HOLE).split(HOLE);
    const suffix = parts.length > 1 ? parts.at(-1)! : "";
    const isImport = isCall(node) && node.callee.type === "Import";
    const holder = parentOf(parentOf(node).type === "AwaitExpression" ? parentOf(node) : node);
    const isUsed = holder.type !== "ExpressionStatement";
    computed.push({ at: node.start!, prefix: parts[0]!, suffix, isImport, isUsed, loadsAt: loadsAt(node) });
  }

  for (const node of tree.nodes("ImportDeclaration", "ExportNamedDeclaration", "ExportAllDeclaration"))
    if (node.source) link(node.source, "import", importedBy(node, loadsAt, hasTypes));
  for (const node of tree.nodes("ImportExpression")) link(node.source, "import", { names: ["*", "default"] });

  for (const call of tree.nodes("CallExpression", "NewExpression")) {
    const [first, second] = call.arguments;
    const name = dottedName(call.callee);
    if (call.callee.type === "Import") {
      if (!link(first, "import", { names: ["*", "default"] }) && first && isRelative(patternOf(first)))
        compute(call, first);
    } else if (isRequireCall(call) || isMadeRequire(call.callee)) {
      if (specifierOf(call as t.CallExpression) === undefined) compute(call, first);
      else if (!isRequireCall(call)) link(first, "require", { uses: usesOfResult(call, loadsAt) });
      else linked.add(first!);
    } else if (name === "require.resolve") {
      if (!link(first, "resolve") && first && isRelative(patternOf(first))) compute(call, first);
    } else if (CALLS.has(name) || stubbers.has(call)) {
      link(first, CALLS.get(name) === "import-call" ? "import" : "require", { uses: [{ kind: "passed" }] });
      for (const key of stubbedBy(call, stubbers.get(call))) link(key, "resolve", { base: stringOf(first) });
    } else if (name === "URL" && second && dottedName(second) === "import.meta.url") {
      link(first, "path");
    }
  }
  for (const id of tree.globals.get("require") ?? []) {
    const parent = parentOf(id);
    if (!isCallee(id) && !isAccess(parent) && parent.type !== "UnaryExpression") compute(id);
  }

  const paths = findPaths(tree, evaluator, loaded);
  const pathStrings: string[] = [];
  for (const literal of tree.nodes("StringLiteral")) {
    if (linked.has(literal) || literal.value.length > 300) continue;
    const parent = parentOf(literal);
    const isLast = isCall(parent) ? parent.arguments.at(-1) === literal : "right" in parent && parent.right === literal;
    const whole = isLast && /\.c?js$/.test(literal.value) ? patternOf(parent) : HOLE;
    const isAnchored = whole.startsWith("./") && !whole.includes(HOLE) && !isRequireCall(parentOf(parent));
    if (isAnchored) link(literal, "path", { specifier: whole });
    // A lone "." or ".." is nearly always a separator or a folder, and no way to index.js.
    else if (/^\.\.?\/.*\w|^[\w./-]+\.js$/.test(literal.value)) pathStrings.push(literal.value);
  }
  const quotedRequires = tree
    .nodes("StringLiteral", "TemplateElement")
    .flatMap(({ value }) => requiresIn(typeof value === "string" ? value : value.raw));
  return { links, computed, pathStrings, paths, quotedRequires };
}

/** The relative specifiers of what looks like `require` in any text, such as a script's `node -e`. */
export function requiresIn(text: string): string[] {
  if (!text.includes("require(")) return [];
  return [...text.matchAll(/\brequire\(\\?["'](\.[\w@./-]{0,200})\\?["']\)/g)].map(([, specifier]) => specifier!);
}

/** A `require` that an ES module made with `createRequire`. */
function isMadeRequire(callee: Node): boolean {
  const value = valueOf(callee);
  return isCall(value) && dottedName(value.callee).endsWith("createRequire");
}

function usesOfResult(call: Node, loadsAt: LoadClock): Use[] {
  const holder = parentOf(call);
  const binding = holder.type === "VariableDeclarator" ? bindingOf(holder.id) : undefined;
  return (binding?.references ?? [call]).map((node) => useOf(node, loadsAt));
}

function importedBy(
  node: t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration,
  loadsAt: LoadClock,
  hasTypes: boolean,
): Pick<LinkFacts, "names" | "uses"> {
  if (node.type === "ExportAllDeclaration") return { names: ["*"], uses: [] };
  const names: string[] = [];
  const uses: Use[] = [];
  for (const specifier of node.specifiers) {
    const name = takenName(specifier) ?? "default";
    // TypeScript imports types in the same way. All that the module has is then offered, and no name is made up.
    const references = specifier.type === "ImportSpecifier" ? bindingOf(specifier.local)!.references : [];
    const isValue = references.some((id) => !/^(?:TS(?!As|Satisfies|NonNull)|Export)/.test(parentOf(id).type));
    names.push(hasTypes && name !== "default" && !isValue ? "*" : name);
    if (specifier.type.includes("Namespace")) names.push("*");
    if (specifier.type === "ImportDefaultSpecifier")
      for (const reference of bindingOf(specifier.local)!.references) uses.push(useOf(reference, loadsAt));
  }
  return { names, uses };
}
