// What code does with an imported value.
import type { Function as FunctionNode, ImportDeclaration, Node } from "@babel/types";
import { isAccess, isCall, keyOf, stringOf } from "../ast/nodes";
import { isAssigned, type References } from "../ast/references";
import { declarationOf } from "../ast/scope";
import { dottedName, isFunction, unwrap, type Trail } from "../ast/walk";
import { cached } from "../core/lazy";
import { words } from "../core/words";
import { importedNameOf } from "../scan/ast/exports";
import type { ExportFinder } from "./own-functions";

export interface Uses {
  /** It is called, constructed, extended or rendered. */
  isCalled?: boolean;
  /** The same, by its own name, and not after a choice between it and another value. */
  isCalledByName?: boolean;
  /** A property of it is assigned or deleted. */
  isWritten?: boolean;
  /** It goes where it cannot be followed. */
  escapes?: boolean;
  /** The code asks whether it is there. */
  isTested?: boolean;
  /** The code looks for a default itself, or has a helper do so. */
  handlesInterop?: boolean;
  /** What is done with each property that is read by name. */
  reads: Map<string, Uses>;
}

export const noUses = (): Uses => ({ reads: new Map() });

/** The helpers of Babel, tsc, swc, esbuild, Rollup and mlly, which may lie in a package, and our own. */
const INTEROP_HELPERS = words(`interopRequireDefault interopRequireWildcard importDefault importStar
  interop_require_default interop_require_wildcard toESM getDefaultExportFromCjs getAugmentedNamespace unwrapExports
  interopDefault interopDefaultCompat interopDefaultLegacy interopNamespace interopNamespaceCompat
  interopNamespaceDefault interopExports interopHolder interopProperty defaultImport`);

export const isInteropHelper = (name: string): boolean => INTEROP_HELPERS.has(name.replace(/^_+|\$?\d+$/g, ""));

/** What JSX is compiled to. The first argument is the tag. */
export const RENDERS = /^_*(?:createElement|jsxs?|jsxDEV)(?:\$?\d+)?$/;

const DEEPEST = 8;

/** `isPromise` is for an `import()`, whose value comes later. */
export function usesOf(
  references: References,
  places: readonly Trail[],
  { isPromise = false, findExport }: { isPromise?: boolean; findExport?: ExportFinder } = {},
): Uses {
  const uses = noUses();
  const { follow } = createFollower(references, findExport);
  for (const place of places) follow(place, uses, isPromise, 0);
  return uses;
}

function createFollower(references: References, findExport?: ExportFinder) {
  const followed = new Set<Trail>();
  const parameters = new Map<Node | undefined, Uses>();

  function followPattern(
    pattern: Node | null | undefined,
    scope: Trail,
    uses: Uses,
    promised: boolean,
    depth: number,
  ): void {
    if (pattern?.type === "Identifier") {
      for (const use of references.to(pattern.name, scope)) follow(use, uses, promised, depth + 1);
    } else if (pattern?.type === "AssignmentPattern") {
      uses.isTested = true;
      followPattern(pattern.left, scope, uses, promised, depth);
    } else if (pattern?.type === "ObjectPattern" && !promised) {
      for (const property of pattern.properties) {
        const name = keyOf(property);
        if (name === undefined) uses.escapes = true;
        else followPattern((property as { value: Node }).value, scope, read(uses, name), false, depth);
      }
    } else if (pattern?.type === "ArrayPattern" && !promised && !pattern.elements.some(isRest)) {
      pattern.elements.forEach((element, index) => followPattern(element, scope, read(uses, `${index}`), false, depth));
    } else if (pattern) {
      uses.escapes = true;
    }
  }

  /** `place` is where the function stands, or any place that sees what it sees. */
  function followParameter(node: FunctionNode, index: number, place: Trail, uses: Uses, depth: number): void {
    const inside: Trail = { node: node.body, key: "body", parent: { node, key: "", parent: place } };
    if (node.params.slice(0, index + 1).some(isRest)) uses.escapes = true;
    else followPattern(node.params[index], inside, uses, false, depth);
  }

  function followPromise(trail: Trail, uses: Uses, depth: number): void {
    const { node, parent: call } = trail.parent!;
    if (node.type === "AwaitExpression") return follow(trail.parent!, uses, false, depth);
    if (call?.node.type !== "CallExpression") return void (uses.escapes = true);
    if (node.type === "ArrayExpression" && dottedName(call.node.callee) === "Promise.all") {
      const list: Uses = { reads: new Map([[`${trail.index}`, uses]]) };
      follow(call, list, true, depth);
      const mayBeElsewhere = node.elements.some(isRest) || [...list.reads.keys()].some((key) => !/^\d+$/.test(key));
      return void (uses.escapes ||= list.escapes || mayBeElsewhere);
    }
    const method = trail.key === "object" ? keyOf(node) : undefined;
    if (method === undefined) return void (uses.escapes = true);
    if (method !== "then") return follow(call, uses, true, depth);
    const [callback] = call.node.arguments;
    if (isFunction(callback)) followParameter(callback, 0, call, uses, depth);
    else if (callback) handOn(callback, 0, call, uses, depth);
  }

  /** What a function, or the one that a variable holds, does with an argument. Nothing if it cannot be read. */
  function usesInside(callee: Node | string, index: number, place: Trail, depth: number): Uses | undefined {
    if (typeof callee !== "string" && isFunction(callee)) {
      const inside = cached(parameters, callee.params[index], noUses);
      followParameter(callee, index, place, inside, depth + 1);
      return inside;
    }
    const [name = "", member] = (typeof callee === "string" ? callee : (dottedName(callee) ?? "")).split(".");
    const declaration = depth > DEEPEST ? undefined : declarationOf(name, place);
    const value = declaration?.type === "VariableDeclarator" ? declaration.init : declaration;
    if (value && member === undefined && (isFunction(unwrap(value)) || value !== declaration))
      return usesInside(unwrap(value), index, place, depth + 1);
    if (!value?.type.startsWith("Import")) return undefined;
    const statement = (references.top.node as { body: Node[] }).body.find(
      (node): node is ImportDeclaration =>
        node.type === "ImportDeclaration" && node.specifiers.includes(value as never),
    );
    const imported = statement && importedNameOf(value as ImportDeclaration["specifiers"][number]).name;
    const wanted = imported === "*" ? member : member === undefined ? imported : undefined;
    const found = wanted === undefined ? undefined : findExport?.find(statement!.source.value, wanted);
    return found && createFollower(found.references).usesInside(found.value, index, found.references.top, depth + 1);
  }

  /** A function may serve many kinds of value, so only a look for a default and a plain call are taken from it. */
  function handOn(receiver: Node, index: number, place: Trail, uses: Uses, depth: number): void {
    const callee = unwrap(receiver.type === "SequenceExpression" ? receiver.expressions.at(-1)! : receiver);
    // Compiled code calls every default import as `a.default(…)`, and swc's helpers as `a._(…)`.
    const name =
      dottedName(callee)
        ?.replace(/\.(?:default|_)$/, "")
        .split(".")
        .at(-1) ?? "";
    const inside = usesInside(callee, index, place, depth);
    if (isInteropHelper(name) || inside?.handlesInterop || inside?.reads.has("default")) uses.handlesInterop = true;
    else if (index === 0 && RENDERS.test(name)) noteCall(uses, depth);
    else uses.escapes = true;
    uses.isCalled ||= inside?.isCalled && !inside.isTested;
  }

  function follow(trail: Trail, uses: Uses, promised: boolean, depth: number): void {
    const { parent, key } = trail;
    if (!parent || isAssigned(trail) || followed.size === followed.add(trail).size) return;
    const { node } = parent;
    if (depth > DEEPEST) return void (uses.escapes = true);
    if (unwrap(node) !== node) return follow(parent, uses, promised, depth);
    if (node.type === "ExpressionStatement") return;
    if (node.type === "VariableDeclarator" || (node.type === "AssignmentExpression" && node.operator === "=")) {
      uses.escapes ||= parent.parent?.parent?.node.type === "ExportNamedDeclaration";
      return followPattern(node.type === "VariableDeclarator" ? node.id : node.left, trail, uses, promised, depth);
    }
    if (promised) return followPromise(trail, uses, depth);

    if (key === "object" && "property" in node) {
      const name = isAccess(node) && node.property.type === "NumericLiteral" ? `${node.property.value}` : keyOf(node);
      uses.isTested ||= "optional" in node && node.optional === true;
      if (isAssigned(parent)) uses.isWritten = true;
      else if (name === undefined) uses.escapes = true;
      else follow(parent, read(uses, name), false, depth);
    } else if (key === "callee" || key === "tag" || key === "superClass" || node.type === "JSXOpeningElement") {
      noteCall(uses, depth);
      uses.isTested ||= node.type === "OptionalCallExpression";
    } else if (key === "arguments" && isCall(node)) {
      handOn(node.callee, trail.index!, parent, uses, depth);
    } else if (node.type === "BinaryExpression" && node.operator === "in" && key === "right") {
      uses.handlesInterop ||= /^(?:default|__esModule)$/.test(stringOf(node.left) ?? "");
    } else if (
      key === "test" ||
      node.type === "UnaryExpression" ||
      (node.type === "BinaryExpression" && /[!=]=/.test(node.operator))
    ) {
      uses.isTested = true;
    } else if (/^(?:Logical|Conditional|Sequence|Await)Expression$/.test(node.type)) {
      uses.isTested ||= key === "left";
      follow(parent, uses, false, depth + 1);
    } else {
      uses.escapes = true;
    }
  }

  return { follow, usesInside };
}

const isRest = (node: Node | null): boolean => node?.type === "RestElement" || node?.type === "SpreadElement";

function noteCall(uses: Uses, depth: number): void {
  uses.isCalled = true;
  uses.isCalledByName ||= depth === 0;
}

function read(uses: Uses, name: string): Uses {
  uses.handlesInterop ||= name === "__esModule";
  return cached(uses.reads, name, noUses);
}
