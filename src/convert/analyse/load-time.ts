// Which code may run while a module loads, and what that code may do to the rest of the program.
import { firstIndexWhere } from "../../core/bisect";
import { cached } from "../../core/lazy";
import { Effect, type LoadStep } from "../facts";
import { isAccess, isClass, isFunction, isWritten, parentOf, rootOf, topStatementOf, type Node } from "./ast";
import { bodiesOf, effectsOf, PRIMITIVES, type Tracer } from "./call-effects";
import { COMMONJS_GLOBALS } from "./known-calls";
import { isOwnObject, isRequireCall } from "./origins";
import { isConstant, receiverOwnerOf, scopeOf, valueOf, type Tree } from "./scope";
import type { LoadClock } from "./uses";

/** A package that makes a value may look at its own settings and at the environment. */
const MAKES_VALUE = Effect.readsModule | Effect.readsWorld;

export interface LoadTime {
  steps: LoadStep[];
  loadsAt: LoadClock;
  /** What another module's call to this function or class may do. */
  effectsOfCalling(callee: Node | undefined): number;
}

export function analyseLoadTime(tree: Tree): LoadTime {
  const steps: LoadStep[] = [];
  const reached = new Map<Node, number>();
  /** The offsets at which any function that exists by then may be called. */
  const openCalls: number[] = [];
  const work = groupByOwner(tree);
  const pending: Node[] = [];
  let now = 0;

  const tracer: Tracer = {
    reach(owner) {
      if (reached.has(owner)) return;
      reached.set(owner, now);
      for (const node of work.get(owner) ?? []) pending.push(node);
    },
    open: () => void openCalls.push(now),
    isPrivate: (object) => isOwnObject(object) || rootOf(object).type === "ThisExpression",
    callModule(origin) {
      steps.push({ at: now, effects: 0, calls: origin });
      return 0;
    },
    callFactory(factory) {
      steps.push({ at: now, effects: MAKES_VALUE, factory });
      return 0;
    },
  };
  for (const first of (work.get(tree.program) ?? []).sort((a, b) => a.end! - b.end!)) {
    // A write takes effect after its right side, which may hold a `require`.
    now = isAccess(first) ? parentOf(first).end! : first.end!;
    let effects = 0;
    for (let node: Node | undefined = first; node; node = pending.pop()) effects |= effectsOf(node, tracer);
    if (effects) steps.push({ at: now, effects });
  }

  function loadsAt(node: Node): number | undefined {
    const owner = ownerOf(node);
    if (owner === tree.program) return node.start!;
    const statement = topStatementOf(owner);
    const exists = statement.type === "FunctionDeclaration" ? 0 : statement.start!;
    const openCall = openCalls[firstIndexWhere(openCalls, (at) => at > exists)];
    const time = Math.min(reached.get(owner) ?? Infinity, openCall ?? Infinity);
    return time === Infinity ? undefined : time;
  }

  return { steps, loadsAt, effectsOfCalling: createCallSummary(tree, work) };
}

/** The function that has to be called for a node to run; the program if there is none. */
export function ownerOf(node: Node): Node {
  let { owner } = scopeOf(node);
  while (owner.type === "StaticBlock" || (!isFunction(owner) && "static" in owner && owner.static))
    owner = scopeOf(owner).owner;
  return owner;
}

function groupByOwner(tree: Tree): Map<Node, Node[]> {
  const work = new Map<Node, Node[]>();
  const nodes = [
    tree.nodes("CallExpression", "OptionalCallExpression", "NewExpression", "TaggedTemplateExpression"),
    tree.nodes("ThrowStatement", "Decorator"),
    tree.nodes("MemberExpression").filter(isWritten),
    ...[...tree.globals].map(([name, ids]) => (COMMONJS_GLOBALS.has(name) ? [] : ids)),
  ];
  for (const node of nodes.flat()) cached(work, ownerOf(node), () => []).push(node);
  return work;
}

/** Once a module has loaded, its top-level variables and its exports are state that its callers share. */
function createCallSummary(tree: Tree, work: Map<Node, Node[]>): LoadTime["effectsOfCalling"] {
  const onState = new Map<Node, number>();
  const note = (node: Node, effects: number): unknown =>
    onState.set(ownerOf(node), effects | (onState.get(ownerOf(node)) ?? 0));
  for (const binding of tree.top.bindings?.values() ?? []) {
    for (const id of binding.references) {
      const value = isConstant(binding) ? valueOf(id) : id;
      const isFixed = PRIMITIVES.has(value.type) || ((isFunction(value) || isClass(value)) && !isAccess(parentOf(id)));
      if (!isFixed) note(id, isWritten(id) ? Effect.writes : Effect.readsModule);
    }
  }
  for (const name of ["exports", "module"]) for (const id of tree.globals.get(name) ?? []) note(id, Effect.readsModule);

  const methods = new Set(tree.nodes("ThisExpression").map(receiverOwnerOf));

  return (callee) => {
    const owners = new Set(callee && bodiesOf(callee));
    if (owners.size === 0) return isClass(callee) && !callee.superClass ? 0 : Effect.writes;
    let effects: number = methods.has(callee!) ? Effect.readsModule : 0;
    const tracer: Tracer = {
      reach: (owner) => void owners.add(owner),
      open: () => void (effects |= Effect.writes),
      isPrivate(object) {
        const root = rootOf(object);
        if (root.type === "ThisExpression") return root === object && isClass(callee);
        const value = valueOf(root);
        return root === object && /^(?:Object|Array|New)Expression$/.test(value.type) && owners.has(ownerOf(value));
      },
      callModule: () => Effect.writes,
      callFactory: () => MAKES_VALUE,
    };
    for (const owner of owners) {
      effects |= onState.get(owner) ?? 0;
      for (const node of work.get(owner) ?? []) {
        effects |= isRequireCall(node) ? Effect.writes : effectsOf(node, tracer);
        if (effects & Effect.writes) return effects;
      }
    }
    return effects;
  };
}
