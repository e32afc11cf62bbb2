import path from "node:path";
import { withExtension } from "../../core/extensions";
import { childOf, isInside, posixRelative } from "../../core/paths";
import { decodeUrlPath, encodeUrlPath, isUrl, splitSuffix } from "../../core/specifiers";
import { isMarkdown } from "../../formats/markdown";
import type { Reference } from "../../formats/references";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { spellAsPath } from "../../resolve/spell/respell";
import { baseAt, notFollowed, SCATTERED, UNREAD, type Importer, type MoveContext, type Revision } from "../context";
import { PUBLIC_FOLDERS } from "../../tools/table";

const PAGES = [".md", ".mdx", ".html"];
const INDEXES = ["index.html", "index.md", "index.mdx"];
const MODULES = [".js", ".ts", ".jsx", ".tsx", ".mjs"];

/** A URL from its file's folder or from the site's root. One that names nothing may be a route, and is left. */
export function followLink(context: MoveContext, reference: Reference, importer: Importer): Revision {
  const { relocation } = context;
  const [written, suffix] = splitSuffix(reference.value);
  if (written === "" || written.startsWith("#") || isUrl(written)) return UNREAD;
  const decoded = decodeUrlPath(written);
  const isRooted = written.startsWith("/");
  const endings = reference.kind === "link" ? PAGES : reference.kind === "module" ? MODULES : [];
  // A repository's viewer shows any folder.
  const takesFolder = (start: string): boolean => isMarkdown(importer.before) && (!isRooted || start === context.root);
  const find = (fileSystem: FileSystem, starts: readonly string[]): Linked | undefined =>
    starts.flatMap((start) => findLinked(fileSystem, start, decoded, endings, takesFolder(start)) ?? [])[0];

  const linked = find(
    relocation.before,
    isRooted ? context.siteRootsOf(importer.before) : [path.dirname(importer.before)],
  );
  if (!linked || written === "/") return UNREAD;
  const target = relocation.placeAt(linked.file);
  if (!kindOf(relocation.after, target)) return notFollowed(written, SCATTERED);

  const site = baseAt(relocation, linked.start, importer);
  // A server that has a public folder serves it at the root.
  const starts = isRooted
    ? [...PUBLIC_FOLDERS.map((name) => childOf(site, name)), site]
    : [path.dirname(importer.after)];
  const stays = find(relocation.after, starts)?.file === target;
  if (stays && (isRooted || importer.before === importer.after)) return {};
  const start = isRooted ? starts.find((folder) => isInside(folder, target)) : starts[0];
  if (start === undefined)
    return notFollowed(
      written,
      `names a file that has left ${posixRelative(context.root, site)}, where the URL starts`,
    );

  const isIndex = linked.form === "index" && INDEXES.includes(path.basename(target));
  const keepsForm = linked.form !== "exact" && path.extname(target) === path.extname(linked.file);
  const name = isIndex ? path.dirname(target) : keepsForm ? withExtension(target, linked.extension) : target;
  const slash = written.endsWith("/") && (isIndex || linked.form === "exact") ? "/" : "";
  const spelt = (isRooted ? `/${posixRelative(start, name)}` : spellAsPath(name, start, decoded, true)) + slash;
  if (spelt === decoded || (stays && spelt.length >= decoded.length)) return {};
  const escaped = decoded === written ? encodeUrlPath(spelt) : encodeURI(spelt).replace(/[#?]/g, encodeURIComponent);
  return { value: escaped.replace(/\/{2}$/, "/") + suffix };
}

interface Linked {
  start: string;
  file: string;
  form: "exact" | "short" | "index";
  /** As it is written in place of the file's own. */
  extension: string;
}

/** Sites that are made of Markdown link to `guide` or `guide.html` for `guide.md`. */
function findLinked(
  fileSystem: FileSystem,
  start: string,
  written: string,
  endings: readonly string[],
  takesFolder: boolean,
): Linked | undefined {
  const named = path.resolve(start, written.replace(/^\/+/, ""));
  const isFile = (file: string): boolean => kindOf(fileSystem, file) === "file";
  if (isFile(named)) return { start, file: named, form: "exact", extension: "" };
  const extension = endings.find((ending) => ending !== ".md" && named.endsWith(ending)) ?? "";
  const short = endings.map((ending) => named.slice(0, named.length - extension.length) + ending).find(isFile);
  if (short && !written.endsWith("/")) return { start, file: short, form: "short", extension };
  const index = endings === PAGES ? INDEXES.map((name) => childOf(named, name)).find(isFile) : undefined;
  if (index) return { start, file: index, form: "index", extension: "" };
  return takesFolder && fileSystem.list(named) ? { start, file: named, form: "exact", extension: "" } : undefined;
}
