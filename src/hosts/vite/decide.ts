import type { Site } from "../../core/sites";
import type { FileSystem } from "../../fs/file-system";
import { decide, type Steps } from "../../rewrite/decide";
import { createRuleRunner } from "../../rewrite/rule-probe";
import { toCallback, type Spec } from "../../edit/update-specifiers";
import type { Options } from "./options";

/** What the user's `map`, `handler` and `rules` make of a specifier; nothing if they leave it. */
export type UserDecider = (spec: Spec, site: Site, file: string, fileSystem: FileSystem) => string | undefined;

/** Nothing if none of the three is set. */
export function createUserDecider({ map, handler, rules }: Options): UserDecider | undefined {
  if (!map && !handler && !rules) return undefined;
  const callback = handler && toCallback(handler);
  const runRules = createRuleRunner(rules);
  return (spec, site, file, fileSystem) => {
    const result = (map && Object.hasOwn(map, spec.value) ? map[spec.value] : undefined) ?? callback?.(spec);
    const steps: Steps = {
      fileSystem,
      transformer: () => (typeof result === "string" ? { value: result } : undefined),
      rules: (specifier) => runRules(fileSystem, specifier, file),
    };
    return decide(steps, site, file).value;
  };
}
