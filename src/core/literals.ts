export type Quote = '"' | "'" | "`";

const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\u2028": "\\u2028",
  "\u2029": "\\u2029",
};

/** `value` as it must be written between these quotes. */
export function escapeLiteral(value: string, quote: Quote): string {
  if (/^[\w./@-]*$/.test(value)) return value;
  return value.replace(/[\\\n\r\u2028\u2029"'`]|\$\{/g, (found) => {
    const needsBackslash = found === "\\" || found === quote || (found === "${" && quote === "`");
    return ESCAPES[found] ?? (needsBackslash ? `\\${found}` : found);
  });
}

export function quoteLiteral(value: string, quote: Quote): string {
  return quote + escapeLiteral(value, quote) + quote;
}

/** Whether a name can follow a dot, or stand in an import list, without quotes. */
export function isIdentifierName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}
