import { isRecord } from "../../../core/validate";

/** `exports` in its long form, with a key for each subpath. */
export function subpathsOf(exports: unknown): Record<string, unknown> {
  return isRecord(exports) && Object.keys(exports).every((key) => key.startsWith(".")) ? exports : { ".": exports };
}
