// An import runs before the rest of its file. This decides for which `require` calls that makes no difference.
import { isPath } from "../../core/specifiers";
import { words } from "../../core/words";
import { TEST_LOADER } from "../../tools/test-loader";
import { Effect, type Obstacle, type RequestFacts } from "../facts";
import { isConverted, moduleOf, type Module, type Sharing, type RequireTarget } from "../model";
import { ANYTHING, effectsOfLoading, ownSteps } from "./effects";
import { mocksBeforeImports } from "./keep";
import type { IsUntouched } from "./sharing";

const { readsBuiltIn, readsWorld, prints, loadsPackage, writes, patchesBuiltIn } = Effect;

/** For each effect, the effects that may not change places with it. */
const CONFLICTS: [number, number][] = [
  [writes, ANYTHING & ~readsBuiltIn],
  [patchesBuiltIn, ANYTHING],
  [loadsPackage, loadsPackage | prints | readsWorld],
  [prints, prints],
];

/** Built-in modules that are stable, and do nothing when they load. */
const QUIET_BUILTINS = words(`assert assert/strict buffer child_process crypto dns events fs fs/promises http https
  module net os path
  path/posix path/win32 perf_hooks process querystring readline stream stream/promises string_decoder timers
  timers/promises tty url util util/types v8 vm worker_threads zlib`);

/** How many modules one closer look may visit, so that the time stays linear. */
const SEARCH_LIMIT = 300;

const STAYS = {
  lazy: ["lazy-require", "This `require` runs only when its function is called, and an import would load at once."],
  conditional: ["conditional-require", "This `require` does not always run, and an import would."],
  optional: ["optional-require", "This `require` may fail inside its `try`, and a failed import cannot be caught."],
} as const;

function conflict(a: number, b: number): boolean {
  return CONFLICTS.some(([one, others]) => (a & one && b & others) || (b & one && a & others));
}

/** For each request, why it stays a `require`; nothing for those that become imports. */
export function findStayingRequires(
  module: Module,
  peers: ReadonlySet<Module>,
  isUntouched: IsUntouched,
  hoist: boolean,
): (Obstacle | undefined)[] {
  const { facts, targets } = module;
  const reasons = facts.requests.map(
    (request, index) => reasonOfTools(module, index) ?? reasonOfItsOwn(request, targets[index]!, peers, hoist),
  );
  const steps = ownSteps(module, isUntouched);
  facts.requests.forEach(({ loadsAt, form }, index) => {
    // We assume that a library with two builds, loaded for its value, may load after the imports.
    const isQuiet = targets[index]!.kind === "json" || (reasons[index]?.code === "dual-package" && form !== "bare");
    if (reasons[index] && loadsAt !== undefined && !isQuiet)
      steps.push({ at: loadsAt, effects: effectsOfLoading(targets[index]!) });
  });
  steps.sort((a, b) => a.at - b.at);

  const loaded = new Map<Sharing, RequireTarget>();
  const factories = new Set<string>();
  let [before, made, next] = [0, 0, 0];
  facts.requests.forEach(({ at, timing, form }, index) => {
    const target = targets[index]!;
    if (reasons[index] || timing !== "always" || loaded.has(target.sharing)) return;
    for (; next < steps.length && steps[next]!.at <= at; next++) {
      const { effects, factory } = steps[next]!;
      if (factory === undefined) before |= effects;
      else made |= effects;
      if (factory !== undefined) factories.add(factory);
    }
    const effects = effectsOfLoading(target);
    const earlier = before | (made && (form === "bare" || maySetUp(target, factories)) ? made : 0);
    if (hoist || !conflict(earlier, effects) || !conflict(earlier, effectsLeft(target, [...loaded.values()], peers)))
      return void loaded.set(target.sharing, target);
    before |= effects;
    const message =
      "Code before this `require` may affect the module, or be affected by it, and an import would run first.";
    reasons[index] = {
      code: "effect-order",
      at,
      message,
      suggestion: "If the order does not matter, move it to the top, or pass --hoist.",
    };
  });
  // A module that an import has loaded is there already, however late it is asked for again.
  return reasons.map((reason, index) => {
    const target = targets[index]!;
    const isThere =
      facts.requests[index]!.timing !== "always" && loaded.has(target.sharing) && !peers.has(moduleOf(target)!);
    return isThere ? undefined : reason;
  });
}

/** Whether loading the target may change one of these packages, or the environment that they read. */
function maySetUp(target: RequireTarget, packages: ReadonlySet<string>): boolean {
  const module = moduleOf(target);
  if (!module || !(module.effects & (writes | loadsPackage))) return false;
  const below = new Set([module]);
  for (const { facts, targets, ownEffects } of below) {
    const setsUp = ({ specifier, form }: RequestFacts, index: number): boolean =>
      (form === "bare" && targets[index]!.kind === "package") || (packages.has(specifier) && !!(ownEffects & writes));
    if (below.size > SEARCH_LIMIT || facts.writes.setsEnvironment || facts.requests.some(setsUp)) return true;
    for (const next of targets) if (moduleOf(next)) below.add(moduleOf(next)!);
  }
  return false;
}

/** What loading the target may still do, once the `earlier` imports and all that they load have run. */
function effectsLeft(target: RequireTarget, earlier: RequireTarget[], peers: ReadonlySet<Module>): number {
  function closure(
    start: RequireTarget[],
    follows: (request: RequestFacts) => boolean,
    without?: Map<Sharing, RequireTarget>,
  ): Map<Sharing, RequireTarget> {
    const found = new Map(start.filter(({ sharing }) => !without?.has(sharing)).map((item) => [item.sharing, item]));
    for (const current of found.values()) {
      const module = moduleOf(current);
      if (found.size > SEARCH_LIMIT) break;
      // A peer in a cycle may be only half loaded.
      if (!without && module && peers.has(module)) found.delete(current.sharing);
      else
        for (const [index, next] of module?.targets.entries() ?? [])
          if (follows(module!.facts.requests[index]!) && !without?.has(next.sharing)) found.set(next.sharing, next);
    }
    return found;
  }
  const loaded = closure(earlier, ({ timing }) => timing === "always");
  const left = closure([target], ({ loadsAt }) => loadsAt !== undefined, loaded);
  if (left.size > SEARCH_LIMIT) return effectsOfLoading(target);
  return [...left.values()].reduce(
    (effects, item) => effects | (moduleOf(item)?.ownEffects ?? effectsOfLoading(item)),
    0,
  );
}

function reasonOfTools(module: Module, index: number): Obstacle | undefined {
  const { at, specifier } = module.facts.requests[index]!;
  const { kind } = module.targets[index]!;
  if (kind === "json" && module.unreadable.has("json-modules"))
    return { code: "unloadable-import", at, message: "The installed test runner cannot import JSON." };
  // A bundler cannot follow `createRequire`, so there it is no exact substitute.
  const isBundled = module.inBrowser || module.bundler !== undefined || module.facts.isMixed;
  if (kind === "json" && module.unreadable.has("import-attributes") && !isBundled)
    return { code: "unloadable-import", at, message: "An installed tool cannot parse an import of JSON." };
  // A test has to set up its mocks before it loads anything that may use them.
  if (!mocksBeforeImports(module)) return undefined;
  const mocksPackage = !module.facts.test.topMocks!.every(isPath);
  if (kind === "builtin" || specifier === TEST_LOADER.module || (kind === "package" && !mocksPackage)) return undefined;
  return { code: "effect-order", at, message: "The mocks have to be set up before this `require`." };
}

function reasonOfItsOwn(
  { at, timing }: RequestFacts,
  target: RequireTarget,
  peers: ReadonlySet<Module>,
  hoist: boolean,
): Obstacle | undefined {
  if (target.kind === "opaque") return { ...target.reason, at };
  const module = moduleOf(target);
  if (module?.facts.readsParent && !isConverted(module))
    return { code: "module-object", at, message: "The module reads `module.parent`, which only `require` sets." };
  if (timing === "always") return undefined;
  const isQuiet = module
    ? (module.effects & ~readsBuiltIn) === 0 && !peers.has(module) && !module.isCyclic
    : target.kind === "builtin"
      ? QUIET_BUILTINS.has(target.name)
      : target.kind === "json" && /[\\/]package\.json$/.test(target.file);
  if ((isQuiet || (hoist && !peers.has(module!))) && timing !== "optional") return undefined;
  const [code, message] = STAYS[timing];
  return {
    code,
    at,
    message,
    suggestion:
      timing === "optional" ? "Use `await import()`." : "Use `await import()`, move it to the top, or pass --hoist.",
  };
}
