import type * as Remapping from "@jridgewell/remapping";
import type * as Codec from "@jridgewell/sourcemap-codec";
import type * as TraceMapping from "@jridgewell/trace-mapping";
import type * as MagicString from "magic-string";
import { lazyRequire } from "../core/lazy";
import { createLocator, lineStarts } from "../core/positions";
import { isRecord } from "../core/validate";
import { applyEdits, sortEdits, type Edit } from "./splice";

const codec = lazyRequire<typeof Codec>("@jridgewell/sourcemap-codec");
const remapping = lazyRequire<typeof Remapping.default>("@jridgewell/remapping");
const traceMapping = lazyRequire<typeof TraceMapping>("@jridgewell/trace-mapping");
const magicString = lazyRequire<typeof MagicString.default>("magic-string");

/** A source map of version 3. */
export interface SourceMap {
  version: number;
  file?: string;
  sourceRoot?: string;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

/** Nothing if the text is no source map. A map in sections is flattened. */
export function parseMap(json: string): SourceMap | undefined {
  try {
    const parsed: unknown = JSON.parse(json);
    if (!isRecord(parsed)) return undefined;
    const map = parsed.sections ? traceMapping().encodedMap(new (traceMapping().FlattenMap)(json)) : parsed;
    return typeof map.mappings === "string" && Array.isArray(map.sources) ? (map as SourceMap) : undefined;
  } catch {
    return undefined;
  }
}

/** The JSON of a map with some fields changed. Where it can, it leaves every other character as it is. */
export function printMap(json: string, before: SourceMap, after: SourceMap): string {
  let printed = json;
  for (const key of new Set([...Object.keys(before), ...Object.keys(after)]) as Set<keyof SourceMap>) {
    if (before[key] === after[key]) continue;
    const field = new RegExp(`("${key}"\\s*:\\s*)"[^"\\\\]*"`);
    if (typeof after[key] !== "string" || !field.test(printed) || /"sections"\s*:/.test(json))
      return JSON.stringify(after);
    printed = printed.replace(field, (_, name: string) => name + JSON.stringify(after[key]));
  }
  return printed;
}

/** The mappings of `text`, moved so that they fit the text after the edits. */
export function shiftMappings(mappings: string, text: string, unsorted: readonly Edit[]): string {
  const edits = sortEdits(unsorted);
  const starts = lineStarts(text);
  const locate = createLocator(applyEdits(text, edits));
  const shifted: Codec.SourceMapMappings = [];
  let passed = 0;
  let growth = 0;

  for (const [index, segments] of codec().decode(mappings).entries()) {
    const lineStart = starts[index] ?? text.length;
    const lineEnd = (starts[index + 1] ?? text.length + 1) - 1;
    for (const segment of segments) {
      const offset = Math.min(lineStart + segment[0], lineEnd);
      const overhang = lineStart + segment[0] - offset;
      for (let edit = edits[passed]; edit && edit.end <= offset; edit = edits[++passed])
        growth += edit.text.length - (edit.end - edit.start);
      // A position inside replaced text goes to its start.
      const { line, column } = locate(Math.min(offset, edits[passed]?.start ?? offset) + growth);
      while (shifted.length < line) shifted.push([]);
      segment[0] = column - 1 + overhang;
      shifted[line - 1]!.push(segment);
    }
    if (shifted.length <= index) shifted.push([]);
  }
  return codec().encode(shifted);
}

/** A map from the edited text back to `text`. */
export function mapOfEdits(text: string, edits: readonly Edit[], source: string): SourceMap {
  const edited = new (magicString())(text);
  for (const edit of sortEdits(edits)) {
    if (edit.start === edit.end) edited.appendLeft(edit.start, edit.text);
    else edited.update(edit.start, edit.end, edit.text);
  }
  return edited.generateMap({ source, includeContent: true, hires: "boundary" }) as SourceMap;
}

/** `later` maps to the code that `earlier` is for; the result maps to the sources of `earlier`. */
export function composeMaps(later: SourceMap, earlier: SourceMap): SourceMap {
  // With `sourceRoot` set aside, the sources come through as they are written.
  const maps = [later, { ...earlier, sourceRoot: undefined }] as Remapping.SourceMapInput[];
  const { mappings, names, sources, sourcesContent } = remapping()(maps, () => null) as unknown as SourceMap;
  return { ...earlier, mappings, names, sources, ...(earlier.sourcesContent && { sourcesContent }) };
}
