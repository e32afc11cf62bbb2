import { firstIndexWhere } from "./bisect";

/** Both counted from 1. */
export interface Position {
  line: number;
  column: number;
}

/** The offset at which each line starts, with JavaScript's line terminators. */
export function lineStarts(text: string): number[] {
  const starts = [0];
  for (const match of text.matchAll(/\r\n?|[\n\u2028\u2029]/g)) starts.push(match.index + match[0].length);
  return starts;
}

/** Returns a function from offset to position. The text is indexed at the first call. */
export function createLocator(text: string): (offset: number) => Position {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= lineStarts(text);
    const line = firstIndexWhere(starts, (start) => start > offset);
    return { line, column: offset - starts[line - 1]! + 1 };
  };
}

/** The line end that the text uses, for lines that are added to it. */
export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}
