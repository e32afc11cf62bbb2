import type { Site } from "../../core/sites";
import type { FileSystem } from "../../fs/file-system";
import { decide } from "../../rewrite/decide";
import { createRuleRunner } from "../../rewrite/rules";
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
    if (typeof result === "string") return result;
    return decide({ fileSystem, rules: (specifier) => runRules(fileSystem, specifier, file) }, site, file).value;
  };
}
