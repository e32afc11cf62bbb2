import type * as Jsonc from "jsonc-parser";
import type * as Yaml from "yaml";
import { lazyRequire } from "../core/lazy";
import { jsonc } from "../fs/json";

const yaml = lazyRequire<typeof Yaml>("yaml");

/** A string as it stands in a file. */
export interface Literal {
  value: string;
  /** The text between its quotes, and the offset of that. */
  raw: string;
  start: number;
  /** Text as it must be written between these quotes. */
  escape(value: string): string;
}

/** One string or number in a config file, of whichever language. */
export interface Setting {
  /** The keys and indexes that lead to it. For a key, those that lead to its object. */
  keys: readonly (string | number)[];
  value: string;
  isKey?: boolean;
  /** Absent for a number, and where code computes the value. */
  literal?: Literal;
}

export function escapeJson(value: string): string {
  return JSON.stringify(value).slice(1, -1);
}

/** Nothing if the text is not JSON. Comments are allowed. */
export function readJsonSettings(text: string): Setting[] | undefined {
  const settings: Setting[] = [];
  let isValid = true;
  const add = (isKey: boolean) => {
    return (value: unknown, offset: number, length: number, _: number, __: number, keysOf: () => Jsonc.JSONPath) => {
      if (typeof value === "number") settings.push({ keys: keysOf(), value: String(value) });
      if (typeof value !== "string") return;
      const literal = {
        value,
        raw: text.slice(offset + 1, offset + length - 1),
        start: offset + 1,
        escape: escapeJson,
      };
      settings.push({ keys: keysOf(), value, isKey, literal });
    };
  };
  const visitor = { onLiteralValue: add(false), onObjectProperty: add(true), onError: () => void (isValid = false) };
  return unlessTooDeep(() => {
    jsonc().visit(text, visitor, { allowTrailingComma: true, allowEmptyContent: true });
    return isValid ? settings : undefined;
  });
}

/** Nothing if the text is not YAML. Strings of several lines are left out. */
export function readYamlSettings(text: string): Setting[] | undefined {
  const { parseAllDocuments, isMap, isScalar, isSeq } = yaml();
  const settings: Setting[] = [];
  function parse(source: string): Yaml.Document[] | undefined {
    // The test for repeated keys takes quadratic time.
    const documents = parseAllDocuments(source, { logLevel: "silent", uniqueKeys: false });
    return documents.some(({ errors }) => errors.length > 0) ? undefined : documents;
  }
  function visit(node: unknown, keys: Setting["keys"], isKey = false): void {
    if (isSeq(node)) node.items.forEach((item, index) => visit(item, [...keys, index]));
    for (const { key, value } of isMap(node) ? node.items : []) {
      visit(key, keys, true);
      visit(value, [...keys, isScalar(key) ? String(key.value) : ""]);
    }
    if (isScalar(node) && typeof node.value === "number" && !isKey) settings.push({ keys, value: String(node.value) });
    if (!isScalar(node) || typeof node.value !== "string" || !node.range) return;
    const escape = YAML_ESCAPES[node.type ?? ""];
    const quotes = node.type === "PLAIN" ? 0 : 1;
    const [value, start] = [node.value, node.range[0] + quotes];
    const raw = text.slice(start, node.range[1] - quotes);
    if (escape && !raw.includes("\n")) settings.push({ keys, value, isKey, literal: { value, raw, start, escape } });
  }
  return unlessTooDeep(() => {
    // Other parsers let a bracket close at any indent. With a space for the line break, the offsets stay.
    const documents = parse(text) ?? parse(text.replace(/\r?\n(?= *[}\]])/g, (end) => " ".repeat(end.length)));
    if (!documents) return undefined;
    for (const { contents } of documents) visit(contents, []);
    return settings;
  });
}

const YAML_ESCAPES: Readonly<Record<string, Literal["escape"]>> = {
  QUOTE_DOUBLE: escapeJson,
  QUOTE_SINGLE: (value) => value.replaceAll("'", "''"),
  PLAIN: (value) =>
    /^[\w./$<][^,[\]{}#:]*$/.test(value) && yaml().parse(value) === value ? value : JSON.stringify(value),
};

function unlessTooDeep<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
