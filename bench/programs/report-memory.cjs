// Preloaded into every measured process, ours and theirs alike.
process.on("exit", () => require("node:fs").writeSync(3, `${process.resourceUsage().maxRSS}\n`));
