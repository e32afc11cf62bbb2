// Most built modules are some plain imports, and code with no word that could start a site. Patterns read those,
// because they run as machine code from the start, where a tokenizer takes most of a run to be compiled.
import type { Quote } from "../core/literals";
import type { SiteKind } from "../core/sites";
import type { TextSite } from "./text-site";

const re = String.raw;
const COMMENT = re`\/\/.*(?!.)|\/\*[^*]*\*+(?:[^*/][^*]*\*+)*\/`;
const NAME = re`(?!(?:require|type|typeof)\b)[\w$]+(?![\w$])`;
const NAMES = re`\{(?:[\s,]*${NAME})*[\s,]*\}`;
const SEVERAL = re`(?:${NAMES}|\*(?: as ${NAME})?)`;
const CLAUSE = re`import (?:(?:(?:${NAME}, )?${SEVERAL}|${NAME}) from )?|export ${SEVERAL} from `;
/** The semicolon shows that no attributes follow. */
const STATEMENT = new RegExp(re`(?:\s|${COMMENT})*(${CLAUSE})("[^"\\\n\r]*"|'[^'\\\n\r]*');`, "y");
const NAME_BUT_DEFAULT = /(?:\{|,(?![^{]*[{*]))\s*(?!default[\s,}])[\w$]/;
const DECLARER = "async|function|class|const|let|var|default|declare|interface|enum|abstract";
/** What follows an `export` that names no module. */
const OWN_EXPORT = re` (?:(?:${DECLARER}) (?!from\b)[\w$"'({[]|type (?!from\b)[\w$]|${NAMES};)`;
/** No statement can start there: this is an example in a comment, or a part of a message. */
const IN_PROSE = re`(?:\* |\x60)import(?= [\w{])`;
/** The word boundary comes last, since a pattern that starts with letters is searched for more quickly. */
const KEYWORD = new RegExp(
  re`(?:import|export|require|module)\b(?<!export(?=${OWN_EXPORT}))(?<=\b\w{6,7})(?<!${IN_PROSE})`,
  "g",
);
/** An escape can spell a keyword. */
const ESCAPED_LETTER = /\\u(?:00[2-7]|\{)/;

const quoted = (quote: string, not = ""): string =>
  re`${quote}[^${quote}\\${not}]*(?:\\[^][^${quote}\\${not}]*)*${quote}`;
const STRING = [quoted('"', "\n\r"), quoted("'", "\n\r")].join("|");
const LITERALS = `${COMMENT}|${STRING}`;
/** Runs to the next bracket, or to anything that could be read in two ways. */
const CERTAIN = new RegExp(re`(?:[\w\s$!%&*+,.:;=?^|~-]+|${LITERALS})*`, "y");
const PLAIN = re`[^"'\x60/()[\]{}]`;
const AFTER_OPERATOR = re`[(,:=[] ?\/`;
const SLASH = re`\/(?!\*)(?:(?<!${AFTER_OPERATOR})|(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/)`;
const runOf = (part: string): string => re`${PLAIN}*(?:(?:${part})${PLAIN}*)*`;
const TOKEN = re`${LITERALS}|${quoted("\\x60")}|${SLASH}`;
const SIMPLE = runOf(STRING);
/** Runs to the next bracket that holds more than names and strings, and takes all as it is most likely meant. */
const LIKELY = new RegExp(runOf(re`\(${SIMPLE}\)|\{${SIMPLE}\}|\[${SIMPLE}\]|${TOKEN}`), "y");

/** A pattern keeps a record of each repeat, so a longer text could overflow the stack. */
const LONGEST = 200_000;

/** The sites of a text in which each keyword starts a plain import or export; nothing for any other text. */
export function readPlainModule(text: string): TextSite[] | undefined {
  if (text.length > LONGEST || (text.includes("\\u") && ESCAPED_LETTER.test(text))) return undefined;
  const sites: TextSite[] = [];
  for (let end = 0; ; end = STATEMENT.lastIndex) {
    STATEMENT.lastIndex = end;
    let match = STATEMENT.exec(text);
    if (!match) {
      KEYWORD.lastIndex = end;
      const at = KEYWORD.exec(text)?.index;
      // No site can follow, however the rest is read. It is looked at only so that a damaged file is refused.
      if (at === undefined) return isBalanced(text.slice(end), LIKELY) ? sites : undefined;
      if (text[at - 1] !== "\n" || !isBalanced(text.slice(end, at), CERTAIN)) return undefined;
      STATEMENT.lastIndex = at;
      match = STATEMENT.exec(text);
      if (!match) return undefined;
    }
    sites.push(toSite(match[1]!, match[2]!, STATEMENT.lastIndex - 1));
  }
}

function toSite(clause: string, literal: string, endOffset: number): TextSite {
  const kind: SiteKind = clause[0] === "i" ? "import" : clause[7] === "*" ? "export-all" : "export-named";
  const offset = endOffset - literal.length;
  const first = { start: offset + 1, end: endOffset - 1, quote: literal[0] as Quote };
  const importsNames = NAME_BUT_DEFAULT.test(clause);
  return { kind, value: literal.slice(1, -1), offset, endOffset, first, takesAttributes: true, importsNames };
}

/** Whether the text is made of `filler` and of brackets in pairs. */
function isBalanced(text: string, filler: RegExp): boolean {
  const awaited: string[] = [];
  for (filler.lastIndex = 0; filler.test(text) && filler.lastIndex < text.length; filler.lastIndex++) {
    const character = text[filler.lastIndex];
    if (character === "(") awaited.push(")");
    else if (character === "{") awaited.push("}");
    else if (character === "[") awaited.push("]");
    else if (character !== awaited.pop()) return false;
  }
  return awaited.length === 0;
}
