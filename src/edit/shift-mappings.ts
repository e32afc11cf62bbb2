// An edit changes only where segments stand in the generated code. Their order stays, and so do their other fields,
// which are relative to the segment before. So a line without an edit is copied, and need not be decoded.
import { lineStarts } from "../core/positions";
import { sortEdits, type Edit } from "./splice";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const LINE_END = /\r\n?|[\n\u2028\u2029]/;

/** The mappings of `text`, moved so that they fit the text after the edits. */
export function shiftMappings(mappings: string, text: string, unsorted: readonly Edit[]): string {
  const edits = sortEdits(unsorted);
  const lineEnds = new RegExp(LINE_END, "g");
  let shifted = "";
  /** How far the old mappings, the old text and the edits have been dealt with. */
  let [read, offset, passed] = [0, 0, 0];
  /** The new column of `offset`, and of the last segment in the new line. */
  let [column, lastColumn] = [0, -1];

  function advance(added: string): void {
    const starts = LINE_END.test(added) ? lineStarts(added) : [0];
    if (starts.length > 1) [column, lastColumn] = [0, -1];
    shifted += ";".repeat(starts.length - 1);
    column += added.length - starts.at(-1)!;
  }

  /** A position inside replaced text goes to its start. */
  function moveTo(target: number): void {
    for (let edit = edits[passed]; edit && edit.end <= target; edit = edits[++passed]) {
      advance(text.slice(offset, edit.start) + edit.text);
      offset = edit.end;
    }
    const end = Math.min(target, edits[passed]?.start ?? target);
    advance(text.slice(offset, end));
    offset = end;
  }

  for (let lineStart = 0; read <= mappings.length;) {
    const isFresh = offset === lineStart && column === 0 && lastColumn === -1;
    if (isFresh && passed === edits.length) return shifted + mappings.slice(read);
    const found = lineStart <= text.length ? lineEnds.exec(text) : null;
    const lineEnd = found?.index ?? text.length;
    const nextStart = found ? lineEnds.lastIndex : text.length + 1;
    const groupEnd = (mappings.indexOf(";", read) + 1 || mappings.length + 1) - 1;
    const group = mappings.slice(read, groupEnd);
    read = groupEnd + 1;

    if (isFresh && found && edits[passed]!.start >= nextStart) {
      shifted += read > mappings.length ? group : `${group};`;
      offset = nextStart;
    } else {
      let oldColumn = 0;
      for (const segment of group.split(",").filter(Boolean)) {
        const [delta, length] = decodeNumber(segment);
        oldColumn = Math.max(oldColumn + delta, 0);
        const target = Math.max(Math.min(lineStart + oldColumn, lineEnd), offset);
        moveTo(target);
        const newColumn = Math.max(column + lineStart + oldColumn - target, 0);
        shifted +=
          (lastColumn === -1 ? "" : ",") + encodeNumber(newColumn - Math.max(lastColumn, 0)) + segment.slice(length);
        lastColumn = newColumn;
      }
      if (read > mappings.length) break;
      if (found) moveTo(nextStart);
      // What a map has beyond the end of the text stays on lines of its own.
      else return `${shifted};${mappings.slice(read)}`;
    }
    lineStart = nextStart;
  }
  return shifted;
}

/** The first number of a segment, and how many digits it has. */
function decodeNumber(segment: string): [value: number, length: number] {
  let [bits, length] = [0, 0];
  for (let digit = 32; digit & 32 && length < segment.length; length++) {
    digit = DIGITS.indexOf(segment[length]!);
    bits += (digit & 31) * 32 ** length;
  }
  return [bits % 2 === 1 ? -(bits - 1) / 2 : bits / 2, length];
}

function encodeNumber(value: number): string {
  let digits = "";
  for (let bits = value < 0 ? 1 - 2 * value : 2 * value; bits > 0 || digits === ""; bits >>>= 5)
    digits += DIGITS[(bits & 31) | (bits > 31 ? 32 : 0)];
  return digits;
}
