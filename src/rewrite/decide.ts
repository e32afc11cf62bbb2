import { SITE_KINDS, type Loader, type Site } from "../core/sites";
import { complete } from "../resolve/complete/complete";
import type { Completion, Decision } from "../resolve/complete/completion";
import type { FileSystem } from "../fs/file-system";
import { needsJsonAttribute } from "./json-attribute";

/** How a host sets up the decision. The steps run in this order, and one that is absent is skipped. */
export interface Steps {
  fileSystem: FileSystem;
  /** A function of the user's, in place of `decideSpecifier`. It also sees the sites that have an ignore comment. */
  transformer?: (site: Site, importer: string) => Decision | undefined;
  /** The user's own aliases. `null` leaves the site alone. */
  alias?: (specifier: string, importer: string) => string | null | undefined;
  rules?: (specifier: string, importer: string) => string | undefined;
  /** What the resolver is to make of the result. */
  completion?: Completion | ((site: Site, importer: string) => Completion);
  /** Lets the host change the resolver's answer. */
  adjust?: (decision: Decision, site: Site, importer: string) => Decision;
  /** Add `with { type: "json" }` where Node needs it. */
  importAttributes?: boolean;
}

/** The one decision for a site, in every host. `loader` is for a host that turns `import` into `require`. */
export function decide(steps: Steps, site: Site, importer: string, loader: Loader = SITE_KINDS[site.kind]): Decision {
  const decision = steps.transformer?.(site, importer) ?? decideSpecifier(steps, site, importer, loader);
  const mayNeedAttribute = steps.importAttributes && loader === "import" && !site.ignored && !decision.isLeftAlone;
  return mayNeedAttribute && needsJsonAttribute(steps.fileSystem, site, decision.value ?? site.value, importer)
    ? { ...decision, jsonAttribute: true }
    : decision;
}

/** The built-in steps that give the specifier's text: ignore comment, alias, rules, resolver. */
export function decideSpecifier(steps: Steps, written: Site, importer: string, loader: Loader): Decision {
  if (written.ignored) return { isLeftAlone: true };
  let site = written;
  // Aliases and rules are written for module specifiers, and would damage a URL such as `./logo.svg` or `.`.
  if (!written.rest && written.kind !== "url") {
    const aliased = steps.alias?.(written.value, importer);
    if (aliased === null) return { isLeftAlone: true };
    const value = steps.rules?.(aliased ?? written.value, importer) ?? aliased;
    if (value !== undefined) site = { ...written, value };
  }
  const completion = typeof steps.completion === "function" ? steps.completion(site, importer) : steps.completion;
  let decision = completion ? complete(completion, site, importer, loader) : {};
  if (steps.adjust) decision = steps.adjust(decision, site, importer);
  return site === written ? decision : { ...decision, value: decision.value ?? site.value, chosen: site.value };
}
