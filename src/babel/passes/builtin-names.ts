import { isBuiltin } from "node:module";
import { builtinNames } from "../../node/builtins";
import type { Decision } from "../../resolve/complete/completion";
import type { Resolver } from "../../resolve/find/resolver";
import { describeHidden } from "../../resolve/complete/suggest";
import type { AstSite } from "../../scan/ast/find-sites";
import { takenName } from "../../ast/walk";

/** Where a file of the project has a built-in's name, the imported names tell which of the two is meant. */
export function checkBuiltinName(resolver: Resolver, site: AstSite, importer: string, decision: Decision): Decision {
  const { node } = site.owner;
  if (decision.value !== undefined || site.value.startsWith(".") || !isBuiltin(site.value)) return decision;
  if (node.type !== "ImportDeclaration" && node.type !== "ExportNamedDeclaration") return decision;
  const names = node.specifiers.flatMap((item) => takenName(item) ?? []).filter((name) => name !== "default");
  const resolution = resolver.resolve(site.value, importer, "import");
  if (names.length === 0 || resolution.kind !== "external" || !resolution.projectFile) return decision;
  const exported = builtinNames(site.value);
  if (!exported) return decision;
  const isBuiltinMeant = names.some((name) => exported.includes(name));
  return {
    ...decision,
    problem: isBuiltinMeant ? undefined : describeHidden(site.value, resolution.projectFile, importer),
  };
}
