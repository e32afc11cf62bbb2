import { isIdentifierName, quoteLiteral } from "../../core/literals";
import type { Style } from "../analyse/style";

export type Printer = ReturnType<typeof createPrinter>;

/** Writes new pieces of code in a style. */
export function createPrinter(
  { quote, semicolons, trailingCommas, bracketSpacing, spaceAfterName, indent }: Style,
  eol: string,
) {
  const semi = semicolons ? ";" : "";
  const literal = (value: string): string => quoteLiteral(value, quote);
  return {
    eol,
    semi,
    indent,
    afterName: spaceAfterName ? " " : "",
    literal,
    /** A name as a key or in an import or export list. */
    name: (name: string): string => (isIdentifierName(name) ? name : literal(name)),
    /** `{ a, b }`, with a line for each item if it would be long. */
    list(items: readonly string[]): string {
      const [flat, space] = [items.join(", "), bracketSpacing && items.length > 0 ? " " : ""];
      if (flat.length <= 72) return `{${space}${flat}${space}}`;
      return `{${items.map((item) => eol + indent + item).join(",")}${trailingCommas ? "," : ""}${eol}}`;
    },
    /** A line for each statement. */
    statements: (lines: readonly string[]): string => lines.map((line) => line + semi + eol).join(""),
  };
}
