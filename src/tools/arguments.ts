import { commandOf, listOf } from "./table";

/** Whatever the program, a flag with such a name takes no path. */
const NAME_FLAG =
  /^--(?:[\w.-]*(?:env|Env|name|Name|Environment|environment)|mode|target|format|platform|reporter|presets?|tag|filter|configuration|conditions|grep|scope|ui|branch|parser|type|module|lib)$/;

/** Whether the program starts the command that follows it, as `npx` does. */
export function isLauncher(program: string): boolean {
  return commandOf(program)?.args === "command";
}

/**
 * What a word of a command is to its program; nothing if we do not know. The program comes first, and `--a=b` is two
 * words. A flag that the table does not list is taken to have no value.
 */
export function argumentKind(command: readonly string[], index: number): "path" | "module" | "name" | undefined {
  const known = commandOf(command[0]!);
  if (!known) return NAME_FLAG.test(command[index - 1]!) ? "name" : undefined;
  const kindAfter = (flag: string): "path" | "module" | "name" | undefined => {
    if ([known.pathFlags, known.outputFlags].flatMap(listOf).includes(flag)) return "path";
    if (listOf(known.moduleFlags).includes(flag)) return "module";
    return listOf(known.valueFlags).includes(flag) || NAME_FLAG.test(flag) ? "name" : undefined;
  };
  const before = command[index - 1]!;
  if (kindAfter(before)) return kindAfter(before);
  const earlier = command.slice(1, index).filter((word, at) => !word.startsWith("-") && !kindAfter(command[at]!));
  const isFirst = earlier.every((word) => listOf(known.subcommands).includes(word));
  if (isFirst && listOf(known.subcommands).includes(command[index]!)) return "name";
  // What follows a script, or `--`, is for another program.
  if (command.includes(known.tool.tests?.flag ?? "\0")) return "path";
  if (known.args === "modules") return isFirst ? "module" : undefined;
  if (known.args === "names")
    return command.slice(0, index).includes("--") || before.startsWith("--") ? undefined : "name";
  return known.args === "paths" ? "path" : undefined;
}

/** Whether a word of a command is a flag that the table gives a value. */
export function takesValue(command: readonly string[], index: number): boolean {
  const { pathFlags, outputFlags, moduleFlags, valueFlags } = commandOf(command[0]!) ?? {};
  return [pathFlags, outputFlags, moduleFlags, valueFlags].flatMap(listOf).includes(command[index]!);
}
