import path from "node:path";
import { ancestors, posixRelative } from "../../core/paths";
import { isRelative } from "../../core/specifiers";
import type { Decision } from "../../resolve/complete/completion";
import type { AstSite } from "../../scan/ast/find-sites";
import type { Compilation } from "../compilation";

/**
 * The keys of `import.meta.glob` start at the project's root for an alias, and at the file for a relative glob. Where
 * the file spells such a key out, as in `pages["/src/pages/a.js"]`, the glob must start at that root too.
 */
export function keepGlobKeys({ state, importer }: Compilation, site: AstSite, decision: Decision): Decision {
  const [, negation, folder, glob] = /^(!?)([^*?{[(]*)\/(.*[*?{[(].*)$/s.exec(decision.value ?? "") ?? [];
  if (!site.isPattern || folder === undefined || !isRelative(folder)) return decision;
  const named = path.resolve(path.dirname(importer), folder);
  // A key may stand in a regular expression.
  const code = state.file.code.replaceAll("\\/", "/");
  const start = [...ancestors(path.dirname(named))]
    .map((root) => `/${posixRelative(root, named)}/`)
    .findLast((key) => ['"', "'", "`", "^", "(/"].some((before) => code.includes(before + key)));
  return start ? { value: negation + start + glob } : decision;
}
