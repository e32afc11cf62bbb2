import type * as Remapping from "@jridgewell/remapping";
import type * as TraceMapping from "@jridgewell/trace-mapping";
import type * as MagicString from "magic-string";
import { lazyRequire } from "../core/lazy";
import { isRecord } from "../core/validate";
import { sortEdits, type Edit } from "./splice";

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
