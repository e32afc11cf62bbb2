import { nearest } from "../core/nearest";
import { holdInterrupts } from "../files/interrupts";
import type { WriteOptions } from "../files/options";
import { parseArguments, refuseUsage } from "./arguments";
import {
  flagsOf,
  optionFlagsOf,
  type REPORT_FLAGS,
  type Command,
  type Flags,
  type FlagValues,
  type Outcome,
} from "./command";
import { COMMANDS } from "./command-table";
import { openOutput } from "./output";
import { createReporter, REPORTERS } from "./reporter";

type SharedValues = FlagValues<typeof REPORT_FLAGS> & Pick<WriteOptions, "cwd" | "dry">;

/** Runs a command line, and resolves to its exit code. */
export async function main(argv: readonly string[], commands = COMMANDS): Promise<number> {
  // Until the flags are understood, a mistake in them is still to be reported in the form that was asked for.
  const line = ` ${argv.join(" ")} `;
  let reporter = createReporter({
    json: argv.includes("--json"),
    debug: argv.includes("--debug"),
    reporter: / --reporter[ =](json|github) /.exec(line)?.[1],
    color: / --no-colou?r /.test(line) ? false : undefined,
  });
  try {
    const [name, ...rest] = argv[0] === "help" && argv[1] ? [argv[1], "--help"] : argv;
    if (name === "--version" || name === "-v") return print((await import("./help")).version());
    if (name === undefined || ["help", "--help", "-h"].includes(name)) {
      const help = await (await import("./help")).generalHelp();
      return name === undefined ? print(help, 2) : print(help);
    }
    const command = await loadCommand(name, commands);
    const { positionals, values } = parseArguments(rest, flagsOf(command));
    const shared: SharedValues = values;
    if (shared.help) return print((await import("./help")).commandHelp(name, command));

    if (!REPORTERS.includes(shared.reporter ?? "text"))
      refuseUsage(`There is no reporter "${shared.reporter}".`, `Use one of: ${REPORTERS.join(", ")}.`);
    const writes = "dry" in command.options;
    reporter = createReporter({ ...shared, writes });
    const options = { ...pick(values, optionFlagsOf(command)), onProgress: reporter.onProgress };
    const flags = pick(values, command.flags) as FlagValues<Flags>;
    const { report, reportError, onWatching } = reporter;
    const run = (): Promise<Outcome | undefined> =>
      command.run({ positionals, flags, options, report, reportError, onWatching });
    // A watcher never ends, and is mostly idle: there the writer alone holds signals back.
    const outcome = await (writes && !values.watch ? holdInterrupts(run) : run());
    return outcome ? report(outcome) : 0;
  } catch (error) {
    return reporter.reportError(error);
  }
}

async function loadCommand(name: string, commands: typeof COMMANDS): Promise<Command> {
  if (Object.hasOwn(commands, name)) return (await commands[name]!()).command;
  const names = Object.keys(commands);
  const all = `The commands are: ${names.join(", ")}.`;
  if (name.startsWith("-")) refuseUsage(`A command must come first, before ${name}.`, all);
  const meant = nearest(name, names, 2);
  return refuseUsage(`There is no command "${name}".`, meant ? `Did you mean "${meant}"?` : all);
}

function pick(values: Record<string, unknown>, flags: Flags = {}): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).filter(([name]) => name in flags));
}

function print(text: string, exitCode = 0): number {
  openOutput(exitCode === 0 ? 1 : 2).write(`${text}\n`);
  return exitCode;
}
