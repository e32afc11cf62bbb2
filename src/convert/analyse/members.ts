// The properties of a module's exports, and whether each can be a variable.
import type * as t from "@babel/types";
import { Effect, type MemberFacts } from "../facts";
import {
  assignedValue,
  chainOf,
  contains,
  isClass,
  isFunction,
  isPlainAssignment,
  ownTopStatement,
  parentOf,
  timingOf,
  type Node,
} from "./ast";
import { ownerOf } from "./load-time";
import { bindingOf, isConstant, lookUp, scopeOf, type Binding, type Tree } from "./scope";
import type { LoadClock } from "./uses";

export interface ExportMember {
  name: string;
  facts: MemberFacts;
  /** Accesses such as `exports.name`, in the order of the source. */
  writes: Node[];
  reads: Node[];
  /** Its one value, if that is known. */
  value?: Node;
  /** It is only ever set through another name for the exports object, so Node never saw it as an export. */
  isHidden: boolean;
  /** A compiler's `Object.defineProperty(exports, "name", { get })`. */
  getter?: { statement: Node; returned: Node };
  /** For the shape `names`: a top-level variable that always has the same value. */
  sourceVariable?: Binding;
  /** For the shape `names`: the top-level statement that first assigns it. */
  definition?: t.ExpressionStatement;
}

export function createMember(name: string): ExportMember {
  const facts = {
    live: false,
    usesThis: undefined,
    sloppyThis: false,
    anonymous: false,
    readInside: false,
    isGetter: false,
    callEffects: Effect.writes,
  };
  return { name, facts, writes: [], reads: [], isHidden: true };
}

export function isAnonymous(node: Node | undefined): boolean {
  return (isFunction(node) || isClass(node)) && node.type.endsWith("Expression") && !("id" in node && node.id);
}

/** Finds the member's source variable or definition, and tells whether a variable would behave like the property. */
export function prepareAsVariable(member: ExportMember, tree: Tree, loadsAt: LoadClock, isCompiled: boolean): boolean {
  const [first] = member.writes;
  if (member.name === "__proto__" || member.name === "module.exports") return false;
  if (member.getter) return !first && member.reads.length === 0;
  if (member.writes.some((write) => parentOf(write).type === "UnaryExpression")) return false;
  const assignment = first && parentOf(first);
  if (assignment?.extra?.parenthesized && parentOf(assignment).type === "ExpressionStatement") return false;
  const isFirstCertain = isPlainAssignment(assignment) && timingOf(assignment) === "always";
  // A compiler gives every export its key before anything else runs.
  if (!isFirstCertain && !isCompiled) return false;
  const isEarly = (node: Node): boolean => node !== first && (loadsAt(node) ?? Infinity) <= (assignment?.end ?? 0);
  const hasEarlyUse = [...member.reads, ...member.writes].some(isEarly);

  member.sourceVariable = findSourceVariable(member, tree, isCompiled);
  if (
    member.reads.some(
      (read) => member.sourceVariable && lookUp(scopeOf(read), member.sourceVariable.name) !== member.sourceVariable,
    )
  )
    member.sourceVariable = undefined;
  if (member.sourceVariable) return isCompiled || !hasEarlyUse;
  if (isFirstCertain && !hasEarlyUse) member.definition = definitionOf(assignment, member);
  return member.definition !== undefined || isCompiled;
}

/** The statement `exports.a = exports.b = value` that an assignment is a link of. */
function definitionOf(assignment: Node, member: ExportMember): t.ExpressionStatement | undefined {
  const outer = chainOf(assignment);
  const isChained = outer !== assignment || isPlainAssignment((assignment as t.AssignmentExpression).right);
  return isChained && member.writes.length > 1 ? undefined : ownTopStatement(outer);
}

function findSourceVariable({ writes }: ExportMember, tree: Tree, isCompiled: boolean): Binding | undefined {
  const bindings = new Set(writes.map(variableAssignedBy));
  const [binding] = bindings;
  if (bindings.size !== 1 || binding?.scope !== tree.top) return undefined;
  const isAtTop = (node: Node): boolean => ownerOf(node) === tree.program;
  if (isConstant(binding)) {
    const isReady = binding.kind === "function" || binding.declarations[0]!.start! < writes[0]!.start!;
    return isReady && (writes.length === 1 || isCompiled) ? binding : undefined;
  }
  if (!isCompiled) return undefined;
  const statements = writes.map(statementOf);
  const last = writes.findLast(isAtTop);
  const isFollowed = (write: Node): boolean =>
    statements.some((statement) => contains(statement, write)) || (isAtTop(write) && write.start! < (last?.start ?? 0));
  return binding.writes.every(isFollowed) ? binding : undefined;
}

/** The variable in `exports.a = a`, `exports.a = a = 1`, `a = exports.a = 1` or `const a = exports.a = 1`. */
function variableAssignedBy(write: Node): Binding | undefined {
  const assignment = parentOf(write);
  if (!isPlainAssignment(assignment)) return undefined;
  const outer = parentOf(assignment);
  if (outer.type === "VariableDeclarator") return bindingOf(outer.id);
  if (isPlainAssignment(outer) && outer.left.type === "Identifier") return bindingOf(outer.left);
  const { right } = assignment;
  if (right.type === "UpdateExpression") return right.prefix ? bindingOf(right.argument) : undefined;
  if (right.type === "AssignmentExpression" && right.left.type === "Identifier") return bindingOf(right.left);
  return bindingOf(assignedValue(right));
}

function statementOf(node: Node): Node {
  while (!/Statement$|Declaration$/.test(node.type)) node = parentOf(node);
  return node;
}
