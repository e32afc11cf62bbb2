// Most modules name no other after their first lines. The rest then needs no tokens, only a look for damage.

const re = String.raw;
const NAMES = re`\{[\w$\s,]*\}`;
const DECLARER = "async|function|class|const|let|var|default|declare|interface|enum|abstract";
/** What follows an `export` that names no module. */
const OWN_EXPORT = re` (?:(?:${DECLARER}) (?!from\b)[\w$"'({[]|type (?!from\b)[\w$]|${NAMES};)`;
/** No statement can start there: this is an example in a comment, or a part of a message. */
const IN_PROSE = re`(?:\* |\x60)import(?= [\w{])`;
/** The word boundary comes last, since a pattern that starts with letters is searched for more quickly. */
const SITE_WORD = new RegExp(
  re`(?:import|export|require|module)\b(?<!export(?=${OWN_EXPORT}))(?<=\b\w{6,7})(?<!${IN_PROSE})`,
  "g",
);
/** An escape can spell a keyword. */
const ESCAPED_LETTER = /\\u(?:00[2-7]|\{)/;

const quoted = (quote: string, not = ""): string =>
  re`${quote}[^${quote}\\${not}]*(?:\\[^][^${quote}\\${not}]*)*${quote}`;
const COMMENT = re`\/\/.*(?!.)|\/\*[^*]*\*+(?:[^*/][^*]*\*+)*\/`;
const STRING = [quoted('"', "\n\r"), quoted("'", "\n\r")].join("|");
const PLAIN = re`[^"'\x60/()[\]{}]`;
const AFTER_OPERATOR = re`[(,:=[] ?\/`;
const SLASH = re`\/(?!\*)(?:(?<!${AFTER_OPERATOR})|(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/)`;
const runOf = (part: string): string => re`${PLAIN}*(?:(?:${part})${PLAIN}*)*`;
const SIMPLE = runOf(STRING);
const TOKEN = re`${COMMENT}|${STRING}|${quoted("\\x60")}|${SLASH}`;
/** Runs to the next bracket that holds more than names and strings, and takes all as it is most likely meant. */
const FILLER = new RegExp(runOf(re`\(${SIMPLE}\)|\{${SIMPLE}\}|\[${SIMPLE}\]|${TOKEN}`), "y");

/** A pattern keeps a record of each repeat, so a longer text could overflow the stack. */
const LONGEST = 200_000;

/** The end of the next word that could start a site, however the text is read; nothing if there is none. */
export function findSiteWord(text: string, from: number): number | undefined {
  SITE_WORD.lastIndex = from;
  return SITE_WORD.test(text) ? SITE_WORD.lastIndex : undefined;
}

/** Whether the text from an offset on has its brackets, strings and comments closed, and hides no keyword. */
export function isIntact(text: string, from: number): boolean {
  if (text.length - from > LONGEST || (text.includes("\\u", from) && ESCAPED_LETTER.test(text))) return false;
  const awaited: string[] = [];
  for (FILLER.lastIndex = from; FILLER.test(text) && FILLER.lastIndex < text.length; FILLER.lastIndex++) {
    const character = text[FILLER.lastIndex];
    if (character === "(") awaited.push(")");
    else if (character === "{") awaited.push("}");
    else if (character === "[") awaited.push("]");
    else if (character !== awaited.pop()) return false;
  }
  return awaited.length === 0;
}
