import path from "node:path";
import { words } from "../core/words";
import { argumentKind, isLauncher } from "../tools/arguments";
import { commandOf, listOf } from "../tools/table";
import { OWN_FOLDER, type FileList, type Reference } from "./references";
import type { Literal } from "./settings";

const SUBCOMMANDS = words(`build test dev start serve preview run watch check lint format fmt generate init install sync
  clean deploy publish release bench docs open export add ci`);
const PATH_FLAG =
  /^-(?:[pCdow]|-(?:[\w-]*(?:dir|Dir|directory|folder|path|Path|root)|prefix|cwd|watch|out|output|src))$/;
const NAME_FLAG =
  /^-(?:[tgeRm]|-(?:[\w.-]*(?:env|Env|name|Name|Environment|environment)|mode|target|format|platform|reporter|preset|presets|tag|filter|configuration|conditions|grep|scope|ui|branch|parser|type|module|lib|selectProjects))$/;

interface Word {
  text: string;
  /** Its offset in the whole command line. */
  at: number;
  isQuoted: boolean;
}

const TOKEN = /(&&|\|\|?|[;&()\n])|"([^"]*)"|'([^']*)'|([^\s"'&|;()<>]+)/g;

/** The words of a command line that may name a file. `name` is for messages. */
export function findCommandPaths(literal: Literal, name: string, bases: readonly string[] = [OWN_FOLDER]): Reference[] {
  const offsets = offsetsOf(literal);
  const list: FileList = { name, holds: "matches" };
  const references: Reference[] = [];
  const allWords: string[] = [];

  function readLine(line: string, start: number, folders: readonly string[]): void {
    const outer: (readonly string[])[] = [];
    let command: Word[] = [];
    for (const { 1: operator, 2: double, 3: single, 4: plain, index } of `${line}\n`.matchAll(TOKEN)) {
      const text = double ?? single ?? plain;
      if (text !== undefined) {
        command.push({ text, at: start + index + (plain ? 0 : 1), isQuoted: !plain });
        continue;
      }
      readCommand(command, folders);
      const [first, target] = command.map((word) => word.text);
      if ((first === "cd" || first === "pushd") && target) folders = folders.map((base) => enter(base, target));
      if (operator === "(") outer.push(folders);
      if (operator === ")") folders = outer.pop() ?? folders;
      command = [];
    }
  }

  function readCommand(command: readonly Word[], folders: readonly string[]): void {
    let program: string | undefined;
    let previous = "";
    const firstWord = allWords.length;
    for (const { text } of command) allWords.push(text);
    for (const word of command) {
      const assigned = /^(?:-[\w.:-]+|\w+)=/.exec(word.text)?.[0] ?? "";
      const negation = word.text.startsWith("!", assigned.length) ? 1 : 0;
      const value = word.text.slice(assigned.length + negation);
      const before = assigned ? assigned.slice(0, -1) : previous;
      // A package manager runs an installed command as well as a script.
      const isKnown = /^(?:paths|modules)$/.test(commandOf(value)?.args ?? "");
      const starts = listOf(commandOf(program ?? "")?.starts);
      if (starts.includes(previous) || (starts.length > 0 && isKnown && (previous === program || previous === "--")))
        program = undefined;
      const isProgram =
        program === undefined && !assigned && !value.startsWith("-") && (isKnown || !/^-+\w/.test(previous));
      previous = assigned && value ? "" : word.text.replace(/=$/, "");
      if (isProgram && !isLauncher(value)) program = path.posix.basename(value);
      // As `concurrently` and `nodemon --exec` take one.
      if (/\s/.test(value) && !/^[^\s/]*\//.test(value)) {
        if (program !== "echo") readLine(value, word.at + word.text.length - value.length, folders);
        continue;
      }
      const isBare = !/[./\\*]/.test(value);
      const isVariable = /^\w+=/.test(assigned);
      const certainty = !isBare
        ? "path"
        : isProgram || isVariable
          ? undefined
          : classifyBareWord(value, before, program);
      if (!certainty || /^(?:$|[-$%/])/.test(value) || (isProgram && !value.includes("/"))) continue;

      const at = word.at + word.text.length - value.length;
      const loads = commandOf(program ?? "")?.args === "modules" && !PATH_FLAG.test(before) && !isProgram;
      references.push({
        kind: loads ? "entry" : "path",
        loader: "require",
        value,
        start: literal.start + offsets[at]!,
        end: literal.start + offsets[at + value.length]!,
        escape(written) {
          const runnable = isProgram && !written.includes("/") ? `./${written}` : written;
          // Double quotes work in the shells of Unix and of Windows.
          return literal.escape(word.isQuoted || !/[\s&|;()<>']/.test(runnable) ? runnable : `"${runnable}"`);
        },
        canHold: (written) => countSpecial(written) <= countSpecial(value),
        tentative: true,
        optional: true,
        bases: folders,
        remainingWords: () => allWords.slice(firstWord),
        list,
        negated: negation === 1,
        frozen: certainty === "unsure" ? "the word may not be meant as a path" : undefined,
      });
    }
  }

  if (offsets.length === literal.value.length + 1) readLine(literal.value, 0, bases);
  return references;
}

/** `test` is a folder to `mocha test`, and a script to `npm test`. */
function classifyBareWord(word: string, before: string, program = ""): "path" | "unsure" | undefined {
  const args = commandOf(program)?.args;
  if (args === "names" && before === "--") return "unsure";
  const kind = argumentKind(before === program ? [program, word] : [program, before, word], before === program ? 1 : 2);
  if (args === "names") return kind === "path" ? kind : undefined;
  if (NAME_FLAG.test(before) || kind === "name") return undefined;
  if (PATH_FLAG.test(before) || args === "paths" || args === "modules") return "path";
  if (before === program && SUBCOMMANDS.has(word)) return undefined;
  return before.startsWith("-") || SUBCOMMANDS.has(word) ? "unsure" : "path";
}

/** Characters that a shell acts on even between quotes, and that Unix and Windows escape in different ways. */
function countSpecial(word: string): number {
  return word.match(/[$`"'%]/g)?.length ?? 0;
}

function enter(base: string, folder: string): string {
  return path.isAbsolute(base) ? path.resolve(base, folder) : path.join(base, folder);
}

/** For each offset in a string's value, that in its text as written. Escapes are those of JSON and JavaScript. */
function offsetsOf({ raw, value }: Literal): number[] {
  const characters = raw.matchAll(raw === value ? /[^]/g : /\\u[\da-f]{4}|\\[^]|[^]/gi);
  return [...[...characters].map(({ index }) => index), raw.length];
}
