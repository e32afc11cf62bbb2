import { Lookback } from "./lookback";
import { END, giveUp, OTHER, STRING, WORD, WORD_CHARACTERS } from "./tokens";

// No pattern here repeats a group for each character, which would overflow the stack on a very long literal.
const LINE_END = /[\n\r\u2028\u2029]/g;
const SINGLE_QUOTED_STOP = /['\\\n\r]/g;
const DOUBLE_QUOTED_STOP = /["\\\n\r]/g;
const TEMPLATE_STOP = /[`\\]|\$\{/g;
const REGEXP_STOP = /[/\\[\]\n\r\u2028\u2029]/g;

/** What `skip` must look at: brackets, quotes, slashes, `<`, what is not plain ASCII, and these words. */
export function noteworthyPattern(words: readonly string[]): RegExp {
  return new RegExp(`[^\\t\\n\\r !#-&*-.0-;=-Z^_a-z|~]|-->|\\b(?:${words.join("|")})\\b`, "g");
}

/**
 * Reads JavaScript or TypeScript as tokens, with no parser. The hard part is whether a `/` divides or starts a
 * pattern, and whether a `<` starts JSX. Where the tokens before do not settle that, it throws `UNSURE`.
 */
export class Tokenizer {
  token = OTHER;
  start = 0;
  end = 0;
  readonly back: Lookback;
  /** Two offsets for each open bracket: its own, and that of the bracket which had been closed last. */
  private readonly openers: number[] = [];

  constructor(
    readonly text: string,
    private readonly mayHoldJsx: boolean,
    private readonly noteworthy: RegExp,
  ) {
    this.back = new Lookback(text);
  }

  /** Whether the token is this word. */
  is(word: string): boolean {
    return this.end - this.start === word.length && this.text.startsWith(word, this.start);
  }

  /** How many brackets are open. */
  get depth(): number {
    return this.openers.length / 2;
  }

  isInTry(): boolean {
    return this.openers.some((offset, index) => index % 2 === 0 && this.back.wordBefore(offset) === "try");
  }

  /** Goes on to the next token that may matter for a site: a noteworthy word, a string, or one after a comment. */
  skip(): number {
    const { text, noteworthy } = this;
    for (;;) {
      noteworthy.lastIndex = this.end;
      const at = noteworthy.test(text) ? noteworthy.lastIndex - 1 : text.length;
      if (at === text.length) {
        this.end = at;
        return this.next();
      }
      const character = text[at];
      if (character === "(" || character === "[" || character === "{") {
        this.openers.push(at, this.back.lastOpener);
        this.end = at + 1;
      } else if (character === ")" || character === "]" || character === "}") {
        this.end = at + 1;
        this.close(character);
      } else {
        this.end = character === ">" ? at - 2 : at;
        if (WORD_CHARACTERS[text.charCodeAt(at)] === 1)
          while (WORD_CHARACTERS[text.charCodeAt(this.end - 1)] === 1) this.end--;
        return this.next();
      }
    }
  }

  next(): number {
    const { text } = this;
    let at = (this.start = this.skipBlank(this.end));
    if (at === text.length) {
      this.end = at;
      return (this.token = this.openers.length > 0 ? giveUp() : END);
    }
    while (at < text.length && WORD_CHARACTERS[text.charCodeAt(at)] === 1) at++;
    if (at > this.start) {
      this.end = at;
      return (this.token = WORD);
    }
    this.end = this.start + 1;
    return (this.token = this.readPunctuator(text[this.start]!));
  }

  private skipBlank(from: number): number {
    const { text } = this;
    let at = from;
    let hasComment = false;
    while (at < text.length) {
      const character = text[at];
      if (character === " " || character === "\n" || character === "\t" || character === "\r") {
        at++;
        continue;
      }
      const opening = character === "/" ? text[at + 1] : at === 0 && text.startsWith("#!") ? "/" : undefined;
      if (opening === "/") at = this.findFrom(LINE_END, at) ?? text.length;
      else if (opening === "*") at = (text.indexOf("*/", at + 2) + 1 || giveUp()) + 1;
      else break;
      hasComment = true;
    }
    if (hasComment) this.back.comments.set(at, from);
    return at;
  }

  private readPunctuator(character: string): number {
    switch (character) {
      case "'":
      case '"':
        return this.advanceTo(character === "'" ? SINGLE_QUOTED_STOP : DOUBLE_QUOTED_STOP) === character
          ? STRING
          : giveUp();
      case "`":
        return this.readTemplate();
      case "/":
        if (this.back.expectsExpression(this.start)) return this.readRegExp();
        break;
      case "(":
      case "[":
      case "{":
        this.openers.push(this.start, this.back.lastOpener);
        break;
      case ")":
      case "]":
      case "}":
        if (this.close(character)) return OTHER;
        break;
      case "<":
        if (this.text[this.end] === "<") this.end++;
        else if (this.text.startsWith("!--", this.end) || (this.mayHoldJsx && this.back.expectsExpression(this.start)))
          giveUp();
        break;
      case "-":
        if (this.text.startsWith("->", this.end) && this.back.startsLine(this.start)) giveUp();
        break;
      default:
        if (character < " " || character > "~" || character === "\\") giveUp();
    }
    return character.charCodeAt(0);
  }

  /** Returns whether the bracket ended a substitution, in which case the template has been read on. */
  private close(character: string): boolean {
    const { back, openers } = this;
    back.openerBeforeBrace = openers.pop() ?? giveUp();
    back.lastOpener = openers.pop()!;
    const opener = this.text[back.lastOpener];
    if (character !== (opener === "(" ? ")" : opener === "[" ? "]" : "}")) giveUp();
    if (opener === "$") this.readTemplate();
    return opener === "$";
  }

  private findFrom(pattern: RegExp, from: number): number | undefined {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex - 1 : undefined;
  }

  /** Moves past the next character that the pattern stops at, skipping escapes, and returns it. */
  private advanceTo(stop: RegExp): string {
    for (;;) {
      this.end = (this.findFrom(stop, this.end) ?? giveUp()) + 1;
      const character = this.text[this.end - 1]!;
      if (character !== "\\") return character;
      this.end += this.text.startsWith("\r\n", this.end) ? 2 : 1;
    }
  }

  private readTemplate(): number {
    if (this.advanceTo(TEMPLATE_STOP) !== "`") this.openers.push(this.end - 2, -1);
    return OTHER;
  }

  private readRegExp(): number {
    for (let inClass = false; ;) {
      const character = this.advanceTo(REGEXP_STOP);
      if (character === "[" || character === "]") inClass = character === "[";
      else if (character !== "/") giveUp();
      else if (!inClass) break;
    }
    this.back.regExpEnd = this.end;
    return OTHER;
  }
}
