// The real command line, with two commands that show what it hands them.
const fs = require("node:fs");
const path = require("node:path");
const { main } = require("../../dist/cjs/cli/main.cjs");
const { WRITE_OPTIONS } = require("../../dist/cjs/files/options.cjs");
const { runPlan } = require("../../dist/cjs/files/run.cjs");

const base = { summary: "A sample", usage: "[files]", example: "respecify sample", options: WRITE_OPTIONS };

const echo = {
  ...base,
  flags: {
    dirnameVar: { description: "A switch" },
    project: { short: "p", multiple: true, value: "file", description: "A list" },
    ext: { value: ".ext", takes: (next) => /^\.\w+$/.test(next), description: "Either" },
  },
  async run({ positionals, flags, options }) {
    if (positionals[0] === "crash") throw new TypeError("It broke.");
    const severities = positionals.filter((word) => ["error", "warning"].includes(word));
    const diagnostics = severities.map((severity) => {
      return { code: "sample", severity, message: "Look.", file: path.resolve("a.js"), line: 2, column: 3 };
    });
    const output = positionals[0] === "flood" ? "line\n".repeat(200_000) : undefined;
    return { changes: [], diagnostics, output, data: { positionals, flags, options } };
  },
};

const shout = {
  ...base,
  run({ positionals: [from, to], options }) {
    const before = fs.readFileSync(from);
    const after = Buffer.from(before.toString().replaceAll("b", "B"));
    const operations = [{ type: "move", from: path.resolve(from), file: path.resolve(to), before, after }];
    return runPlan(options, { id: "shout", makePlan: () => ({ operations, diagnostics: [] }) });
  },
};

const commands = { echo: async () => ({ command: echo }), shout: async () => ({ command: shout }) };
main(process.argv.slice(2), commands).then((exitCode) => (process.exitCode = exitCode));
