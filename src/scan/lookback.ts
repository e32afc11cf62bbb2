import { words } from "../core/words";
import { giveUp, WORD_CHARACTERS } from "./tokens";

const BEFORE_EXPRESSION = words("return typeof instanceof in new delete void throw case do else default extends");
/** Keywords in some places, and names in others. */
const AMBIGUOUS_WORDS = new Set(["of", "yield", "await"]);
const BEFORE_CONDITION = new Set(["if", "for", "while", "with", "switch", "catch"]);

/**
 * Answers what stands before an offset, by reading backward. Such questions are rare, so the tokenizer may pass over
 * most text without a look, as long as it notes here what cannot be read backward.
 */
export class Lookback {
  /** From the end of each run of comments to its start. */
  readonly comments = new Map<number, number>();
  /** Where the last regular expression ended. */
  regExpEnd = -1;
  /** The offset of the bracket that was closed last. */
  lastOpener = -1;
  /** If that was a brace: the offset of the bracket that had been closed last when it opened. */
  openerBeforeBrace = -1;

  constructor(private readonly text: string) {}

  /** The end of the token before an offset; 0 if there is none. */
  private endBefore(offset: number): number {
    let end = this.comments.get(offset) ?? offset;
    while (end > 0 && this.text.charCodeAt(end - 1) <= 32) end--;
    return end;
  }

  characterBefore(offset: number): string {
    return this.text.charAt(this.endBefore(offset) - 1);
  }

  /** The name, keyword or number before an offset. A property has its dot, so that it is never taken for a keyword. */
  wordBefore(offset: number): string {
    const end = this.endBefore(offset);
    let start = end;
    while (start > 0 && WORD_CHARACTERS[this.text.charCodeAt(start - 1)] === 1) start--;
    const word = this.text.slice(start, end);
    return word !== "" && this.isProperty(start) ? `.${word}` : word;
  }

  /** Whether the word at an offset follows a dot. */
  isProperty(offset: number): boolean {
    const end = this.endBefore(offset);
    if (this.text[end - 1] !== "." || this.text[end - 2] === ".") return false;
    // In `1. in a`, the dot belongs to the number.
    return end < offset && /\d/.test(this.text.charAt(end - 2)) ? giveUp() : true;
  }

  startsLine(offset: number): boolean {
    const end = this.endBefore(offset);
    return end === 0 || /[\n\r\u2028\u2029]/.test(this.text.slice(end, offset));
  }

  /** Whether an expression starts at an offset, as against an operator. */
  expectsExpression(offset: number): boolean {
    const end = this.endBefore(offset);
    const last = this.text.charAt(end - 1);
    const beforeLast = this.text.charAt(end - 2);
    switch (last) {
      case ")":
        return this.isCondition(this.lastOpener) || this.afterOperand(offset);
      case "}":
        return this.closedBlock() || giveUp();
      case ">":
        // It may close type arguments.
        return beforeLast === "=" || giveUp();
      case "!":
        // After an operand, this is TypeScript's assertion.
        return beforeLast !== "!" && this.expectsExpression(end - 1) ? true : giveUp();
      case "+":
      case "-":
        return beforeLast !== last || (this.isPostfix(end - 2) ? this.afterOperand(offset) : giveUp());
      case ".":
        return beforeLast === "." || this.afterOperand(offset);
      case "/":
        return end !== this.regExpEnd || this.afterOperand(offset);
      case "]":
      case '"':
      case "'":
      case "`":
        return this.afterOperand(offset);
    }
    const word = this.wordBefore(offset);
    if (word === "" || BEFORE_EXPRESSION.has(word)) return true;
    return AMBIGUOUS_WORDS.has(word) ? giveUp() : this.afterOperand(offset);
  }

  /** At the start of a line, a statement may have ended without its semicolon. */
  private afterOperand(offset: number): false {
    return this.startsLine(offset) ? giveUp() : false;
  }

  private isPostfix(offset: number): boolean {
    const word = this.wordBefore(offset);
    return word !== "" && !BEFORE_EXPRESSION.has(word) && !AMBIGUOUS_WORDS.has(word) && !this.startsLine(offset);
  }

  private isCondition(opener: number): boolean {
    const word = this.wordBefore(opener);
    return (
      BEFORE_CONDITION.has(word) ||
      (word === "await" && this.wordBefore(this.endBefore(opener) - word.length) === "for")
    );
  }

  /** Other braces may end a statement or an expression. */
  private closedBlock(): boolean {
    if (this.characterBefore(this.lastOpener) === ")") return this.isCondition(this.openerBeforeBrace);
    return ["else", "finally"].includes(this.wordBefore(this.lastOpener));
  }
}
