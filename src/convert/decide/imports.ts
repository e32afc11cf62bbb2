// Chooses the form of import (names, default or namespace) that gives the same values as each `require`.
import type { RequestFacts, Use } from "../facts";
import { isConverted, moduleOf, type ImportPlan, type Module, type RequireTarget, type VisibleExports } from "../model";
import { isHoisted, isNamespace } from "./native";
import { fixedMember, type IsUntouched } from "./sharing";

export interface Knowledge {
  isUntouched: IsUntouched;
  owners: Map<Module, Map<string, Module>>;
  /** What Node sees in a file that stays CommonJS, or in a built-in module. */
  visibleIn(fileOrBuiltin: string): VisibleExports;
  /** Each file is converted by itself, so an imported one may yet stay CommonJS. */
  isSingleFile: boolean;
}

/** A named export. `live` ones change, so a copy of one is not an import of it. */
interface Named {
  live: boolean;
  usesThis: boolean | undefined;
  /** The converted module that has to export it. */
  owner?: Module;
}

export function planImport(importer: Module, index: number, knowledge: Knowledge): ImportPlan {
  const request = importer.facts.requests[index]!;
  const target = importer.targets[index]!;
  const { form, interop, uses } = request;
  const asValue = (namespace: boolean, unwrap: boolean): ImportPlan => {
    if (!namespace) moduleOf(target)?.wanted.add("default");
    const named =
      namespace && unwrap ? uses.flatMap(({ name }) => (name && findNamed(target, name, knowledge) ? name : [])) : [];
    return { form: "value", namespace, unwrap, named: new Set(named) };
  };
  const isUnused = form === "binding" && uses.length === 0 && !request.star && moduleOf(target)?.shape === "none";
  if (form === "bare" || isUnused || (request.star && importer.native && uses.length === 0)) return { form: "bare" };
  if (request.star && !importer.native) return asValue(isNamespace(target), false);

  const marked = interop ? markOf(target, knowledge) : true;
  if (marked === undefined) return asValue(isNamespace(target), false);
  // Around a value without the mark, a helper adds a `default` that is the value itself.
  const isValue = ({ name, kind }: Use): boolean => !marked && name === "default" && kind !== "write";
  if (
    !marked &&
    !uses.every((use) => isValue(use) || (interop === "wildcard" && use.name !== undefined && use.kind !== "write"))
  )
    return asValue(false, false);

  const found = uses.map((use) =>
    isValue(use) ? { live: false, usesThis: false } : namedFor(use, request, target, knowledge),
  );
  if (uses.length === 0 || !found.every((named) => named !== undefined))
    return asValue(isNamespace(target), !uses.some(isValue));

  const isCompiled =
    importer.facts.exports.marked === true ||
    interop !== undefined ||
    uses.some((use) => use.calledPlainly && !use.isCopied && form === "binding");
  const wasNamespace =
    interop === "wildcard" && !uses.some(({ name, calledPlainly }) => name === "default" || calledPlainly);
  const keepsVariable = form === "binding" && (wasNamespace || !isCompiled);
  // A variable for a package or built-in module is best read as its default export.
  // So is one for a module that is required again, since a namespace would need an import of its own.
  const isRepeated = (): boolean =>
    importer.targets.some((other, at) => at !== index && other.sharing === target.sharing);
  if (keepsVariable && !interop && !isNamespace(target) && (!found.every(({ owner }: Named) => owner) || isRepeated()))
    return asValue(false, true);
  uses.forEach((use, at) => (isValue(use) ? moduleOf(target) : (found[at] as Named).owner)?.wanted.add(use.name!));
  return keepsVariable ? { form: "value", namespace: true, unwrap: true } : { form: "names" };
}

function namedFor(
  { kind, name, calledPlainly }: Use,
  { form }: RequestFacts,
  target: RequireTarget,
  knowledge: Knowledge,
): Named | undefined {
  if (name === undefined || kind === "write") return undefined;
  const named = findNamed(target, name, knowledge);
  if (!named || (named.live && form !== "binding")) return undefined;
  // A package may change an export later, which Node's copy of it would not follow. A function is seldom changed.
  if (target.kind === "package" && !target.esm && form === "binding" && !calledPlainly) return undefined;
  const losesThis = kind === "method" && (named.usesThis ?? !isNamespace(target));
  return losesThis ? undefined : named;
}

function findNamed(target: RequireTarget, name: string, knowledge: Knowledge, depth = 0): Named | undefined {
  const { isUntouched, owners, visibleIn, isSingleFile } = knowledge;
  if (isNamespace(target)) {
    const module = target.kind === "module" ? target.module : undefined;
    const owner = module?.native ? owners.get(module)!.get(name) : module;
    const member = (target.kind === "package" ? target.esm : owner?.facts.exports)?.members.get(name);
    if (!member?.forwards || depth > 32) return member && { ...member, owner };
    const source = findNamed(owner!.targets[member.forwards.request]!, member.forwards.name, knowledge, depth + 1);
    return { live: source?.live ?? false, usesThis: source?.usesThis, owner };
  }
  if (name === "default" || name === "__esModule" || !isUntouched(target.sharing, name)) return undefined;
  const unknown = { live: false, usesThis: undefined };
  if (target.kind === "builtin") {
    if (target.name === "process" || !visibleIn(target.name).names.has(name)) return undefined;
    return { live: false, usesThis: /^(?:path|os|url|util)\b/.test(target.name) ? false : undefined };
  }
  if (target.kind === "package") return target.visible().names.has(name) ? unknown : undefined;
  if (target.kind !== "module") return undefined;

  const { module } = target;
  const { sameAs } = module.facts.exports;
  const isSeen = (): boolean => visibleIn(module.file).names.has(name);
  if (module.offers === "object" || (isSingleFile && !isSeen())) return undefined;
  if (sameAs !== undefined && isConverted(module) && isHoisted(module, sameAs) && depth < 32)
    return findNamed(module.targets[sameAs]!, name, knowledge, depth + 1);
  const member = fixedMember(module, name, isUntouched);
  if (!member) return undefined;
  return isConverted(module) ? { ...member, owner: module } : isSeen() ? member : undefined;
}

/** Whether the target's value has the `__esModule` mark; nothing if that is not known. */
function markOf(target: RequireTarget, { isUntouched }: Knowledge): boolean | undefined {
  if (target.sharing.patched.has("__esModule") && !isUntouched(target.sharing, "__esModule")) return undefined;
  if (target.kind === "module") return target.module.facts.exports.marked;
  return target.kind === "package" ? (target.esm ?? target.visible()).marked : false;
}
