import path from "node:path";
import { move } from "../../commands/move";
import type { Rename } from "../../relocate/options";
import { hasTokens } from "../../relocate/tokens";
import { messageOf, RespecifyError } from "../../core/error";
import { isRecord } from "../../core/validate";
import { refuseMissingInput } from "../../files/list-files";
import { workingDirectory } from "../../files/options";
import { disk } from "../../resolve/file-system";
import { refuseUsage } from "../arguments";
import { defineCommand } from "../command";

export const command = defineCommand({
  summary: "Move files and folders, and make every reference follow",
  usage: "<from>... <to>",
  details: [
    "Sources are files, folders or quoted globs. A destination with tokens starts from each file's own folder.",
    "For src/lib/module.spec.js: {rootDir} the project's root, {dir} src/lib, {base} module.spec.js, {name} module,",
    "{ext} spec.js, {dirs.0} src, {exts.0} spec, {ancestors.0} or {..} lib, {ancestors.1} or {...} src.",
  ].join("\n"),
  example: `respecify move src/utils src/lib/utils --dry\nrespecify move "src/services/*.js" "./{name}/index.js"`,
  writes: true,
  flags: {
    map: {
      type: "string",
      value: "file",
      description: 'Take the moves from a JSON file: { "from": "to" } or [["from", "to"]]',
    },
    alreadyMoved: { type: "boolean", description: "The files were moved by other means: only repair the references" },
  },
  run({ positionals, flags: { map, alreadyMoved }, options }) {
    const mapped = map === undefined ? [] : readMap(map, workingDirectory(options));
    const named = map !== undefined && positionals.length === 0 ? [] : pairArguments(positionals);
    return move([...mapped, ...named], { ...options, alreadyMoved });
  },
});

function pairArguments(positionals: readonly string[]): Rename[] {
  const sources = positionals.slice(0, -1);
  const last = positionals.at(-1) ?? "";
  if (sources.length === 0 || positionals.includes("")) {
    refuseUsage("move needs a source and a destination.", "For example: respecify move src/a.ts src/lib/a.ts");
  }
  // Several sources go into a folder, which need not exist yet.
  const isFolder =
    sources.filter((source) => !source.startsWith("!")).length > 1 && !hasTokens(last) && path.extname(last) === "";
  return sources.map((source) => [source, isFolder ? `${last}/` : last]);
}

function readMap(name: string, cwd: string): Rename[] {
  const file = path.resolve(cwd, name);
  const text = disk.readText(file) ?? refuseMissingInput(name, cwd);
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    throw new RespecifyError({ code: "invalid-json", file, message: `This is not valid JSON: ${messageOf(error)}.` });
  }
  // `move` checks the pairs.
  return (isRecord(content) ? Object.entries(content) : [content].flat()) as Rename[];
}
