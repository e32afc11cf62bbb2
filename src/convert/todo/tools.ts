// Checks for the tools whose settings assume CommonJS.
import path from "node:path";
import { settingsOf } from "../../formats/tool-settings";
import { stringsIn } from "../../fs/json";
import { toolsIn } from "../../project/used-tools";
import { LINTER, missingLintSettings } from "../../tools/lint-settings";
import { REQUIRE_HOOKS } from "../../tools/require-hooks";
import type { Syntax } from "../../tools/tool";
import { valuesOf } from "../package/tool-files";
import { MANIFEST, type ConvertedPackage, type TodoItem } from "./manifest";

/** As the conversion writes them. */
const SYNTAX: [Syntax, RegExp][] = [
  ["import-meta", /import\.meta/],
  ["export-star-as", /export \* as/],
  ["string-names", / as ["']/],
  ["top-level-await", /^[^\s/].*\bawait import\(/m],
  ["import-attributes", /\bwith \{ ?type:/],
];

export function checkLinter({ project, root, texts }: ConvertedPackage): TodoItem[] {
  const { fileSystem } = project.graph;
  const syntax = SYNTAX.filter(([, pattern]) => texts.some((text) => pattern.test(text))).map(([feature]) => feature);
  const used = toolsIn(fileSystem, root).find(({ tool }) => tool === LINTER.tool);
  return (used?.configs ?? []).flatMap((file) => {
    const settings = settingsOf(fileSystem, { ...used!, configs: [file] });
    const missing = missingLintSettings(file, (key) => valuesOf(settings, key), syntax).map((one) => `\`${one}\``);
    const message = `${LINTER.tool.name}'s settings may not let it parse the converted files.`;
    const suggestion = `Set ${missing.join(" and ")} for them.`;
    return missing.length === 0 ? [] : { code: LINTER.code, file, message, suggestion };
  });
}

export function checkRequireHooks({ project, root, manifest, changesType }: ConvertedPackage): TodoItem[] {
  const { fileSystem } = project.graph;
  const starters = toolsIn(fileSystem, root).filter(({ tool }) => tool.tests || tool.commands);
  const places = [
    ...stringsIn(manifest.scripts).map((value) => ({ file: path.join(root, MANIFEST), value })),
    ...starters.flatMap((used) => settingsOf(fileSystem, used)),
  ];
  return REQUIRE_HOOKS.flatMap(({ name, start, job, remedy }) => {
    const file = changesType || job === "measure" ? places.find(({ value }) => start.test(value))?.file : undefined;
    const message = `${name} hooks into \`require\`, and does not ${job} ES modules.`;
    const code = job === "measure" ? "todo-coverage" : "todo-loader";
    return file === undefined ? [] : { code, file, message, suggestion: remedy };
  });
}
