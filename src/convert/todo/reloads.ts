import type { Diagnostic } from "../../core/diagnostics";
import { Effect } from "../facts";
import { isConverted, withDependencies, type Module } from "../model";

/** ES modules cannot be reloaded. Only direct dependencies of such a file stay CommonJS, so warn of the deeper ones. */
export function checkReloads(modules: readonly Module[]): Diagnostic[] {
  const mayDiffer = (module: Module): boolean =>
    isConverted(module) && (module.ownEffects & ~Effect.readsBuiltIn) !== 0;
  return modules
    .filter((module) => module.facts.clearsCache && [...withDependencies([module])].some(mayDiffer))
    .map(({ file }) => ({
      code: "lost-reload",
      severity: "warning",
      file,
      message: "This file empties the module cache to load modules afresh, and the converted ones will not load again.",
      suggestion: "Run that code in a new process or worker.",
    }));
}
