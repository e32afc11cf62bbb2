// The settings that tell ESLint which syntax to parse.
import path from "node:path";
import { eslint } from "./known/eslint";
import type { Syntax } from "./tool";

export const LINTER = { tool: eslint, code: "todo-eslint" };

/** A comment that sets up a linter for the whole file. */
export const LINT_DIRECTIVE = /^\s*(?:eslint[ -]|global |jshint)(?!disable-next)/i;

const YEARS: Partial<Record<Syntax, number>> = {
  "import-meta": 2020,
  "export-star-as": 2020,
  "string-names": 2022,
  "top-level-await": 2022,
  "import-attributes": 2025,
};

const isFlat = (config: string): boolean => path.basename(config).startsWith("eslint.config");

/** The linter reads one config in a folder: a flat one, or else the first, with package.json last. */
export function lintConfigAmong(configs: readonly string[]): string | undefined {
  return configs.find(isFlat) ?? configs[0];
}

export function isForAllFiles(keys: readonly (string | number)[]): boolean {
  return !keys.includes("overrides");
}

/** What a config has to set before the linter parses this syntax. `valuesOf` gives all that it sets a key to. */
export function missingLintSettings(
  config: string,
  valuesOf: (key: string) => string[],
  syntax: readonly Syntax[],
): string[] {
  const year = Math.max(2015, ...syntax.map((feature) => YEARS[feature] ?? 0));
  const types = valuesOf("sourceType");
  const isModule = types.every((type) => type === "module") && (isFlat(config) || types.length > 0);
  const [edition = isFlat(config) ? "latest" : "5"] = valuesOf("ecmaVersion");
  const isRecent = edition === "latest" || Number(edition) + (Number(edition) < 2000 ? 2009 : 0) >= year;
  // A shared config may set a later year, which the code may need.
  return [isModule ? [] : '`sourceType: "module"`', isRecent ? [] : `\`ecmaVersion: ${year}\` or later`].flat();
}

/** Plugins whose rules for the order, place and spelling of imports mostly pass over `require`. */
export const IMPORT_RULES = ["import", "import-x", "perfectionist", "simple-import-sort"].map(
  (name) => `eslint-plugin-${name}`,
);

/** Tools that check the layout of code, which changes with the length of a line. */
export const FORMATTERS: readonly string[] = ["Prettier", "Biome", "XO"];
