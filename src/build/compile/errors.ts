// What the errors of `tsc` mean for a build.
import type { Diagnostic } from "../../core/diagnostics";
import { isInNodeModules } from "../../core/paths";

/** Bad options, files that are missing or out of place, and declarations that could not be written. */
const NO_OUTPUT = /^TS(?:[459]\d{3}|2742|7056|6046|6053|6059|630[4-7]|6310|6379|1800[23]):|^tsc/;
/** A module that was not found may hide a `const enum`. The other two are for syntax that is dropped. */
const WRONG_OUTPUT = /^TS(?:2307|2792|1202|1203):/;

/** Whether the output is missing or wrong, even if the project has no such error under its own settings. */
export function spoilsOutput({ message }: Diagnostic): boolean {
  return NO_OUTPUT.test(message) || WRONG_OUTPUT.test(message);
}

export function isNotFound({ message }: Diagnostic): boolean {
  return message.startsWith("TS2307:");
}

/** Whether it is only about types. Errors of syntax have numbers below 2000, or from 17000. */
export function isTypeError({ message, file = "" }: Diagnostic): boolean {
  return isInNodeModules(file) || !(NO_OUTPUT.test(message) || /^TS(?:1|17)\d{3}:/.test(message));
}

/** Adds a remedy where the cause may be the way in which `build` runs `tsc`. */
export function explain(error: Diagnostic): Diagnostic {
  if (error.message.startsWith("TS1202:"))
    return { ...error, suggestion: 'For ES modules, this needs TypeScript 5.4, and "module": "preserve".' };
  return error.message.startsWith("TS6059:") ? { ...error, suggestion: "--src names the folder to build." } : error;
}
