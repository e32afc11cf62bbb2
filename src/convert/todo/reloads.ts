import type { Diagnostic } from "../../core/diagnostics";
import { Effect } from "../facts";
import { isConverted, withDependencies, type Module } from "../model";

/**
 * An ES module loads once. What a file loads by name stays CommonJS when it empties the cache, but to keep all that is
 * below would keep a whole package for one test.
 */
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
