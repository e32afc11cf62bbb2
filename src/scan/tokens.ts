/** Thrown where the text alone does not settle how it reads. The caller then turns to the parser. */
export const UNSURE = Symbol("unsure");

export function giveUp(): never {
  throw UNSURE;
}

/** A token is one of these, or else the character code of a punctuator. */
export const END = -1;
export const WORD = -2;
export const STRING = -3;
/** A regular expression, or a part of a template. */
export const OTHER = -4;

const code = (character: string): number => character.charCodeAt(0);
export const OPEN_PAREN = code("(");
export const CLOSE_PAREN = code(")");
export const OPEN_BRACE = code("{");
export const CLOSE_BRACE = code("}");
export const COMMA = code(",");
export const DOT = code(".");
export const STAR = code("*");
export const COLON = code(":");

/** By character code, for ASCII: 1 where the character can be part of a name or a number. */
export const WORD_CHARACTERS = new Uint8Array(128);
for (const character of "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$#")
  WORD_CHARACTERS[code(character)] = 1;
