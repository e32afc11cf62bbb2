// What code does with an imported value.
import type { Node } from "@babel/types";
import { cached } from "../core/lazy";
import { escapeRegExp } from "../core/words";
import { keyOf, stringOf } from "../ast/nodes";
import { isAssigned, type References } from "../ast/references";
import { dottedName, isFunction, unwrap, type Trail } from "../ast/walk";

export interface Uses {
  /** It is called, constructed or extended. */
  isCalled?: boolean;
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

const INTEROP_HELPER = /interop|default|unwrap|__importStar|__toESM/i;

/** `isPromise` is for an `import()`, whose value comes later. */
export function usesOf(references: References, places: readonly Trail[], isPromise = false): Uses {
  const followed = new Set<Trail>();

  function followPattern(pattern: Node | undefined, scope: Trail, uses: Uses, promised: boolean, depth: number): void {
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
    } else if (pattern) {
      uses.escapes = true;
    }
  }

  function followPromise(trail: Trail, uses: Uses, depth: number): void {
    const parent = trail.parent!;
    const method = keyOf(parent.node);
    const call = parent.parent;
    if (parent.node.type === "AwaitExpression") return follow(parent, uses, false, depth);
    if (method === undefined || call?.node.type !== "CallExpression") return void (uses.escapes = true);
    if (method !== "then") return follow(call, uses, true, depth);
    const [callback] = call.node.arguments;
    if (!isFunction(callback)) return handOn(callback, uses);
    const inside: Trail = {
      node: callback.body,
      key: "body",
      parent: { node: callback, key: "arguments", parent: call },
    };
    followPattern(callback.params[0], inside, uses, false, depth);
  }

  function follow(trail: Trail, uses: Uses, promised: boolean, depth: number): void {
    const { parent, key } = trail;
    if (!parent || isAssigned(trail) || followed.size === followed.add(trail).size) return;
    const { node } = parent;
    if (depth > 8) return void (uses.escapes = true);
    if (unwrap(node) !== node) return follow(parent, uses, promised, depth);
    if (node.type === "ExpressionStatement") return;
    if (node.type === "VariableDeclarator" || (node.type === "AssignmentExpression" && node.operator === "=")) {
      uses.escapes ||= parent.parent?.parent?.node.type === "ExportNamedDeclaration";
      return followPattern(node.type === "VariableDeclarator" ? node.id : node.left, trail, uses, promised, depth);
    }
    if (promised) return followPromise(trail, uses, depth);

    if (key === "object" && "property" in node) {
      const name = keyOf(node);
      uses.isTested ||= "optional" in node && node.optional === true;
      if (isAssigned(parent)) uses.isWritten = true;
      else if (name === undefined) uses.escapes = true;
      else follow(parent, read(uses, name), false, depth);
    } else if (key === "callee" || key === "tag" || key === "superClass" || node.type === "JSXOpeningElement") {
      uses.isCalled = true;
      uses.isTested ||= node.type === "OptionalCallExpression";
    } else if (key === "arguments") {
      handOn((node as { callee: Node }).callee, uses);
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

  const uses = noUses();
  for (const place of places) follow(place, uses, isPromise, 0);
  return uses;
}

function read(uses: Uses, name: string): Uses {
  uses.handlesInterop ||= name === "__esModule";
  return cached(uses.reads, name, noUses);
}

function handOn(receiver: Node | undefined, uses: Uses): void {
  const callee = receiver?.type === "SequenceExpression" ? receiver.expressions.at(-1) : receiver;
  // Compiled code calls every default import as `a.default(…)`.
  const name =
    (callee && dottedName(callee))
      ?.replace(/\.default$/, "")
      .split(".")
      .at(-1) ?? "";
  if (INTEROP_HELPER.test(name) && !/^(?:default|\w*(?:[dD]efaults|DefaultProps))/.test(name))
    uses.handlesInterop = true;
  else uses.escapes = true;
}

const AFTER_NAME = /\s*(?:\??\.\s*([\w$]+)\s*(\+\+|--|(?:[-+*/%&|^?<>]{0,3})=(?![=>]))?|([(`])|(\[|\?\.|\)\s*[.[]))?/y;

/**
 * The uses of a variable as its text suggests them, without a parser; nothing if they are not that plain. A comment or
 * another variable of that name may add uses that are none. `skipped` is the range of the import itself.
 */
export function guessUses(text: string, name: string, skipped: readonly [number, number]): Uses | undefined {
  const uses = noUses();
  for (const { index } of text.matchAll(new RegExp(String.raw`${escapeRegExp(name)}(?![\w$])`, "g"))) {
    const before = text.slice(Math.max(0, index - 40), index);
    if ((index >= skipped[0] && index < skipped[1]) || /(?:[\w$"']|[^.]\.)$/.test(before)) continue;
    if (isInCommentLine(text, index)) continue;
    AFTER_NAME.lastIndex = index + name.length;
    const [, property, assignment, call, computed] = AFTER_NAME.exec(text)!;
    if (assignment ?? computed ?? /^(?:default|__esModule)$/.test(property ?? "")) return undefined;
    if (property !== undefined) uses.reads.set(property, noUses());
    else if (call ?? /\b(?:new|extends)\s+$/.test(before)) uses.isCalled = true;
    else if (
      /(?:[=?|&!]|\b(?:in|typeof|await))[\s(]*$/.test(before) ||
      INTEROP_HELPER.test(before.endsWith("(") ? /[\w$]*\($/.exec(before)![0] : "")
    )
      return undefined;
    else uses.escapes = true;
  }
  return uses;
}

/** Doc comments name types such as `React.MouseEvent`, which would look like missing exports. */
function isInCommentLine(text: string, offset: number): boolean {
  const line = /\n[ \t]*(.*)$/.exec(text.slice(Math.max(0, offset - 300), offset))?.[1] ?? "";
  if (line.startsWith("//")) return true;
  return line.startsWith("* ") && text.lastIndexOf("/*", offset) > text.lastIndexOf("*/", offset);
}
