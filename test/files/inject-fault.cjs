// A preload that counts the calls that change the disk. FAIL_AT makes one throw, KILL_AT sends SIGKILL before one,
// and STEP_LOG names a file that receives the list of all. A write that is hit gets half of its bytes out first.
// SIGNAL is sent in place of SIGKILL, and BUSY_AT makes a call fail twice as it does on a file that is open elsewhere.
// Each of the three takes the number of a call, or a pattern for the first call that matches.
// STATES names a folder that receives, for each call, a copy of the tree as a kill at that call would leave it.
const fs = require("node:fs");

const { FAIL_AT, KILL_AT, BUSY_AT, SIGNAL = "SIGKILL", STEP_LOG, STATES } = process.env;
const CALLS = "open write writeFile rename link copyFile unlink mkdir rmdir fchmod".split(" ");
const steps = [];
let isInside = false;
let refusals = 2;

const matches = (at, step) => at !== undefined && new RegExp(at).test(step);
const isNow = (at) =>
  /^\d+$/.test(at)
    ? steps.length === Number(at)
    : matches(at, steps.at(-1)) && steps.findIndex((step) => matches(at, step)) === steps.length - 1;

const halfOf = (content) => content.slice(0, content.length >> 1);

function saveState(name, args, original) {
  // The whole write then starts from the same place.
  if (name === "write") original(args[0], halfOf(args[1]), 0, undefined, 0);
  const copy = `${STATES}/${steps.length}`;
  fs.cpSync(".", copy, { recursive: true, preserveTimestamps: true });
  if (name === "writeFile") original(args[0].replace(process.cwd(), copy), halfOf(args[1]));
}

for (const name of CALLS) {
  const original = fs[`${name}Sync`];
  fs[`${name}Sync`] = (...args) => {
    if (isInside || (name === "open" && args[1] !== "wx") || (name === "write" && args[0] <= 2))
      return original(...args);
    isInside = true;
    try {
      steps.push(`${name} ${args.filter((value) => typeof value === "string").join(" ")}`);
      if (STATES) saveState(name, args, original);
      if (isNow(BUSY_AT) && refusals-- > 0) {
        steps.pop();
        throw Object.assign(new Error("busy"), { code: refusals ? "EPERM" : "EBUSY", syscall: name });
      }
      if (isNow(KILL_AT) && SIGNAL !== "SIGKILL") process.kill(process.pid, SIGNAL);
      if (!isNow(FAIL_AT) && !(isNow(KILL_AT) && SIGNAL === "SIGKILL")) return original(...args);
      if (name.startsWith("write")) original(args[0], halfOf(args[1]), args[2]);
      if (isNow(KILL_AT)) process.kill(process.pid, "SIGKILL");
      throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC", syscall: name });
    } finally {
      isInside = false;
    }
  };
}

if (STEP_LOG) process.on("exit", () => fs.writeFileSync(STEP_LOG, JSON.stringify(steps)));
