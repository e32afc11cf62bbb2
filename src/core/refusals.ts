import { RespecifyError } from "./error";

/** For input that nobody asked about: the result, or nothing if that input is at fault. */
export function unlessRefused<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof RespecifyError) return undefined;
    throw error;
  }
}
