import path from "node:path";
import type { File } from "@babel/types";
import { cached } from "../../core/lazy";
import { posixRelative } from "../../core/paths";
import { splitSuffix } from "../../core/specifiers";
import type { Edit } from "../../edit/splice";
import { textOf } from "../../scan/ast/specifier-parts";
import { dottedName, walk, type Trail } from "../../ast/walk";

/** What Rollup and Rolldown tell of one file of their output. */
export interface BundleFile {
  type: "chunk" | "asset";
  fileName: string;
  /** It differs from `fileName` where that has a hash. */
  preliminaryFileName?: string;
  /** The files whose URLs it holds. Only Rollup says. */
  referencedFiles?: readonly string[];
  code?: string;
  source?: string | Uint8Array;
}

/**
 * The assets that a chunk names, and those that these name: workers and their parts. They keep their names, since they
 * have a format of their own and all outputs share them.
 */
export function findWorkerFiles(bundle: readonly BundleFile[]): BundleFile[] {
  const reached = new Set(bundle.filter(({ type }) => type === "chunk"));
  const assets = bundle.filter(({ type, fileName }) => type === "asset" && /\.[cm]?js$/.test(fileName));
  for (const { code, source } of assets.length > 0 ? reached : []) {
    const text = code ?? Buffer.from(source ?? "").toString();
    for (const asset of assets) if (text.includes(path.posix.basename(asset.fileName))) reached.add(asset);
  }
  return assets.filter((asset) => reached.has(asset));
}

/** Keeps the URLs of emitted chunks right in `holder`. `renames` gives each chunk's new extension. */
export function editAddresses(
  ast: File,
  text: string,
  holder: BundleFile,
  renames: ReadonlyMap<BundleFile, string>,
): Edit[] {
  const byName = new Map<string, BundleFile[]>();
  for (const chunk of renames.keys()) cached(byName, path.posix.basename(chunk.fileName), () => []).push(chunk);
  const edits: Edit[] = [];
  walk(ast.program, (trail) => {
    const { node } = trail;
    if (node.type !== "StringLiteral" && node.type !== "TemplateElement") return;
    const [address] = splitSuffix(textOf(node));
    const name = address.slice(address.lastIndexOf("/") + 1);
    const chunk = byName.get(name)?.find((candidate) => isAddressOf(candidate, holder, address, trail));
    const at = chunk ? text.slice(node.start!, node.end!).lastIndexOf(name) : -1;
    if (at === -1) return;
    const end = node.start! + at + name.length;
    edits.push({ start: end - path.posix.extname(name).length, end, text: renames.get(chunk!)! });
  });
  return edits;
}

/** A program may hold `"index.js"` for reasons of its own, so the text alone is not enough. */
function isAddressOf(chunk: BundleFile, holder: BundleFile, address: string, trail: Trail): boolean {
  const relative = posixRelative(path.dirname(holder.fileName), chunk.fileName);
  const isRelative = address.replace(/^\.?\//, "") === relative;
  const hasHash = (chunk.preliminaryFileName ?? chunk.fileName) !== chunk.fileName;
  if (hasHash || holder.referencedFiles?.includes(chunk.fileName))
    return isRelative || `/${address}`.endsWith(`/${chunk.fileName}`);
  const parent = (trail.node.type === "TemplateElement" ? trail.parent! : trail).parent!.node;
  if (parent.type === "BinaryExpression") return isRelative && dottedName(parent.left) === "__dirname";
  if (parent.type !== "NewExpression") return false;
  const [, base] = parent.arguments;
  const isFromHere = base !== undefined && dottedName(base) === "import.meta.url";
  return (isRelative && isFromHere) || address === `/${chunk.fileName}`;
}
