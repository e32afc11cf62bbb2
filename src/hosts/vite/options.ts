import { aRuleList, type Rule, type RuleContext } from "../../rewrite/rules";
import { aBoolean, aFunction, aString, either, objectOf, oneOf, recordOf, validate } from "../../core/validate";
import type { RegexMap, SpecifierCallback, UpdateError } from "../../edit/update-specifiers";

const CODE_KEYS = [".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx"] as const;

/** For each value of `".d.ts"`, the extensions of the code that the new declarations go with. */
export const DECLARATION_TARGETS = {
  ".d.mts": [".mjs"],
  ".mjs": [".mjs"],
  ".d.cts": [".cjs"],
  ".cjs": [".cjs"],
  dual: [".mjs", ".cjs"],
} as const;

export type ExtMap = Partial<Record<(typeof CODE_KEYS)[number], ".js" | ".mjs" | ".cjs">> & {
  ".d.ts"?: keyof typeof DECLARATION_TARGETS;
};

/** By absolute file name. Where there is an error, `code` is the file as it was. */
export type BundleRecords = Record<string, { code: string; error: UpdateError | undefined }>;

export interface Options {
  /** Renames the emitted files, and updates relative specifiers and source maps. */
  extMap?: ExtMap;
  /** Exact specifier to specifier. */
  map?: Readonly<Record<string, string>>;
  /** The callback or regex map of `specifier.updateSrc`, for what `map` leaves. */
  handler?: SpecifierCallback | RegexMap;
  /** As in the Babel plugin, for what `map` and `handler` leave. */
  rules?: readonly Rule<RuleContext>[];
  /** When `map`, `handler` and `rules` run. Default: `"writeBundle"`. */
  hook?: "writeBundle" | "transform";
  /** Whether their results are written back, or a function that does the writing. Default: `true`. */
  writer?: boolean | ((records: BundleRecords) => unknown);
}

const OPTIONS = objectOf({
  extMap: objectOf({
    ...Object.fromEntries(CODE_KEYS.map((key) => [key, oneOf(".js", ".mjs", ".cjs")])),
    ".d.ts": oneOf(...Object.keys(DECLARATION_TARGETS)),
  }),
  map: recordOf(aString),
  handler: either(aFunction, recordOf(aString)),
  rules: aRuleList,
  hook: oneOf("writeBundle", "transform"),
  writer: either(aBoolean, aFunction),
});

export function validateOptions(options: Options): void {
  validate(options, OPTIONS);
}
