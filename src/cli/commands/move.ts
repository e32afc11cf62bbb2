import path from "node:path";
import { moveWithMap } from "../../commands/move";
import { isPath } from "../../core/specifiers";
import { workingDirectory } from "../../files/options";
import { readMapFile } from "../../relocate/moves/map-file";
import { MOVE_OPTIONS, type Rename } from "../../relocate/options";
import { hasTokens } from "../../relocate/moves/tokens";
import { refuseUsage } from "../arguments";
import { defineCommand } from "../command";

export const command = defineCommand({
  summary: "Move files and folders, and make every reference follow",
  usage: "<from>... <to>",
  details: [
    "Sources are files, folders or quoted globs. A destination with tokens starts from each file's own folder.",
    "For src/lib/module.spec.js: {rootDir} the project's root, {dir} src/lib, {base} module.spec.js, {name} module,",
    "{ext} spec.js, {dirs.0} src, {exts.0} spec, {ancestors.0} or {..} lib, {ancestors.1} or {...} src.",
    "For a name with braces, double them: {{id}}.js.",
  ].join("\n"),
  example: `respecify move src/utils src/lib/utils --verify "npm test"\nrespecify move "src/services/*.js" "./{name}/index.js"`,
  options: MOVE_OPTIONS,
  flags: {
    map: { value: "file", description: 'Take the moves from a JSON file: { "from": "to" } or [["from", "to"]]' },
  },
  run({ positionals, flags: { map }, options }) {
    const pairs = options.alias as string[] | undefined;
    const mapFile = map === undefined ? undefined : readMapFile(map, workingDirectory(options));
    const named = mapFile && positionals.length === 0 ? [] : pairArguments(positionals);
    const renames = [...(mapFile?.renames ?? []), ...named];
    return moveWithMap(renames, { ...options, alias: pairs && readAliases(pairs) }, mapFile);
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

function readAliases(pairs: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, name, folder] = /^([^=]+)=(.+)$/.exec(pair) ?? [];
      if (!name || !folder)
        refuseUsage(`--alias takes a name and a folder, and not "${pair}".`, "For example: --alias @=src");
      return [name, isPath(folder) ? folder : `./${folder}`];
    }),
  );
}
