// In a cycle, `require` gives a half-filled object, where an import gives a variable that may not exist yet.
import { componentsOf } from "../../core/graph";
import { Effect, type Obstacle, type RequestFacts } from "../facts";
import { isConverted, keep, moduleOf, type Module } from "../model";

/** Keeps a group of modules that load each other as CommonJS, unless none can notice the difference. */
export function settleCycle(component: readonly Module[], staying: Map<Module, (Obstacle | undefined)[]>): void {
  const peers = new Set(component);
  const eagerPeers = ({ facts, targets }: Module): Module[] =>
    targets.flatMap((target, index) => {
      const module = moduleOf(target);
      return module && peers.has(module) && facts.requests[index]!.timing === "always" ? module : [];
    });
  const rings = new Map<Module, Module[]>();
  for (const ring of componentsOf(component, eagerPeers)) for (const module of ring) rings.set(module, ring);

  function isHarmless(module: Module, request: RequestFacts, index: number): boolean {
    const target = moduleOf(module.targets[index]!);
    if (!target || !peers.has(target)) return true;
    if (request.timing !== "always") return request.loadsAt === undefined;
    const isUsedAtLoad = request.uses.some(({ loadsAt }) => loadsAt !== undefined);
    // A call into a peer could reach a lazy `require` of a module that is still loading.
    if (rings.get(module) !== rings.get(target))
      return !isUsedAtLoad || !module.facts.steps.some(({ effects, calls }) => effects & Effect.writes || calls);
    const { marked } = target.facts.exports;
    const needsHelper =
      request.interop !== undefined && marked !== true && !(marked === false && request.interop === "default");
    return (
      isConverted(module) &&
      !staying.get(module)?.[index] &&
      (request.form === "binding" || request.form === "bare") &&
      !(isUsedAtLoad || needsHelper || request.star) &&
      module.facts.exports.settledAt <= request.at
    );
  }

  const isSafe = component.every(
    (module) =>
      module.facts.requests.every((request, index) => isHarmless(module, request, index)) &&
      module.facts.computed.every(
        ({ loadsAt }, index) => loadsAt === undefined || !module.reached[index]!.some((to) => peers.has(to)),
      ),
  );
  const cause = component.find(({ kept }) => kept) ?? component.find(isConverted);
  for (const module of isSafe ? [] : component) {
    const index = module.targets.findIndex((target) => peers.has(moduleOf(target)!));
    keep(
      module,
      {
        code: "require-cycle",
        at: module.facts.requests[index]?.at ?? module.facts.computed[0]?.at ?? 0,
        message: "This is part of a cycle whose modules may use each other before they have loaded.",
        suggestion: "Break the cycle, or use its modules only inside functions.",
      },
      cause,
    );
  }
}
