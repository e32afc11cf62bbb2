import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { RespecifyError } from "../core/error";
import { entryAt, OWN_PREFIX, removeIfPresent, uniqueToken } from "./disk";
import { isRunning, startOf } from "./processes";

/**
 * A run claims a project with a file of its own, and holds the lock if it then sees no other living claim. No name
 * is used twice, so clearing away a dead claim can never hit a living one. The name tells all: machine, process,
 * the time when the process started, and a token.
 */
const CLAIM = /^\.respecify-lock-(\w+)-(\d+)-(\d+)-\w+$/;

/** Nobody can ask whether a process on another machine lives, so its claim counts until it is this old. */
const FOREIGN_CLAIM_LIFETIME = 10 * 60_000;

export interface Lock {
  /** This run's claim. Removing it releases the lock. */
  claim: string;
  /** The claims that dead processes left. */
  deadClaims: string[];
}

/** Yields the milliseconds to sleep before each new attempt, so that a caller may wait in either way. */
export function* acquireLock(root: string, patience: number): Generator<number, Lock> {
  const machine = os.hostname().replace(/\W/g, "").slice(0, 64) || "local";
  const name = `${OWN_PREFIX}lock-${machine}-${process.pid}-${startOf(process.pid)}-${uniqueToken()}`;
  const claim = path.join(root, name);
  const deadline = Date.now() + patience;
  for (;;) {
    let holder: string | undefined;
    try {
      fs.writeFileSync(claim, "", { flag: "wx" });
      const others = fs.readdirSync(root).filter((other) => other !== name && CLAIM.test(other));
      holder = others.find((other) => isAlive(root, other, machine));
      if (holder === undefined) return { claim, deadClaims: others.map((other) => path.join(root, other)) };
    } catch (error) {
      releaseLock(claim);
      throw error;
    }
    releaseLock(claim);
    if (Date.now() >= deadline) {
      throw new RespecifyError({
        code: "locked",
        message: `Another run (process ${CLAIM.exec(holder)![2]}) is at work in ${root}.`,
        suggestion: `Wait until it ends. If it no longer runs, delete ${holder} there.`,
      });
    }
    // At random, so that two runs that saw each other do not meet again.
    yield 10 + Math.random() * 60;
  }
}

export function releaseLock(claim: string): void {
  try {
    removeIfPresent(claim);
  } catch {
    // The claim dies with this process, and the next run clears it away.
  }
}

function isAlive(root: string, claim: string, ownMachine: string): boolean {
  const [, machine, pid, start] = CLAIM.exec(claim)!;
  if (machine !== ownMachine) {
    return Date.now() - (entryAt(path.join(root, claim))?.mtimeMs ?? 0) < FOREIGN_CLAIM_LIFETIME;
  }
  return isRunning(Number(pid), start);
}
