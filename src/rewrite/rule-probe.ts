import path from "node:path";
import { createRuleMatcher, type Rule, type RuleProbe } from "./rules";
import { kindOf, type FileSystem } from "../fs/file-system";
import { lookup, orderFor } from "../node/lookup";

/** Lets rules look at the files around one importer. */
export function createRuleProbe(fileSystem: FileSystem, importer: string): RuleProbe {
  const locate = (specifier: string): string => path.resolve(path.dirname(importer), specifier);
  return {
    isFolder: (specifier) => fileSystem.list(locate(specifier)) !== undefined,
    isFile: (specifier) => kindOf(fileSystem, locate(specifier)) === "file",
    isModule(specifier) {
      const order = orderFor(importer, "require", "source");
      const loadable = order.passes.slice(0, -1).flat();
      return lookup(fileSystem, locate(specifier), { ...order, passes: [loadable] })?.form === "extensionless";
    },
  };
}

/** What a rule's `fallback` function is told, outside Babel. */
export interface RuleContext {
  dirname: string;
  filename: string;
  importSource: string;
}

/** Returns a function that gives the result of the first rule that matches, or nothing. */
export function createRuleRunner(rules: readonly Rule<RuleContext>[] | null | undefined) {
  const match = createRuleMatcher(rules ?? []);
  return (fileSystem: FileSystem, importSource: string, filename: string): string | undefined =>
    rules?.length
      ? match(importSource, createRuleProbe(fileSystem, filename), {
          dirname: path.dirname(filename),
          filename,
          importSource,
        })
      : undefined;
}
