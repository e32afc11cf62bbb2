import type { Module, Sharing } from "../model";

/**
 * A package with two builds is imported by all files or by none, since each build has its own state. Tells whether
 * that took back an import.
 */
export function requireSharedDuals(modules: readonly Module[]): boolean {
  const required = new Set<Sharing>();
  for (const { targets, plans } of modules) {
    targets.forEach((target, index) => {
      const { sharing } = target;
      // Named imports do not show a patch.
      const missesPatch = target.kind === "package" && target.esm && (sharing.passed || sharing.patched.size > 0);
      if (missesPatch || plans[index]!.form === "require" || sharing.required) required.add(sharing);
    });
  }
  let changed = false;
  for (const module of modules) {
    module.targets = module.targets.map((target) => {
      if (target.kind !== "package" || !target.dual || !required.has(target.sharing)) return target;
      changed = true;
      return { kind: "opaque", reason: target.dual, file: target.file, sharing: target.sharing };
    });
  }
  return changed;
}
