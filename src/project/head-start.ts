import fs from "node:fs";
import type { Journal } from "./journal";

/** With fewer calls, waking the thread pool costs more than it saves. */
const FEWEST = 200;

/** Replaces edited files on two cores. They do not depend on each other, as long as no file moves. */
export function placeEarly({ clear, place }: Journal): Promise<ReadonlySet<string>> | undefined {
  if (place.length < FEWEST || clear.length > 0 || place.some(({ backup }) => backup === undefined)) return undefined;
  const targets = new Map(place.map(({ from, to }) => [from, to]));
  return onTwoCores(
    [...targets.keys()],
    (file) => fs.renameSync(file, targets.get(file)!),
    (file, done) => fs.rename(file, targets.get(file)!, done),
  );
}

export function removeEarly(files: readonly string[]): Promise<ReadonlySet<string>> | undefined {
  return files.length < FEWEST ? undefined : onTwoCores(files, fs.unlinkSync, fs.unlink);
}

/**
 * Gives half of the calls to Node's thread pool, and makes the others meanwhile. Resolves to the files that were
 * dealt with. A failure is left for the ordinary, careful step to meet again.
 */
function onTwoCores(
  files: readonly string[],
  now: (file: string) => void,
  later: (file: string, done: (error: Error | null) => void) => void,
): Promise<ReadonlySet<string>> {
  const finished = new Set<string>();
  const handedOver = files.slice(0, files.length >> 1);
  return new Promise((resolve) => {
    let pending = handedOver.length;
    for (const file of handedOver) {
      later(file, (error) => {
        if (!error) finished.add(file);
        if (--pending === 0) resolve(finished);
      });
    }
    try {
      for (const file of files.slice(handedOver.length)) {
        now(file);
        finished.add(file);
      }
    } catch {
      // Nothing may be taken back while the pool is still at work.
    }
  });
}
