// npm run bench [-- case ...]. Runs the contenders of each case in turn, each time on a fresh copy of the input.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { program } from "./tools.mjs";

const groups = await Promise.all(
  ["fix", "check", "plugin", "build", "move", "to-esm", "scale"].map((name) => import(`./cases/${name}.mjs`)),
);
const cases = Object.assign({}, ...groups.map((group) => group.default));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(cases);
const unknown = chosen.find((name) => !(name in cases));
if (unknown) throw new Error(`There is no case "${unknown}". The cases: ${Object.keys(cases).join(", ")}.`);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function measure(node, args, cwd) {
  // Extra certificates cost every Node process the same at its start, which has nothing to do with the work.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const options = { cwd, env, encoding: "utf8", stdio: ["ignore", "ignore", "pipe", "pipe"], maxBuffer: 1 << 28 };
  const start = performance.now();
  const { status, output } = spawnSync(node, ["--require", program("report-memory.cjs"), ...args], options);
  const milliseconds = performance.now() - start;
  return {
    milliseconds,
    megabytes: Number.parseInt(output[3]) / 1024,
    fault: status === 0 ? undefined : `exit code ${status}`,
  };
}

/** Several times as fast as `fs.cpSync`, which would take most of the benchmark's time. */
function copyTree(from, to) {
  fs.mkdirSync(to);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, copy] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (entry.isDirectory()) copyTree(source, copy);
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), copy, "junction");
    else fs.writeFileSync(copy, fs.readFileSync(source));
  }
}

function runCase(benchmark, scratch) {
  const { title, prepare, preparesEach, contenders, rounds = 11, unchecked = [], faultOf } = benchmark;
  const { node = process.execPath } = benchmark;
  if (!fs.existsSync(node)) return console.log(`\n${title}: skipped. Run \`npm ci --prefix test/modern\` first.`);
  const rows = Object.entries(contenders).map(([name, args], index) => ({
    name,
    args,
    input: path.join(scratch, `input${preparesEach ? index : 0}`),
    runs: [],
  }));
  for (const { name, input } of preparesEach ? rows : rows.slice(0, 1)) prepare(input, name);

  for (let round = 0; round < rounds; round++) {
    // The order turns, so that no contender always runs after the same other one.
    for (const row of round % 2 === 0 ? rows : rows.toReversed()) {
      const dir = path.join(scratch, "work");
      copyTree(row.input, dir);
      const run = measure(node, row.args, dir);
      row.runs.push(run);
      row.fault ??= run.fault ?? (round > 0 || unchecked.includes(row.name) ? undefined : faultOf(dir));
      fs.rmSync(dir, { recursive: true });
    }
  }

  console.log(`\n${title} (median of ${rounds})\n\n| | ms | ratio | peak MB | output |\n|---|--:|--:|--:|---|`);
  const timeOf = ({ runs }) => median(runs.map((run) => run.milliseconds));
  // Runs of one round meet the same load on the machine, so they are compared with each other.
  const ratioOf = ({ runs }) => median(runs.map((run, round) => run.milliseconds / rows[0].runs[round].milliseconds));
  for (const row of rows) {
    const peak = Math.max(...row.runs.map((run) => run.megabytes));
    // A process that replaces itself with a native program, as TypeScript 7 does, reports nothing.
    const memory = Number.isNaN(peak) ? "" : peak.toFixed(0);
    const verdict = row.fault ?? (unchecked.includes(row.name) ? "" : "loads");
    console.log(`| ${row.name} | ${timeOf(row).toFixed(0)} | ${ratioOf(row).toFixed(2)} | ${memory} | ${verdict} |`);
  }
  if (rows.filter(({ name }) => preparesEach || name.startsWith("respecify")).some((row) => row.fault))
    process.exitCode = 1;
}

console.log(`Node ${process.version}, ${os.type()}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`);
for (const name of chosen) {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "respecify-bench-")));
  try {
    runCase(cases[name], scratch);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
