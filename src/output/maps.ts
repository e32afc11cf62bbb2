import path from "node:path";
import { childOf, nameOf, parentOf, posixRelative, resolveFrom } from "../core/paths";
import { decodeUrlPath, isUrl, splitSuffix } from "../core/specifiers";
import { kindOf } from "../fs/file-system";
import { findMapComment, readInlineMap } from "../edit/map-comment";
import type { SourceFile } from "../core/source-file";
import { shiftMappings } from "../edit/shift-mappings";
import { composeMaps, parseMap, printMap, type SourceMap } from "../edit/source-map";
import { applyEdits, type Edit } from "../edit/splice";
import type { BabelPass } from "./babel-pass";
import { resultOf, type FileResult } from "./file-result";
import type { OutputTree } from "./tree";

/** One file's changes, before its source map is brought along. */
export interface FileEdits {
  source: SourceFile;
  destination: string;
  edits: Edit[];
  babel?: { pass: BabelPass; sourceMaps: unknown };
}

/** A map that was found, and how to store its new form. */
interface FoundMap {
  json: string;
  /** The folder that its paths start from, before and after. */
  folders: [before: string, after: string];
  /** Returns the comment's new URL. */
  store(json: string): { url: string; output?: FileResult };
}

/** Returns a function that gives a file's outputs: the file with its edits applied, and its map if that is a file. */
export function createFinisher(
  tree: OutputTree,
  keepsMaps: boolean,
  mayWrite: (file: string) => boolean,
): (changes: FileEdits) => FileResult[] {
  const claimed = new Set<string>();

  function findMap({ source: { file }, destination }: FileEdits, url: string | undefined): FoundMap | undefined {
    const inline = url === undefined ? undefined : readInlineMap(url);
    const [folder, newFolder] = [parentOf(file), parentOf(destination)];
    if (inline)
      return {
        json: inline.json,
        folders: [folder, newFolder],
        store: (json) => ({ url: json === inline.json ? url! : inline.toUrl(json) }),
      };

    // A map that is served from elsewhere, or that no comment names, still lies beside its file.
    const named =
      url === undefined || isUrl(url) || url.startsWith("/")
        ? []
        : [url, decodeUrlPath(splitSuffix(url)[0])].map((name) => resolveFrom(folder, name));
    const mapFile = [...named, `${file}.map`].find((candidate) => kindOf(tree.fileSystem, candidate) === "file");
    if (mapFile === undefined || claimed.has(mapFile)) return undefined;
    if (!mayWrite(mapFile)) return warn(file, "Its source map lies outside the project, and was left as it is.");
    claimed.add(mapFile);

    const [oldName, newName] = [`${nameOf(file)}.map`, `${nameOf(destination)}.map`];
    const name = nameOf(mapFile) === oldName ? newName : nameOf(mapFile);
    const mapFolder = parentOf(mapFile);
    const target = childOf(
      folder === newFolder ? mapFolder : path.resolve(newFolder, path.relative(folder, mapFolder)),
      name,
    );
    const mapSource = tree.read(mapFile);
    return {
      json: mapSource.text,
      folders: [mapFolder, parentOf(target)],
      store: (json) => ({
        url: renameInUrl(url ?? "", oldName, newName),
        output: resultOf(mapSource, target, json),
      }),
    };
  }

  function warn(file: string, message: string): undefined {
    tree.diagnostics.push({
      code: "source-map",
      severity: "warning",
      file,
      message,
      suggestion: "Build it again, or pass --no-source-map.",
    });
  }

  return (changes) => {
    const { source, destination, edits, babel } = changes;
    const edited = applyEdits(source.text, edits);
    const comment = findMapComment(edited);
    const found = keepsMaps ? findMap(changes, comment?.url) : undefined;
    const before =
      found &&
      (parseMap(found.json) ?? warn(source.file, "Its source map is not valid, so its content was left as it is."));
    const printed = babel?.pass(comment ? edited.slice(0, comment.commentStart) : edited, source.file);

    let json = found?.json;
    if (found && before) {
      let map = { ...before, ...rebase(before, ...found.folders) };
      if (edits.length > 0) map.mappings = shiftMappings(map.mappings, source.text, edits);
      if (printed) map = composeMaps(printed.map, map);
      if (map.file && nameOf(destination) !== nameOf(source.file))
        map.file = map.file.replace(/[^\\/]*$/, () => nameOf(destination));
      json = printMap(found.json, before, map);
    }
    const stored = found?.store(json!);
    const created = printed && !found && keepsMaps ? createMap(changes, printed.map, edited) : undefined;
    const url = created?.url ?? stored?.url ?? comment?.url;

    let text = printed?.code ?? edited;
    if (printed && url) text += `\n//# sourceMappingURL=${url}`;
    else if (comment && url && url !== comment.url)
      text = edited.slice(0, comment.start) + url + edited.slice(comment.end);
    const mapOutput = (created ?? stored)?.output;
    return [resultOf(source, destination, text), ...(mapOutput ? [mapOutput] : [])];
  };
}

/** Only the end of the name changes, so its escapes and the query stay as they are written. */
function renameInUrl(url: string, oldName: string, newName: string): string {
  const [address, query] = url.endsWith(oldName) ? [url, ""] : splitSuffix(url);
  if (!address.endsWith(oldName) && !decodeUrlPath(address).endsWith(oldName)) return url;
  let same = 0;
  while (same < oldName.length && oldName[same] === newName[same]) same++;
  const oldEnd = oldName.slice(same);
  return address.endsWith(oldEnd)
    ? address.slice(0, address.length - oldEnd.length) + newName.slice(same) + query
    : address.replace(/[^/]*$/, () => encodeURIComponent(newName)) + query;
}

/** For a Babel pass that asks for a map where there was none. It holds the code from before the pass. */
function createMap(
  { source, destination, babel }: FileEdits,
  printed: SourceMap,
  code: string,
): { url: string; output?: FileResult } | undefined {
  if (!babel?.sourceMaps) return undefined;
  const json = Buffer.from(JSON.stringify({ ...printed, file: nameOf(destination), sourcesContent: [code] }));
  if (babel.sourceMaps !== true)
    return { url: `data:application/json;charset=utf-8;base64,${json.toString("base64")}` };
  return {
    url: encodeURI(`${nameOf(destination)}.map`),
    output: { from: source.file, to: `${destination}.map`, after: json, isNew: true },
  };
}

/** The fields that must change for a map in another folder to name the same sources. */
function rebase({ sourceRoot, sources }: SourceMap, from: string, to: string): Partial<SourceMap> {
  if (from === to) return {};
  const move = (name: string): string =>
    !name || isUrl(name) || path.isAbsolute(name) ? name : posixRelative(to, path.resolve(from, name));
  return sourceRoot
    ? { sourceRoot: move(sourceRoot) + (sourceRoot.endsWith("/") && move(sourceRoot) !== sourceRoot ? "/" : "") }
    : { sources: sources.map(move) };
}
