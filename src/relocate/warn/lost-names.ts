// A framework calls a file by a name that it takes from its path: a route by its URL, a component by its tag.
import type { Diagnostic } from "../../core/diagnostics";
import { isCode } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInside, posixRelative } from "../../core/paths";
import { createLocator } from "../../core/positions";
import { count, escapeRegExp } from "../../core/words";
import { isComponent } from "../../formats/components";
import { isHtml } from "../../formats/html";
import { isMarkdown } from "../../formats/markdown";
import type { MoveContext } from "../context";
import type { Edits } from "../edit/project-editor";
import type { ToolPlace } from "../layout/tool-places";

export interface LostName {
  place: ToolPlace;
  /** The old path of the file that it meant. */
  from: string;
  now?: string;
  /** One change to the tool's set-up would bring back all such names of its place, so one warning does for them. */
  isCollective?: boolean;
}

/** A name starts a string or a link, or is a tag, or stands in an import from a generated module, as `#components` is. */
const START = String.raw`(?:(?<=["'\x60(=])|(?=<)|(?<=[{,]\s{0,20})(?=[\w\s,]{1,500}\}\s*from\s*["']#\w+["']))`;

/** At the first use of each name in each file of its package. */
export function warnOfLostNames(context: MoveContext, names: Map<string, LostName>, edits: Edits): Diagnostic[] {
  if (names.size === 0) return [];
  const { relocation, files, root } = context;
  // A URL with a parameter ends in a slash. Any other name must end there.
  const sources = [...names.keys()]
    .sort((a, b) => b.length - a.length)
    .map((name) => escapeRegExp(name) + (name.endsWith("/") ? "(?![\"'`])" : "(?![\\w.-]|/[\\w$])"));
  const pattern = new RegExp(`${START}(?:${sources.join("|")})`, "g");
  const collected = new Map<ToolPlace, Diagnostic[]>();
  const single = [...files].flatMap((file) => {
    if (!isCode(file) && !isComponent(file) && !isMarkdown(file) && !isHtml(file)) return [];
    const text = edits.get(file)?.after.toString() ?? relocation.before.readText(file) ?? "";
    const seen = new Set<string>();
    return [...text.matchAll(pattern)].flatMap(({ 0: name, index }): Diagnostic | [] => {
      const { place, from, now, isCollective } = names.get(name)!;
      if (seen.has(name) || !isInside(place.root, file)) return [];
      seen.add(name);
      if (isImported(name, text)) return [];
      const warning: Diagnostic = {
        code: "expected-path",
        severity: "warning",
        file: relocation.fileAt(file),
        ...createLocator(text)(index),
        message: `To ${place.tool.name}, ${show(name)} meant ${posixRelative(root, from)}, which has moved.`,
        suggestion: now ? `Change it to ${show(now)}.` : "Change or remove it.",
      };
      if (isCollective) cached(collected, place, () => []).push(warning);
      return isCollective ? [] : warning;
    });
  });
  const summaries = [...collected].map(([{ tool, what }, [first, ...others]]): Diagnostic => {
    if (others.length === 0) return first!;
    const message = `${first!.message} The same goes for ${count(others.length, "other use")} of its ${what}.`;
    return { ...first!, message, suggestion: `Check that ${tool.name} still finds them by these names.` };
  });
  return single.concat(summaries);
}

/** A component that the file imports itself keeps its name there. */
function isImported(name: string, text: string): boolean {
  const local = /^<?(\w+)$/.exec(name)?.[1];
  return !!local && new RegExp(String.raw`\bimport\b[^;"']*\b${local}\b[^;"']*["'](?!#\w+["'])`).test(text);
}

function show(name: string): string {
  return name.startsWith("<") ? `${name}>` : JSON.stringify(name);
}
