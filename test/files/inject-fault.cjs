// A preload that counts the calls that change the disk. FAIL_AT makes one throw, KILL_AT sends SIGKILL before one,
// and STEP_LOG names a file that receives the list of all. A write that is hit gets half of its bytes out first.
const fs = require("node:fs");

const { FAIL_AT, KILL_AT, STEP_LOG } = process.env;
const CALLS = "open writeFile rename link copyFile unlink mkdir rmdir fchmod".split(" ");
const steps = [];
let isInside = false;

for (const name of CALLS) {
  const original = fs[`${name}Sync`];
  fs[`${name}Sync`] = (...args) => {
    if (isInside || (name === "open" && args[1] !== "wx")) return original(...args);
    isInside = true;
    try {
      const step = String(steps.push(`${name} ${args.filter((value) => typeof value === "string").join(" ")}`));
      if (step !== FAIL_AT && step !== KILL_AT) return original(...args);
      if (name === "writeFile") original(args[0], args[1].slice(0, args[1].length >> 1), args[2]);
      if (step === KILL_AT) process.kill(process.pid, "SIGKILL");
      throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC", syscall: name });
    } finally {
      isInside = false;
    }
  };
}

if (STEP_LOG) process.on("exit", () => fs.writeFileSync(STEP_LOG, JSON.stringify(steps)));
