/** Thrown where the text alone does not settle how it reads. The caller then turns to the parser. */
export const UNSURE = Symbol("unsure");

/** A token is one of these, or else the character code of a punctuator. */
export const END = -1;
export const WORD = -2;
/** A word after a dot, which is never a keyword. */
export const PROPERTY = -3;
export const STRING = -4;
/** A number, a regular expression, or the end of a template. */
export const VALUE = -5;
/** `=>`, `...`, `<<`, or the start of a substitution: an expression follows. */
const OPERATOR = -6;
/** `++` or `--`, which may come before or after its operand. */
const STEP = -7;

const code = (character: string): number => character.charCodeAt(0);
export const OPEN_PAREN = code("(");
export const CLOSE_PAREN = code(")");
export const OPEN_BRACE = code("{");
export const CLOSE_BRACE = code("}");
export const COMMA = code(",");
export const DOT = code(".");
export const STAR = code("*");
export const COLON = code(":");
export const OPEN_BRACKET = code("[");
const CLOSE_BRACKET = code("]");
const SLASH = code("/");
const BACKSLASH = code("\\");
const BACKTICK = code("`");
const SINGLE_QUOTE = code("'");
const DOUBLE_QUOTE = code('"');
const LESS = code("<");
const GREATER = code(">");
const EQUALS = code("=");
const BANG = code("!");
const PLUS = code("+");
const MINUS = code("-");
const SPACE = code(" ");

/** What an open bracket began. */
type Opener = "(" | "condition" | "[" | "{" | "block" | "try" | "${";

const WORD_CHARACTERS = new Uint8Array(128).map((_, index) => Number(/[\w$#]/.test(String.fromCharCode(index))));
const BEFORE_EXPRESSION = new Set(
  "return typeof instanceof in new delete void throw case do else default extends".split(" "),
);
/** Keywords in some places, and names in others. */
const AMBIGUOUS_WORDS = new Set(["of", "yield", "await"]);
const BEFORE_CONDITION = new Set(["if", "for", "while", "with", "switch", "catch"]);

// No pattern here repeats a group for each character, which would overflow the stack on a very long literal.
const LINE_END = /[\n\r\u2028\u2029]/g;
const STRING_STOPS = { [SINGLE_QUOTE]: /['\\\n\r]/g, [DOUBLE_QUOTE]: /["\\\n\r]/g };
const TEMPLATE_STOP = /[`\\]|\$\{/g;
const REGEXP_STOP = /[/\\[\]\n\r\u2028\u2029]/g;

/**
 * Splits JavaScript or TypeScript into tokens, with no parser. The hard part is whether a `/` divides or starts a
 * pattern, and whether a `<` starts JSX. Where the token before does not settle that, it throws `UNSURE`.
 */
export class Tokenizer {
  token = OPERATOR;
  start = 0;
  end = 0;
  previous = OPERATOR;
  private previousStart = 0;
  private previousEnd = 0;
  private readonly openers: Opener[] = [];
  private lastClosed: Opener | undefined;
  /** How many `try` blocks are open. */
  tryDepth = 0;

  constructor(
    readonly text: string,
    private readonly mayHoldJsx: boolean,
  ) {
    if (text.startsWith("#!")) this.end = this.findFrom(LINE_END, 0) ?? text.length;
  }

  /** Whether the token is this word. */
  is(word: string): boolean {
    return this.token === WORD && this.spells(word);
  }

  spells(word: string): boolean {
    return this.end - this.start === word.length && this.text.startsWith(word, this.start);
  }

  /** The token before, if that is a word. */
  previousWord(): string {
    return this.previous === WORD ? this.text.slice(this.previousStart, this.previousEnd) : "";
  }

  next(): number {
    const { text } = this;
    this.previous = this.token;
    this.previousStart = this.start;
    this.previousEnd = this.end;
    let at = this.skipBlank(this.end);
    this.start = at;
    if (at >= text.length) {
      if (this.openers.length > 0) throw UNSURE;
      return (this.token = END);
    }
    const first = text.charCodeAt(at);
    if (first >= 128 || first === BACKSLASH) throw UNSURE;
    if (WORD_CHARACTERS[first] === 0) {
      this.end = at + 1;
      return (this.token = this.readPunctuator(first));
    }
    for (at++; at < text.length; at++) {
      const character = text.charCodeAt(at);
      if (character >= 128 || WORD_CHARACTERS[character] === 0) break;
    }
    const isNumber = first >= 48 && first <= 57;
    this.end = isNumber && text.charCodeAt(at) === DOT ? at + 1 : at;
    return (this.token = isNumber ? VALUE : this.previous === DOT ? PROPERTY : WORD);
  }

  private skipBlank(from: number): number {
    const { text } = this;
    let at = from;
    while (at < text.length) {
      const character = text.charCodeAt(at);
      if (character === SPACE || (character >= 9 && character <= 13)) {
        at++;
      } else if (character !== SLASH) {
        break;
      } else if (text.charCodeAt(at + 1) === SLASH) {
        at = this.findFrom(LINE_END, at) ?? text.length;
      } else if (text.charCodeAt(at + 1) === STAR) {
        at = text.indexOf("*/", at + 2) + 2;
        if (at === 1) throw UNSURE;
      } else {
        break;
      }
    }
    return at;
  }

  private readPunctuator(character: number): number {
    const following = this.end < this.text.length ? this.text.charCodeAt(this.end) : 0;
    switch (character) {
      case SINGLE_QUOTE:
      case DOUBLE_QUOTE:
        return this.readString(character);
      case BACKTICK:
        return this.readTemplate();
      case SLASH:
        return this.expectsExpression() ? this.readRegExp() : character;
      case OPEN_PAREN:
        this.openers.push(this.parenOpener());
        return character;
      case OPEN_BRACKET:
        this.openers.push("[");
        return character;
      case OPEN_BRACE:
        this.openers.push(this.braceOpener());
        return character;
      case CLOSE_PAREN:
      case CLOSE_BRACKET:
      case CLOSE_BRACE:
        return this.close(character);
      case LESS:
        if (following === BANG) return this.text.startsWith("--", this.end + 1) ? this.giveUp() : character;
        if (following === LESS) return this.take(1, OPERATOR);
        return this.mayHoldJsx && this.expectsExpression() ? this.giveUp() : character;
      case EQUALS:
        return following === GREATER ? this.take(1, OPERATOR) : character;
      case DOT:
        return following === DOT ? this.take(2, OPERATOR) : character;
      case PLUS:
      case MINUS:
        if (following !== character) return character;
        if (this.startsLine()) return this.text.startsWith("-->", this.start) ? this.giveUp() : this.take(1, STEP);
        return this.take(1, this.followsName() ? VALUE : STEP);
      case BANG:
        // After an operand this is TypeScript's assertion, or the start of `!=`.
        return this.previous === WORD && this.previousWord() === "return"
          ? OPERATOR
          : this.mayEndOperand()
            ? STEP
            : character;
      default:
        return character < SPACE ? this.giveUp() : character;
    }
  }

  private take(length: number, token: number): number {
    this.end += length;
    return token;
  }

  private giveUp(): never {
    throw UNSURE;
  }

  private parenOpener(): Opener {
    if (this.previous !== WORD || this.previousEnd - this.previousStart > 6) return "(";
    const word = this.previousWord();
    const isForAwait =
      word === "await" &&
      /\bfor\s*$|\*\/\s*$/.test(this.text.slice(Math.max(0, this.previousStart - 200), this.previousStart));
    return BEFORE_CONDITION.has(word) || isForAwait ? "condition" : "(";
  }

  private braceOpener(): Opener {
    if (this.previous === CLOSE_PAREN) return this.lastClosed === "condition" ? "block" : "{";
    const word = this.previousWord();
    if (word === "try") this.tryDepth++;
    return word === "try" ? word : word === "else" || word === "finally" ? "block" : "{";
  }

  private close(character: number): number {
    const opener = this.openers.pop();
    const closer =
      opener === "(" || opener === "condition" ? CLOSE_PAREN : opener === "[" ? CLOSE_BRACKET : CLOSE_BRACE;
    if (opener === undefined || closer !== character) throw UNSURE;
    if (opener === "try") this.tryDepth--;
    this.lastClosed = opener;
    return opener === "${" ? this.readTemplate() : character;
  }

  private followsName(): boolean {
    const word = this.previousWord();
    return this.previous === PROPERTY || (word !== "" && !BEFORE_EXPRESSION.has(word) && !AMBIGUOUS_WORDS.has(word));
  }

  private mayEndOperand(): boolean {
    const { previous } = this;
    return (
      (previous < 0 && previous !== OPERATOR) ||
      previous === CLOSE_PAREN ||
      previous === CLOSE_BRACKET ||
      previous === CLOSE_BRACE
    );
  }

  /** Whether an expression starts here, as against an operator. */
  private expectsExpression(): boolean {
    const { previous } = this;
    if (previous === STEP || previous === GREATER) throw UNSURE;
    if (!this.mayEndOperand()) return true;
    if (previous === CLOSE_BRACE) return this.lastClosed === "block" || this.giveUp();
    if (previous === CLOSE_PAREN && this.lastClosed === "condition") return true;
    const word = this.previousWord();
    if (BEFORE_EXPRESSION.has(word)) return true;
    // At the start of a line, a statement may have ended without its semicolon.
    return AMBIGUOUS_WORDS.has(word) || this.startsLine() ? this.giveUp() : false;
  }

  private startsLine(): boolean {
    return this.start === 0 || /[\n\r\u2028\u2029]/.test(this.text.slice(this.previousEnd, this.start));
  }

  private findFrom(pattern: RegExp, from: number): number | undefined {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex - 1 : undefined;
  }

  /** Moves past the next character that the pattern stops at, skipping escapes, and returns it. */
  private advanceTo(stop: RegExp): number {
    for (;;) {
      const at = this.findFrom(stop, this.end) ?? this.giveUp();
      const character = this.text.charCodeAt(at);
      this.end = at + 1;
      if (character !== BACKSLASH) return character;
      this.end += this.text.startsWith("\r\n", this.end) ? 2 : 1;
    }
  }

  private readString(quote: number): number {
    return this.advanceTo(STRING_STOPS[quote]!) === quote ? STRING : this.giveUp();
  }

  private readTemplate(): number {
    if (this.advanceTo(TEMPLATE_STOP) === BACKTICK) return VALUE;
    this.openers.push("${");
    return OPERATOR;
  }

  private readRegExp(): number {
    for (let inClass = false; ;) {
      const character = this.advanceTo(REGEXP_STOP);
      if (character === OPEN_BRACKET || character === CLOSE_BRACKET) inClass = character === OPEN_BRACKET;
      else if (character !== SLASH) throw UNSURE;
      else if (!inClass) return VALUE;
    }
  }
}
