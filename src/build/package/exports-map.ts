// `exports` and `imports` for a dual package, from those that package.json has.
import { isCode, isDeclaration } from "../../core/extensions";
import { isRecord } from "../../core/validate";
import { stringsIn } from "../../fs/json";
import { targetUnder } from "../../project/entries";
import { subpathsOf } from "../../project/packages";
import type { Format } from "../formats";
import { isBundle, type Entries } from "./entries";

const FORMAT_OF_CONDITION: Readonly<Record<string, Format>> = {
  import: "esm",
  module: "esm",
  "module-sync": "esm",
  require: "cjs",
};

/** Whether every consumer has this condition. */
export function isStandard(condition: string): boolean {
  return /^(?:types|import|require|default)$/.test(condition);
}

/** Whether a condition only chooses a form of a module. Under any other, such as `browser`, it may be another module. */
export function meansSameModule(condition: string): boolean {
  return isStandard(condition) || condition in FORMAT_OF_CONDITION || /^(?:types@|(?:umd|script)$)/.test(condition);
}

export function mapValues(
  record: Record<string, unknown>,
  map: (value: unknown, key: string) => unknown,
): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}

/** Conditions for both formats of a module, or for one. */
export function conditionsFor(entries: Entries, stem: string, format?: Format): unknown {
  const [esm, cjs] = (["esm", "cjs"] as const).map((one) => {
    const [types, code] = (["types", "code"] as const).map((kind) => entries.pathOf(stem, format ?? one, kind));
    return types === undefined ? code : { types, ...(code && { default: code }) };
  });
  return JSON.stringify(esm) === JSON.stringify(cjs) ? esm : { import: esm, require: cjs };
}

/** `mainStem` is the module of the entry ".", for paths there that show no source. */
export function remapExports(
  entries: Entries,
  exports: unknown,
  mainStem: string | undefined,
): Record<string, unknown> {
  const remapped = Object.entries(subpathsOf(exports)).flatMap(([key, value]): [string, unknown][] => {
    const open = key.endsWith("*") && stringsIn(value).find((target) => target.endsWith("*") && entries.stemOf(target));
    const fallback = key === "." ? mainStem : undefined;
    if (!open) return [[key, remapTarget(entries, value, { fallback, formats: formatsOfTargets(value) })]];
    // With such a pattern, importers write the extension, and go on writing `.js`.
    const stem = entries.stemOf(open)!;
    const [esm, cjs] = (["esm", "cjs"] as const).map(
      (format) => entries.pathOf(stem, format, "code")?.replace(/\*[^*]*$/, "*") ?? open,
    );
    const own = isRecord(value) ? Object.entries(value).filter(([condition]) => !isStandard(condition)) : [];
    if (esm !== cjs) return [[key, { ...Object.fromEntries(own), import: esm, require: cjs }]];
    const named = Object.hasOwn(exports as object, `${key}.js`) ? [] : [`${key}.js`];
    return [
      ...named.map((name): [string, unknown] => [name, conditionsFor(entries, stem)]),
      [key, own.length > 0 ? { ...Object.fromEntries(own), default: esm } : esm],
    ];
  });
  return Object.fromEntries(remapped);
}

/** Where `import` and `require` get different files, another condition that names one of them means that format. */
function formatsOfTargets(value: unknown): Map<unknown, Format> {
  const [imported, required] = ["import", "require"].map((condition) => targetUnder(value, [condition]));
  return new Map(
    imported === required || !imported || !required
      ? []
      : [
          [imported, "esm"],
          [required, "cjs"],
        ],
  );
}

/** `typesVersions`, by which TypeScript's `node10` resolution, which reads no `exports`, finds the subpaths' types. */
export function typesOfSubpaths(exports: unknown): Record<string, string[]> {
  const pairs = Object.entries(subpathsOf(exports)).flatMap(([key, value]): [string, string[]][] => {
    const types = targetUnder(value, ["types", "require"]);
    if (key === "." || !types || !isDeclaration(types) || types === targetUnder(value, ["types", "import"])) return [];
    // A pattern may also match the path in `types`, which must then be tried as it is.
    return [[key.slice(2), key.includes("*") ? [types, key] : [types]]];
  });
  return Object.fromEntries(pairs);
}

/** The paths under the conditions that every consumer has, the code first. */
export function standardTargets(value: unknown): string[] {
  const within = (inner: unknown): string[] =>
    isRecord(inner)
      ? Object.entries(inner).flatMap(([key, next]) => (isStandard(key) ? within(next) : []))
      : stringsIn(inner ?? []);
  return within(value).sort((a, b) => Number(isDeclaration(a)) - Number(isDeclaration(b)));
}

/** What the conditions above a target say of it. */
interface TargetContext {
  format?: Format;
  /** The module of a path that shows none. */
  fallback?: string;
  /** Default: true. Under a condition of the user's own, a source stays a source. */
  takesSources?: boolean;
  formats?: ReadonlyMap<unknown, Format>;
}

export function remapTarget(entries: Entries, value: unknown, context: TargetContext): unknown {
  const { format, fallback, takesSources = true } = context;
  const stemOf = (target: string): string | undefined =>
    !target.startsWith("./") || !isCode(target)
      ? undefined
      : (entries.stemOf(target, takesSources, fallback) ?? (entries.exists(target) ? undefined : fallback));

  if (typeof value === "string") {
    const stem = stemOf(value);
    return stem === undefined ? value : conditionsFor(entries, stem, format);
  }
  if (Array.isArray(value)) return value.map((item) => remapTarget(entries, item, context));
  if (!isRecord(value)) return value;

  const keys = Object.keys(value);
  const standard = keys.filter((key) => isStandard(key));
  const code = standardTargets(value).filter((target) => !isDeclaration(target));
  const remapOne = (key: string): [string, unknown] => {
    const inner = value[key];
    if (typeof inner === "string" && isBundle(key, inner) && entries.exists(inner)) return [key, inner];
    const rest = key !== "default" ? undefined : "require" in value ? "esm" : "import" in value ? "cjs" : undefined;
    const own = format ?? FORMAT_OF_CONDITION[key] ?? rest;
    if (!key.startsWith("types") || typeof inner !== "string") {
      const isOneTarget = !isStandard(key) && targetUnder(inner, ["import"]) === targetUnder(inner, ["require"]);
      const innerContext = {
        ...context,
        format: own ?? (isOneTarget ? context.formats?.get(targetUnder(inner, [])) : undefined),
        fallback: meansSameModule(key) ? fallback : undefined,
        takesSources: takesSources && isStandard(key),
      };
      return [key, remapTarget(entries, inner, innerContext)];
    }
    const stem = stemOf(inner);
    return [key, (stem && entries.pathOf(stem, own ?? entries.own, "types")) ?? inner];
  };
  // Declarations that were written by hand, and that the build does not replace, keep their place.
  const keepsTypes =
    typeof value.types === "string" &&
    entries.exists(value.types) &&
    !entries.pathOf(stemOf(value.types) ?? "", entries.own, "types");
  const others = keys.filter((key) => (key === "types" ? keepsTypes || !code.some(stemOf) : true));

  // One module under the usual conditions alone, in an order that does not matter, gets the usual block.
  const [stem, ...more] = new Set(code.map(stemOf));
  const tail = others.slice(others.findIndex((key) => key !== "types" && isStandard(key)));
  const isPlain = standard.every(
    (key) => stringsIn(value[key] ?? "null").length === standardTargets(value[key]).length,
  );
  if (stem === undefined || more.length > 0 || !isPlain || !tail.every((key) => isStandard(key)))
    return Object.fromEntries(others.map(remapOne));
  const block = conditionsFor(entries, stem, format);
  const head = others.filter((key) => !tail.includes(key)).map(remapOne);
  if (head.length === 0) return block;
  const last = isRecord(block) && ("import" in block || !keepsTypes) ? block : { default: block };
  return { ...Object.fromEntries(head), ...last };
}
