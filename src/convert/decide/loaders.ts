// What test runners and bundlers cannot do that Node can.
import path from "node:path";
import { TEST_LOADER } from "../../tools/test-loader";
import type { Obstacle } from "../facts";
import { isConverted, keep, linkedModules, moduleOf, type Module } from "../model";

/** A bundler cannot follow `createRequire`, so a file that it loads is converted in full or not at all. */
export function keepUnlessPure(module: Module, reasons: (Obstacle | undefined)[], isSingleFile: boolean): void {
  const { requests, computed, requireValueAt, checksMain } = module.facts;
  const reason = reasons.find(Boolean);
  const at = computed.find(({ isImport }) => !isImport)?.at ?? requireValueAt;
  const empty = requests.find(
    ({ uses }, index) => isSingleFile && uses.length > 0 && moduleOf(module.targets[index]!)?.shape === "none",
  );
  if (reason) keep(module, reason);
  else if (empty)
    keep(module, { code: "unloadable-import", at: empty.at, message: "This module exports nothing to import." });
  else if (at !== undefined)
    keep(module, { code: "computed-require", at, message: "This use of `require` has no static form." });
  else if (checksMain && module.inBrowser)
    keep(module, {
      code: "module-object",
      at: 0,
      message: "The test for the program's entry would need `node:fs` in a browser.",
    });
}

/** Whether a `require` can become `await import()`. Only in a test: other importers would not expect to wait. */
export function canAwait({ runner, importers, facts, targets, isEntry }: Module, index: number): boolean {
  const { canAwait, timing, star } = facts.requests[index]!;
  const target = targets[index]!;
  const isLoadable = target.kind === "module" || (target.kind === "package" && target.file !== undefined);
  const isTest = runner !== undefined && importers.size === 0 && !isEntry;
  return isTest && canAwait && isLoadable && !star && (timing !== "optional" || target.kind === "module");
}

/** Neither a runner nor a bundler gives `require` the old value of an ES module. Tells whether that kept a file. */
export function keepRequiredFiles(modules: readonly Module[]): boolean {
  const pending = new Set(modules.filter(({ runner, inBrowser }) => runner || inBrowser));
  let changed = false;
  for (const module of pending) {
    const { targets, plans, reached } = module;
    const required = [
      ...targets.filter((_, index) => !isConverted(module) || plans[index]!.form === "require").map(moduleOf),
      ...linkedModules(module, "require"),
      ...reached.flat(),
    ];
    for (const loaded of required.flatMap((found) => [found, module.inBrowser ? found?.substitute : undefined])) {
      if (!loaded || !isConverted(loaded) || loaded.facts.isMixed) continue;
      keep(loaded, reasonToKeep(module), module);
      changed = true;
      pending.delete(loaded);
      pending.add(loaded);
    }
  }
  return changed;
}

function reasonToKeep({ file, runner, facts }: Module): Obstacle {
  const name = path.basename(file);
  if (!runner) {
    const suggestion = "A bundle for browsers holds both, and bundlers give `require` a namespace for an ES module.";
    return { code: "browser-require", at: 0, message: `${name} loads this file with \`require\`.`, suggestion };
  }
  const message = `${name} ${facts.test.callsMock ? "mocks or requires this file" : "loads this file with `require`"}.`;
  const suggestion = `${runner.tool.name} can do that only with CommonJS.`;
  return { code: TEST_LOADER.codes.kept, at: 0, message, suggestion };
}
