import type { Site } from "../../core/sites";
import type { FileSystem } from "../../resolve/file-system";
import { createRuleRunner } from "../../resolve/rule-probe";
import { toCallback, type Spec } from "../../text/specifier";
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
    return site.rest || site.kind === "url" ? undefined : runRules(fileSystem, spec.value, file);
  };
}
