import path from "node:path";
import { words as wordSet } from "../core/words";
import { argumentKind, isLauncher } from "../tools/arguments";
import { commandOf, listOf } from "../tools/table";
import { OWN_FOLDER, type FileList, type Reference } from "./references";
import type { Literal } from "./settings";
import { countSpecial, dropStart, quoteWord, splitCommands, textOf, type Located, type WordPart } from "./shell-words";

/** After a program that we do not know, these are taken to choose what it does. */
const USUAL_SUBCOMMANDS =
  wordSet(`build test dev start serve preview run watch check lint format fmt generate init install sync
  clean deploy publish release bench docs open export add ci`);

type Role = ReturnType<typeof argumentKind> | "program";

/** The words of a command line that may name a file. `name` is for messages. */
export function findCommandPaths(literal: Literal, name: string, bases: readonly string[] = [OWN_FOLDER]): Reference[] {
  const list: FileList = { name, holds: "matches" };
  const references: Reference[] = [];
  const allWords: string[] = [];

  function readLine(line: Located, folders: readonly string[]): void {
    const outer: (readonly string[])[] = [];
    for (const { words, redirects, operator } of splitCommands(line)) {
      const firstWord = allWords.length;
      for (const word of words) allWords.push(textOf(word));
      for (const [word, role] of [...readArguments(words), ...redirects.map((file) => [file, "path"] as const)]) {
        const isNegated = textOf(word).startsWith("!");
        const reference = toReference(literal, isNegated ? dropStart(word, 1) : word, role);
        const remainingWords = (): string[] => allWords.slice(firstWord);
        if (reference) references.push({ ...reference, bases: folders, list, negated: isNegated, remainingWords });
        // As `concurrently` and `nodemon --exec` take one.
        const isCommand = word.length === 1 && /^[^\s/]*\s|^\S+\s+-/.test(word[0]!.text) && role !== "path";
        if (isCommand && allWords[firstWord] !== "echo") readLine(word[0]!, folders);
      }
      const [first, target] = words.map(textOf);
      if ((first === "cd" || first === "pushd") && target) folders = folders.map((base) => enter(base, target));
      if (operator === "(") outer.push(folders);
      if (operator === ")") folders = outer.pop() ?? folders;
    }
  }

  const offsets = offsetsOf(literal);
  if (offsets.length === literal.value.length + 1) readLine({ text: literal.value, offsets }, bases);
  return references;
}

/** Each word of one command that is no flag, with what its program takes it for. Of `--a=b`, that is `b`. */
function* readArguments(words: readonly WordPart[][]): Generator<[WordPart[], Role]> {
  /** From the program on. */
  let command: string[] = [];
  for (const whole of words) {
    const assigned = /^(?:-[\w.:-]+|\w+)=/.exec(whole[0]!.text)?.[0] ?? "";
    const word = dropStart(whole, assigned.length);
    const value = textOf(word);
    const isVariable = /^\w/.test(assigned);
    const isProgram = !assigned && startsProgram(command, value);
    if (isProgram) command = [path.posix.basename(value)];
    else if (!isVariable) command.push(...(assigned ? [assigned.slice(0, -1), value] : [value]));
    if (value === "" || value.startsWith("-")) continue;
    if (isProgram || isVariable) yield [word, isProgram ? "program" : "name"];
    else yield [word, argumentKind(command, command.length - 1) ?? (isSubcommand(command) ? "name" : undefined)];
  }
}

/** Whether the next word is a program: the first, or one that a launcher or a package manager starts. */
function startsProgram(command: readonly string[], next: string): boolean {
  const [program, previous = ""] = [command[0], command.at(-1)];
  if (program === undefined || next.startsWith("-")) return program === undefined;
  const isKnown = /^(?:paths|modules)$/.test(commandOf(next)?.args ?? "") || Boolean(commandOf(next)?.tool.packages);
  if (isLauncher(program)) return isKnown || !/^-+\w/.test(previous) || previous === "-y";
  const starts = listOf(commandOf(program)?.starts);
  return starts.includes(previous) || (starts.length > 0 && isKnown && (previous === program || previous === "--"));
}

function isSubcommand(command: readonly string[]): boolean {
  return command.length === 2 && USUAL_SUBCOMMANDS.has(command[1]!);
}

function toReference(literal: Literal, word: readonly WordPart[], role: Role): Reference | undefined {
  const value = textOf(word);
  const isBare = !/[./\\*]/.test(value);
  if (/^(?:$|[$%/])/.test(value) || (role === "program" && !value.includes("/"))) return undefined;
  const [first, last] = [word[0]!, word.at(-1)!];
  const isInQuotes = word.length === 1 && first.isQuoted;
  return {
    kind: role === "name" && isBare ? "name" : role === "module" ? "entry" : "path",
    loader: "require",
    value,
    start: isInQuotes ? first.offsets[0]! : first.start,
    end: isInQuotes ? first.offsets.at(-1)! : last.end,
    escape(written) {
      // It must not be taken for a flag, a comment or a variable, nor a program be looked for in the PATH.
      const needsDot = /^(?:[-!#~]|\w+=)/.test(written) || (role === "program" && !written.includes("/"));
      const spelt = needsDot ? `./${written}` : written;
      return literal.escape(isInQuotes ? spelt : quoteWord(spelt, value));
    },
    canHold: (written) => countSpecial(written) <= countSpecial(value),
    tentative: true,
    optional: true,
    unproven: role === undefined || role === "name",
  };
}

function enter(base: string, folder: string): string {
  return path.isAbsolute(base) ? path.resolve(base, folder) : path.join(base, folder);
}

/** For each offset in a string's value, that in the file. Escapes are those of JSON and JavaScript. */
function offsetsOf({ raw, value, start }: Literal): number[] {
  const characters = raw.matchAll(raw === value ? /[^]/g : /\\u[\da-f]{4}|\\[^]|[^]/gi);
  return [...[...characters].map(({ index }) => start + index), start + raw.length];
}
