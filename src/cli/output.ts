import fs from "node:fs";
import { lazyRequire } from "../core/lazy";
import { sleepSync } from "../core/retry";
import { codeOf } from "../files/disk";

const loadTty = lazyRequire<typeof import("node:tty")>("node:tty");

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
export type Colour = keyof typeof COLOURS;

export interface Output {
  isTerminal: boolean;
  hasColour: boolean;
  write(text: string): void;
  paint(colour: Colour, text: string): string;
}

/** Standard output (1) or standard error (2). Writes are synchronous, so none is lost at the exit. */
export function openOutput(descriptor: 1 | 2, wantsColour?: boolean): Output {
  const isTerminal = fs.fstatSync(descriptor).isCharacterDevice() && loadTty().isatty(descriptor);
  const hasColour = wantsColour ?? (isTerminal && !process.env.NO_COLOR && process.env.TERM !== "dumb");
  return {
    isTerminal,
    hasColour,
    // Only Node's own stream knows how to speak to a Windows console.
    write: (text) =>
      isTerminal ? void (descriptor === 1 ? process.stdout : process.stderr).write(text) : writeAll(descriptor, text),
    paint: (colour, text) => (hasColour ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text),
  };
}

function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let offset = 0; offset < bytes.length;) {
    try {
      offset += fs.writeSync(descriptor, bytes, offset);
    } catch (error) {
      // The reader has gone, as `head` does.
      if (["EPIPE", "EOF", "ECONNRESET"].includes(codeOf(error) ?? "")) return;
      if (codeOf(error) !== "EAGAIN") throw error;
      sleepSync(2);
    }
  }
}
