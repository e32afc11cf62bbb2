// What loading a module may do, from the facts of its own code and of all that it loads.
import { Effect, type LoadStep, type Use } from "../facts";
import { moduleOf, type Module, type RequireTarget } from "../model";
import { behindAliases, fixedMember, type IsUntouched } from "./sharing";

/** Every effect but a patch of a built-in. */
export const ANYTHING =
  Effect.readsBuiltIn | Effect.readsModule | Effect.readsWorld | Effect.prints | Effect.loadsPackage | Effect.writes;

export function effectsOfLoading(target: RequireTarget): number {
  const module = moduleOf(target);
  if (module) return module.effects;
  if (target.kind === "builtin") return 0;
  return target.kind === "json" ? Effect.readsModule : Effect.loadsPackage;
}

/** What the file's own code does as it loads, in order. */
export function ownSteps({ facts, targets }: Module, isUntouched: IsUntouched): LoadStep[] {
  const bySpecifier = new Map(facts.requests.map(({ specifier }, index) => [specifier, targets[index]!]));
  const steps = facts.steps.map((step) =>
    step.calls ? { at: step.at, effects: effectsOfCall(step.calls, bySpecifier, isUntouched) } : step,
  );
  facts.requests.forEach(({ uses }, index) => {
    for (const use of uses)
      if (use.loadsAt !== undefined && !isRepeatable(use, targets[index]!, isUntouched))
        steps.push({ at: use.loadsAt + 1, effects: Effect.readsModule });
  });
  for (const { loadsAt } of facts.computed) if (loadsAt !== undefined) steps.push({ at: loadsAt, effects: ANYTHING });
  return steps;
}

function effectsOfCall(origin: string, targets: Map<string, RequireTarget>, isUntouched: IsUntouched): number {
  const [, specifier, name] = /^<(.*)>(?:\.([^.]+))?$/.exec(origin) ?? [];
  const target = targets.get(specifier!);
  const module = target && moduleOf(target);
  const callee = module && (name === undefined ? module.facts.exports : fixedMember(module, name, isUntouched));
  return callee?.callEffects ?? Effect.writes;
}

/** Whether the use sees the same thing at any time. */
function isRepeatable({ kind, name, deep }: Use, target: RequireTarget, isUntouched: IsUntouched): boolean {
  if (name === undefined && kind === "inspected" && !deep && target.kind === "module") {
    const { module, sharing } = target;
    const { members, open, shape, sameAs } = module.facts.exports;
    const isPlain = !open && sameAs === undefined && shape !== "variable" && !module.isCyclic;
    const isLeftAlone = !sharing.passed && !sharing.stored && sharing.patched.size === 0;
    return isPlain && isLeftAlone && [...members.values()].every(({ live }) => !live);
  }
  if (name === undefined) return kind === "operand" || kind === "stored" || target.kind === "builtin";
  // Only the lookup of a method counts here, and only a write to that very name changes it. The call is its own step.
  const owner = moduleOf(target);
  if (
    kind === "method" &&
    owner &&
    !owner.isCyclic &&
    !owner.facts.exports.members.has(name) &&
    owner.facts.exports.shape === "value"
  )
    if (isUntouched({ ...target.sharing, passed: false, stored: true }, name)) return true;
  const source = behindAliases(target, name, isUntouched);
  if (!source) return false;
  const module = moduleOf(source);
  if (source.kind === "package") return !source.visible().changing?.has(name);
  if (!module) return !(deep && source.kind === "json");
  return !deep && fixedMember(module, name, isUntouched) !== undefined;
}

/** Sets `effects` on the modules of one component, whose dependencies have theirs. */
export function noteEffects(component: readonly Module[], isUntouched: IsUntouched): void {
  let effects = 0;
  for (const module of component) {
    if (module.facts.syntax === "module") module.ownEffects = ANYTHING;
    for (const step of ownSteps(module, isUntouched)) module.ownEffects |= step.effects;
    effects |= module.ownEffects;
    module.facts.requests.forEach(({ loadsAt }, index) => {
      if (loadsAt !== undefined) effects |= effectsOfLoading(module.targets[index]!);
    });
  }
  for (const module of component) module.effects = effects;
}
