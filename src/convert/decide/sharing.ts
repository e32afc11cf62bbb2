// Which exported properties keep their value once their module has loaded.
import type { MemberFacts, Use } from "../facts";
import { moduleOf, type Module, type Sharing, type RequireTarget } from "../model";

/** Whether no other file can have changed this property. */
export type IsUntouched = (sharing: Sharing, name: string) => boolean;

export function noteSharing(modules: readonly Module[]): IsUntouched {
  const writtenKeys = new Set<string>();
  for (const { facts, targets, linked } of modules) {
    for (const key of facts.writes.foreignKeys) writtenKeys.add(key);
    const writesAnyKey = facts.writes.foreignKeys.has("*");
    function note(sharing: Sharing, { kind, name, inner }: Use): void {
      if (kind === "write") sharing.patched.add(name!);
      sharing.stored ||= kind === "stored";
      sharing.passed ||= kind === "passed" || (kind === "stored" && writesAnyKey);
      if (inner) note(sharing, inner);
    }
    facts.requests.forEach(({ uses }, index) => uses.forEach((use) => note(targets[index]!.sharing, use)));
    facts.links.forEach(({ uses }, index) => uses.forEach((use) => linked[index] && note(linked[index].sharing, use)));
  }
  for (const { reached } of modules) for (const module of reached.flat()) module.sharing.stored = true;
  return ({ patched, passed, stored }, name) => !passed && !patched.has(name) && !(stored && writtenKeys.has(name));
}

/** Follows `module.exports = require(…)` to the module that has the value. */
export function behindAliases(
  target: RequireTarget,
  name: string,
  isUntouched: IsUntouched,
): RequireTarget | undefined {
  for (let steps = 0; steps < 32 && isUntouched(target.sharing, name); steps++) {
    const module = moduleOf(target);
    const sameAs = module?.facts.exports.sameAs;
    if (sameAs === undefined) return target;
    target = module!.targets[sameAs]!;
  }
  return undefined;
}

/** The member, if it has the same value whenever another module looks. */
export function fixedMember(module: Module, name: string, isUntouched: IsUntouched): MemberFacts | undefined {
  const { members, open } = module.facts.exports;
  const member = members.get(name);
  return member && !member.live && !open && isUntouched(module.sharing, name) ? member : undefined;
}
