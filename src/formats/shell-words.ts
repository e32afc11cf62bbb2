// Splits a command line as the shells of Unix and Windows both would.

/** Text, and for each of its offsets the one in the file, up to that of its end. */
export interface Located {
  text: string;
  offsets: readonly number[];
}

/** A part of a word: what stands between two quotes, or outside any. */
export interface WordPart extends Located {
  /** Its range in the file, with its quotes. */
  start: number;
  end: number;
  isQuoted: boolean;
}

export interface ShellCommand {
  words: WordPart[][];
  /** The files after `>` and `<`. */
  redirects: WordPart[][];
  /** What ends it: `&&`, `|`, a parenthesis, a line end. */
  operator: string;
}

const TOKEN = /(&&|\|\|?|[;&()\n])|"([^"]*)"|'([^']*)'|([^\s"'&|;()<>]+)/g;

export function splitCommands({ text: line, offsets }: Located): ShellCommand[] {
  const commands: ShellCommand[] = [];
  let [words, redirects]: [WordPart[][], WordPart[][]] = [[], []];
  let word: WordPart[] = [];
  for (const { 0: found, 1: operator, 2: double, 3: single, 4: plain, index } of `${line}\n`.matchAll(TOKEN)) {
    if (operator) {
      commands.push({ words, redirects, operator });
      [words, redirects] = [[], []];
      continue;
    }
    const [text, at] = [double ?? single ?? plain!, index + (plain ? 0 : 1)];
    const [start, end] = [offsets[index]!, offsets[index + found.length]!];
    const piece = { text, offsets: offsets.slice(at, at + text.length + 1), start, end, isQuoted: !plain };
    const isRedirect = /[<>]\s*$/.test(line.slice(Math.max(0, index - 8), index));
    if (word.at(-1)?.end === start) word.push(piece);
    else (isRedirect ? redirects : words).push((word = [piece]));
  }
  return commands;
}

export function textOf(word: readonly WordPart[]): string {
  return word.map(({ text }) => text).join("");
}

/** A word without its first characters, which must lie in its first piece. */
export function dropStart([first, ...others]: readonly WordPart[], length: number): WordPart[] {
  const offsets = first!.offsets.slice(length);
  const rest = { ...first!, text: first!.text.slice(length), offsets, start: length > 0 ? offsets[0]! : first!.start };
  return rest.text === "" ? others : [rest, ...others];
}

/** A path as an unquoted word. The glob that ends `old` stays outside the quotes, so that the shell expands it. */
export function quoteWord(written: string, old: string): string {
  const glob = /(?:^|\/)[^/]*[*?[{].*/.exec(old)?.[0].replace(/^\/?/, "/") ?? "";
  const end =
    `/${written}`.endsWith(glob) && !/\s/.test(glob) ? Math.max(0, written.length - glob.length) : written.length;
  // Double quotes work in the shells of Unix and of Windows.
  return /[\s&|;()<>'*?[\]{}^]/.test(written.slice(0, end))
    ? `"${written.slice(0, end)}"${written.slice(end)}`
    : written;
}

/** Characters that a shell acts on even between quotes, and that Unix and Windows escape in different ways. */
export function countSpecial(word: string): number {
  return word.match(/[$`"%\\\r\n]/g)?.length ?? 0;
}
