// How a file is formatted, so that added code can look the same.
import type { Node } from "./ast";
import type { Tree } from "./scope";

export interface Style {
  quote: "'" | '"';
  semicolons: boolean;
  /** After the last item of a list that has a line for each. */
  trailingCommas: boolean;
  /** Inside the braces of `{ a }`. */
  bracketSpacing: boolean;
  /** In `function name ()`. */
  spaceAfterName: boolean;
  indent: string;
}

const USUAL: Style = {
  quote: '"',
  semicolons: true,
  trailingCommas: true,
  bracketSpacing: true,
  spaceAfterName: false,
  indent: "  ",
};

/** How many of a file's objects and arrays are looked at. */
const SAMPLES = 20;

/** Has no value for what the file does not show. `specifier` is the first one, if there is any. */
export function findStyle(text: string, tree: Tree, specifier: Node | undefined): Partial<Style> {
  const { body, directives } = tree.program;
  const string = [specifier, directives[0], tree.nodes("StringLiteral")[0]].find(
    (node) => node && text[node.start!] !== "`",
  );
  const simple = [...directives, ...body].find(({ type }) =>
    /^(?:Directive|ExpressionStatement|(?:Variable|Import)Declaration)$/.test(type),
  );
  const endOf = ({ start, end }: Node): string => text.slice(Math.max(start!, end! - 80), end!);
  const lists = tree.nodes("ObjectExpression", "ObjectPattern", "ArrayExpression").slice(0, SAMPLES);
  const tall = lists.filter((node) => /[^\s{[]\s*\n[ \t]*[}\]]$/.test(endOf(node)));
  const flat = lists.filter((node) => /[^\s{] ?\}$/.test(endOf(node)));
  const named = tree.nodes("FunctionDeclaration", "FunctionExpression").find(({ id }) => id);
  return {
    quote: string && (text[string.start!] === "'" ? "'" : '"'),
    // A semicolon that starts a line only guards what follows it.
    semicolons: simple && /\S[ \t]*;$/.test(endOf(simple)),
    trailingCommas: commonest(tall.map(({ extra }) => extra?.trailingComma !== undefined)),
    bracketSpacing: commonest(flat.map(({ start }) => text[start! + 1] === " ")),
    spaceAfterName: named && text[named.id!.end!] === " ",
    indent: /^(?:\t| {2,4})(?=[^\s*])/m.exec(text)?.[0],
  };
}

/** A file's own style, completed by the project's. */
export function styleWith(own: Partial<Style>, project: Style): Style {
  const style: Record<string, unknown> = { ...project };
  for (const [key, value] of Object.entries(own)) style[key] = value ?? style[key];
  return style as unknown as Style;
}

/** What most of the files do. */
export function commonStyle(styles: readonly Partial<Style>[]): Style {
  const keys = Object.keys(USUAL) as (keyof Style)[];
  const chosen = keys.map((key) => [key, commonest(styles.map((style) => style[key])) ?? USUAL[key]]);
  return Object.fromEntries(chosen) as Style;
}

function commonest<Value>(values: readonly (Value | undefined)[]): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
