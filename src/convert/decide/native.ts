// Compiled ES modules get their own exports back, unless something needs the exports object itself.
import type { RequestFacts } from "../facts";
import { isConverted, isStatic, moduleOf, type Module, type RequireTarget } from "../model";

/** Whether `import` and `export … from` see the target's properties as named exports. */
export function isNamespace(target: RequireTarget): boolean {
  if (target.kind === "package") return target.esm !== undefined;
  return target.kind === "module" && (target.module.native || target.module.facts.syntax === "module");
}

export function isHoisted(module: Module, index: number): boolean {
  return isStatic(module.plans[index]!);
}

/** `modules` is in the order of loading. Returns, for each native module, the module that declares each of its names. */
export function decideNative(modules: readonly Module[]): Map<Module, Map<string, Module>> {
  for (const module of modules) {
    const { marked, shape, members } = module.facts.exports;
    const { patched, passed } = module.sharing;
    const losesName = [...module.namesRead].some((name) => members.get(name)?.anonymous);
    module.native =
      isConverted(module) && !module.facts.isMixed && marked === true && shape === "names" && !module.required;
    module.native &&=
      patched.size === 0 && !passed && !losesName && !module.wanted.has("default") && module.missedNames.size === 0;
  }

  const pending = [...modules];
  function demote(module: Module | undefined): void {
    if (!module?.native) return;
    module.native = false;
    pending.push(module);
    for (const importer of module.importers) if (importer.native) pending.push(importer);
  }

  for (;;) {
    for (let module = pending.pop(); module; module = pending.pop()) {
      if (module.native && !canReExport(module)) demote(module);
      for (const [index, request] of module.facts.requests.entries()) {
        const target = moduleOf(module.targets[index]!);
        if (target?.native && !acceptsNamespace(module, request, target)) demote(target);
      }
    }
    const owners = new Map<Module, Map<string, Module>>();
    for (const module of modules) if (module.native && !collectNames(module, owners)) demote(module);
    if (pending.length === 0) return owners;
  }
}

function acceptsNamespace(importer: Module, { star, uses, interop }: RequestFacts, target: Module): boolean {
  if (star && !importer.native) return false;
  return uses.every(({ kind, name }) => {
    if (name === undefined) return kind === "stored" && interop === "wildcard";
    return name !== "__esModule" && (kind === "read" || target.facts.exports.members.get(name)?.usesThis !== true);
  });
}

function canReExport(module: Module): boolean {
  const { requests, exports } = module.facts;
  const forwarded = [...exports.members.values()].flatMap(({ forwards }) => forwards ?? []);
  const isCopySafe = ({ request, name }: (typeof forwarded)[number]): boolean => {
    const target = module.targets[request]!;
    if (!isHoisted(module, request) || target.sharing.patched.has(name)) return false;
    const source = moduleOf(target);
    if (!source || isNamespace(target)) return true;
    const member = source.facts.exports.members.get(name);
    return !module.isCyclic && (!member?.live || member.forwards !== undefined);
  };
  const showsAllNames = (target: RequireTarget): boolean =>
    isNamespace(target) || target.kind === "builtin" || (target.kind === "package" && target.visible().marked === true);
  return (
    forwarded.every(isCopySafe) &&
    requests.every(({ star }, index) => !star || (isHoisted(module, index) && showsAllNames(module.targets[index]!)))
  );
}

/** Fails if two `export *` give one name: CommonJS takes the first, and an ES module neither. */
function collectNames(module: Module, owners: Map<Module, Map<string, Module>>): boolean {
  const { members } = module.facts.exports;
  const names = new Map([...members.keys()].map((name) => [name, module]));
  owners.set(module, names);
  for (const [index, { star }] of module.facts.requests.entries()) {
    for (const [name, owner] of (star && owners.get(moduleOf(module.targets[index]!)!)) || []) {
      if (name === "default" || members.has(name)) continue;
      if ((names.get(name) ?? owner) !== owner) return false;
      names.set(name, owner);
    }
  }
  return true;
}
