/** The pauses between attempts, in milliseconds: about two seconds in all. */
const PAUSES = [5, 10, 25, 50, 100, 200, 400, 400, 400, 400];

/** Whether an error may mean that another program has the file open, as a virus scanner or an editor on Windows. */
export function isBusy(error: unknown): boolean {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return code === "EPERM" || code === "EBUSY";
}

/** Repeats a call to the file system for a short while, as long as the file is busy. */
export function retryIfBusy<Result>(call: () => Result): Result {
  for (let attempt = 0; ; attempt++) {
    try {
      return call();
    } catch (error) {
      if (!isBusy(error) || attempt === PAUSES.length) throw error;
      sleepSync(PAUSES[attempt]!);
    }
  }
}

export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
