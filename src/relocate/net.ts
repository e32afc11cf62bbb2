import path from "node:path";
import { isCode, withExtension } from "../core/extensions";
import { foldersAbove, isInside, nameOf, rebase } from "../core/paths";
import type { Decision, Importer, MoveContext } from "./context";
import { createNameSearch, isOddPart, type NameSearch } from "./mentions";
import { looseReference } from "./plugins";
import { createStaleTest } from "./stale-paths";

/** The search of any text for old paths. It catches what no reader knows of. */
export interface Net {
  /** Whether the file has moved, or has the name of something that has, or of the folder that held it. */
  mayMatter(text: string, file: Importer): boolean;
  /** A warning for each old path that lies outside the references which were understood. */
  catchIn(text: string, file: Importer, decisions: readonly Decision[]): Decision[];
}

/** They tell of the past, or a tool writes them. */
const RECORD =
  /^(?:(?:change-?log|changes|history|release[-_]?notes|news)(?:[.-].*)?\.(?:mdx?|txt|rst|adoc)|changelog|changes|history|.*[.-]lock(?:\.(?:json|ya?ml))?|npm-shrinkwrap\.json|.*\.(?:lockb|map|tsbuildinfo|log)|\.pnp\..*)$/i;
const BINARY =
  /\.(?:png|jpe?g|gif|webp|avif|ico|bmp|tiff?|psd|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|mov|pdf|zip|t?gz|br|7z|jar|wasm|node|exe|dll|so|dylib|bin|sqlite3?|db)$/i;

/** By its name, whether a file is worth reading. */
export function isSearchable(file: string): boolean {
  if (isCode(file) && !nameOf(file).startsWith(".pnp.")) return !file.includes(`${path.sep}.yarn${path.sep}`);
  return !RECORD.test(nameOf(file)) && !BINARY.test(file) && !/[\\/]\.(?:changeset|yarn)[\\/]/.test(file);
}

export function isText(content: string): boolean {
  return !content.slice(0, 8000).includes("\0");
}

export function createNet(context: MoveContext): Net {
  const { entries, placeAt, after } = context.relocation;
  const folders = [...foldersAbove(entries.keys())].filter((folder) => isInside(context.root, folder));
  // A path to what goes with its folder has that folder's name in it, or is still right.
  const changed = [...entries.keys(), ...folders].filter((entry) => {
    const [place, parent] = [placeAt(entry), path.dirname(entry)];
    return place === entry ? !after.list(entry) : place !== rebase(entry, parent, placeAt(parent));
  });
  const names = changed.map((entry) => (entries.has(entry) ? withExtension(nameOf(entry), "") : nameOf(entry)));
  const oddParts = new Set(
    [...entries.keys(), ...folders]
      .flatMap((entry) => [nameOf(entry), withExtension(nameOf(entry), "")])
      .filter(isOddPart),
  );
  const search = createNameSearch(new Set(names), oddParts);
  const parents = changed.map((entry) => path.dirname(entry)).filter((folder) => folder !== context.root);
  let wide: NameSearch | undefined;
  let isStale: ReturnType<typeof createStaleTest> | undefined;

  return {
    mayMatter: (text, file) =>
      file.before !== file.after ||
      (wide ??= createNameSearch(new Set([...names, ...parents.map(nameOf)]), [])).occursIn(text),
    catchIn(text, file, decisions) {
      const understood = decisions.flatMap(([reference, { unread, problem }]) => (unread && !problem ? [] : reference));
      const hasLeftFolder = path.dirname(file.before) !== path.dirname(file.after);
      return search.mentionsIn(text, understood, hasLeftFolder).flatMap((mention): Decision[] => {
        const problem = (isStale ??= createStaleTest(context))(mention, file, text);
        if (!problem || isExempt(text, mention.start)) return [];
        return [
          [{ ...looseReference(text.slice(mention.start, mention.end), mention.start), kind: "name" }, { problem }],
        ];
      });
    },
  };
}

/** In any language, an ignore comment counts on the mention's line and on the one before. */
function isExempt(text: string, offset: number): boolean {
  const [lead, rest] = [text.slice(Math.max(0, offset - 1000), offset), text.slice(offset, offset + 1000)];
  const [previous = "", own = ""] = ["", ...lead.split("\n")].slice(-2);
  return /^\W*respecify-ignore/.test(previous) || (own + rest.split("\n")[0]).includes("respecify-ignore");
}
