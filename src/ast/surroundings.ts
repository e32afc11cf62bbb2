import type { Comment, Node } from "@babel/types";
import { isIgnoreComment } from "../core/sites";
import { keyOf } from "./nodes";
import { isFunction, siblingBefore, type Trail } from "./walk";

/** Whether an ignore comment stands before the argument, the statement, or anything between the two. */
export function isIgnored(owner: Trail, ...argumentNodes: Node[]): boolean {
  if (argumentNodes.some((node) => node.leadingComments?.some((comment) => isIgnoreComment(comment.value))))
    return true;
  for (let trail: Trail | undefined = owner; trail; trail = trail.parent) {
    const here = trail;
    if (here.node.leadingComments?.some((comment) => isIgnoreComment(comment.value) && !trailsPrevious(comment, here)))
      return true;
    const isStatement = /(?:Statement|Declaration)$|^Class\w*Property$/.test(here.node.type);
    if (isStatement && !here.parent?.node.type.startsWith("Export")) break;
  }
  return false;
}

/** Babel also hands a comment at the end of a line to whatever starts the next. */
function trailsPrevious({ loc }: Comment, place: Trail): boolean {
  return !!loc && loc.start.line === siblingBefore(place)?.loc?.end.line && loc.end.line !== place.node.loc?.start.line;
}

/** Whether a failure here is caught: by a `try` in the same function, or by `.catch()` on an `import()`. */
export function isGuarded(owner: Trail, isPromise: boolean): boolean {
  if (isPromise && owner.key === "object" && keyOf(owner.parent!.node) === "catch") return true;
  for (let trail = owner; trail.parent && !isFunction(trail.node); trail = trail.parent) {
    const { node } = trail.parent;
    if (node.type === "TryStatement" && trail.key === "block" && node.handler) return true;
  }
  return false;
}
