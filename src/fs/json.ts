import type * as Jsonc from "jsonc-parser";
import { RespecifyError } from "../core/error";
import { lazyRequire } from "../core/lazy";
import { createLocator } from "../core/positions";
import { isRecord } from "../core/validate";
import type { FileSystem } from "./file-system";

export const jsonc = lazyRequire<typeof Jsonc>("jsonc-parser");

/** Kept across resolvers, and checked against the text, since a host makes a resolver for each file. */
const parsed = new Map<string, { text: string; value: Record<string, unknown> }>();

/** The object in a JSON file, where comments and trailing commas are allowed; nothing if there is no file. */
export function readJson(fileSystem: FileSystem, file: string): Record<string, unknown> | undefined {
  const text = fileSystem.readText(file);
  if (text === undefined) return undefined;
  const known = parsed.get(file);
  if (known?.text === text) return known.value;
  const content = parseJson(text, file);
  const value = isRecord(content) ? content : {};
  parsed.set(file, { text, value });
  return value;
}

const MAX_DEPTH = 200;

/** Refuses what is nested so deep that a reader would overflow the stack. */
export function parseJson(text: string, file: string): unknown {
  const fits = (value: unknown, room: number): boolean =>
    typeof value !== "object" || (room > 0 && Object.values(value ?? {}).every((inner) => fits(inner, room - 1)));
  try {
    const value = parseLeniently(text, file);
    if (fits(value, MAX_DEPTH)) return value;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  const message = `The JSON is nested more than ${MAX_DEPTH} levels deep.`;
  throw new RespecifyError({ code: "invalid-json", file, message, suggestion: "Mend the file." });
}

function parseLeniently(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseWithComments(text, file);
  }
}

function parseWithComments(text: string, file: string): unknown {
  const errors: Jsonc.ParseError[] = [];
  const value: unknown = jsonc().parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return value;
  const cause = jsonc()
    .printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new RespecifyError({
    code: "invalid-json",
    file,
    ...createLocator(text)(first.offset),
    message: `This is not valid JSON: ${cause}.`,
    suggestion: "Mend the file.",
  });
}

/** Every string in a JSON value, however deep. */
export function stringsIn(value: unknown): string[] {
  return typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(stringsIn);
}
