import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { COMMANDS } from "../../dist/esm/cli/command-table.mjs";
import { createProgressLine } from "../../dist/esm/cli/progress.mjs";
import { node, respecify } from "../support/run.mjs";
import { createTree, readFile, readTree, ROOT } from "../support/tree.mjs";

const SAMPLE = fileURLToPath(new URL("sample-cli.cjs", import.meta.url));
const empty = createTree();
const sample = (line, dir = empty) => node(dir, [SAMPLE, ...line.split(" ")]);
const parsed = (line) => JSON.parse(sample(`echo --json ${line}`).stdout);

test("every spelling of a flag", () => {
  for (const [line, flags, positionals = []] of [
    ["a", {}, ["a"]],
    ["--dirnameVar a", { dirnameVar: true }, ["a"]],
    ["--no-dirname-var --ext=false", { dirnameVar: false, ext: false }],
    ["--dirname-var=false --ext dist", { dirnameVar: false, ext: true }, ["dist"]],
    ["--ext .mjs -p a --project=b=c", { ext: ".mjs", project: ["a", "b=c"] }],
    ["-- --ext", {}, ["--ext"]],
  ]) {
    const result = parsed(line);
    assert.deepEqual([result.flags, result.positionals], [flags, positionals], line);
  }
  assert.deepEqual(parsed("--exclude a --exclude b --dry").options, { exclude: ["a", "b"], dry: true });
  assert.deepEqual(parsed("--dry-run").options, { dry: true });
});

test("a mistake is refused with a hint, in JSON too", () => {
  for (const [line, hint] of [
    ["ehco", /Did you mean "echo"/],
    ["echo --dry-only", /Did you mean --dry\?/],
    ["echo --no-dirnamevar", /Did you mean --no-dirname-var\?/],
    ["echo -p --dry", /-p needs a value/],
    ["echo --dry=maybe", /true or false/],
  ]) {
    const { status, stderr } = sample(line);
    assert.equal(status, 2);
    assert.match(stderr, hint);
  }
  const { exitCode, diagnostics } = parsed("--nonsense");
  assert.deepEqual([exitCode, diagnostics[0].code], [2, "usage"]);
});

test("exit codes, --silent and --debug", () => {
  const warned = sample("echo warning");
  assert.deepEqual([warned.status, warned.stderr], [0, "a.js:2:3: warning: Look. [sample]\n"]);
  const silent = sample("echo warning error --silent");
  assert.deepEqual([silent.status, silent.output], [1, "a.js:2:3: error: Look. [sample]\n"]);
  const crashed = sample("echo crash");
  assert.equal(crashed.status, 2);
  assert.doesNotMatch(crashed.stderr, /^\s+at /m);
  assert.match(sample("echo crash --debug").stderr, /^\s+at /m);
});

test("--dry prints a diff that git applies", () => {
  for (const text of ["a\r\nb\r\nc", "b\n".repeat(3000)]) {
    const dir = createTree({ "a b.js": text });
    const { stdout } = node(dir, [SAMPLE, "shout", "a b.js", "lib/é.js", "--dry"]);
    assert.deepEqual(readTree(dir), { "a b.js": text });
    assert.equal(spawnSync("git", ["apply"], { cwd: dir, input: stdout }).status, 0);
    assert.deepEqual(readTree(dir), { "lib/é.js": text.replaceAll("b", "B") });
  }
  assert.equal(sample("shout a b --verbose", createTree({ a: "b" })).stdout, "moved a -> b\n1 file moved.\n");
});

test("piped output is whole, and a closed pipe is no error", async () => {
  assert.equal(sample("echo flood").stdout.split("\n").length, 200_002);
  const child = spawn(process.execPath, [SAMPLE, "echo", "flood"]);
  child.stdout.once("data", () => child.stdout.destroy());
  assert.deepEqual(await once(child, "exit"), [0, null]);
});

test("progress shows only on a terminal, and only after a second", () => {
  for (const isTerminal of [true, false]) {
    let [time, written] = [0, ""];
    const line = createProgressLine({ isTerminal, write: (text) => (written += text) }, () => time);
    for (time of [900, 1100, 1110]) line.update({ phase: "Reading", done: time, total: 2000 });
    line.clear();
    assert.equal(written, isTerminal ? "\rReading 1100/2000\x1b[K\r\x1b[K" : "");
  }
});

test("the version, and help with an example for every command", () => {
  assert.equal(respecify(empty, "--version").stdout.trim(), JSON.parse(readFile(ROOT, "package.json")).version);
  assert.equal(respecify(empty).status, 2);
  const general = respecify(empty, "--help").stdout;
  for (const name of Object.keys(COMMANDS)) {
    assert.match(general, new RegExp(`^  ${name} `, "m"));
    assert.match(respecify(empty, name, "--help").stdout, new RegExp(`--cwd[^]*Example:\n  respecify ${name}`));
  }
});

test("work that a config file began is finished before the exit", () => {
  // The run's own work comes first however slow the machine is: the timer starts when the exit code is set.
  const afterTheRun = "const wait = () => setTimeout(process.exitCode === undefined ? wait : late, 20); wait()";
  for (const start of [afterTheRun, 'process.once("beforeExit", late)']) {
    const dir = createTree({ "a.js": "", "respecify.config.cjs": `const late = () => console.log("late"); ${start};` });
    assert.equal(respecify(dir, "fix", "a.js").stdout, "No file changed.\nlate\n");
  }
});
