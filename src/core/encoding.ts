import { isUtf8 } from "node:buffer";
import { RespecifyError } from "./error";

/** `latin1` stands for every single-byte code page: it carries each byte through unchanged. */
export type Charset = "utf8" | "utf16le" | "utf16be" | "latin1";

export interface Encoding {
  charset: Charset;
  /** Whether the file starts with a byte-order mark. */
  bom: boolean;
}

export const UTF8: Encoding = { charset: "utf8", bom: false };

/** The text without its byte-order mark, and what `encode` needs to give the same bytes back. */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const charset = detectCharset(bytes);
  const text = charset === "utf16be" ? Buffer.from(bytes).swap16().toString("utf16le") : bytes.toString(charset);
  // A UTF-8 mark may stand before bytes that are not UTF-8, where an editor added it to a legacy file.
  const mark = markOf(charset);
  const bom = text.startsWith(mark);
  return { text: bom ? text.slice(mark.length) : text, encoding: { charset, bom } };
}

/** `file` names the file in the refusal, should the text not fit its encoding. */
export function encode(text: string, { charset, bom }: Encoding, file?: string): Buffer {
  const misfit = charset === "latin1" ? /[\u0100-\u{10ffff}]/u.exec(text) : null;
  if (misfit) {
    const message = `The character "${misfit[0]}" cannot be written in this file's single-byte encoding.`;
    throw new RespecifyError({ code: "unencodable", file, message, suggestion: "Save the file as UTF-8." });
  }
  const marked = bom ? markOf(charset) + text : text;
  return charset === "utf16be" ? Buffer.from(marked, "utf16le").swap16() : Buffer.from(marked, charset);
}

function markOf(charset: Charset): string {
  return charset === "latin1" ? "\xef\xbb\xbf" : "\ufeff";
}

function detectCharset(bytes: Buffer): Charset {
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    const [first, second] = [bytes[0], bytes[1]];
    // Without a mark, UTF-16 shows by the zero half of its first character: source code starts with ASCII.
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf16le";
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf16be";
  }
  return isUtf8(bytes) ? "utf8" : "latin1";
}
