// Checks for the tools whose settings assume CommonJS.
import path from "node:path";
import { unlessRefused } from "../../core/refusals";
import { createMatcher } from "../../files/matcher";
import { settingsOf } from "../../formats/tool-settings";
import { stringsIn } from "../../fs/json";
import { findPackage } from "../../project/packages";
import { readTsconfig } from "../../project/tsconfig";
import { isIncluded } from "../../project/tsconfig-files";
import { toolsIn } from "../../project/used-tools";
import {
  FORMATTERS,
  IMPORT_RULES,
  isForAllFiles,
  lintConfigAmong,
  LINTER,
  missingLintSettings,
} from "../../tools/lint-settings";
import { REQUIRE_HOOKS } from "../../tools/require-hooks";
import { isAtLeast } from "../../tools/table";
import { TEST_LOADER } from "../../tools/test-loader";
import { TYPE_TESTS } from "../../tools/type-tests";
import { isConverted } from "../model";
import type { Graph } from "../package/graph";
import type { Syntax } from "../../tools/tool";
import { readersIn, readersOf, tsconfigForJs, unreadableBy } from "../package/syntax";
import { outcomeOf } from "../report";
import { valuesOf } from "../package/tool-files";
import { MANIFEST, thisFile, type ConvertedPackage, type TodoItem } from "./manifest";

/** As the conversion writes them. */
const SYNTAX: [Syntax, shown: string, RegExp][] = [
  ["modules", "ES modules", /^/],
  ["import-meta", "`import.meta`", /import\.meta/],
  ["export-star-as", "`export * as`", /export \* as/],
  ["string-names", '`as "module.exports"`', /^(?:export|import|\s).* as ["']/m],
  ["top-level-await", "top-level `await`", /^[^\s/].*\bawait import\(/m],
  ["import-attributes", '`with { type: "json" }`', /\bwith \{ ?type:/],
];

const syntaxIn = (texts: readonly string[], among: (feature: Syntax) => boolean) =>
  SYNTAX.filter(([feature, , pattern]) => among(feature) && texts.some((text) => pattern.test(text)));

/** Names each tool that is too old for the syntax that the conversion had to write. */
export function checkVersions({ project, root, texts, modules }: ConvertedPackage): TodoItem[] {
  const { fileSystem } = project.graph;
  const runners = new Set(modules.filter(isConverted).flatMap(({ runner }) => runner ?? []));
  const readers = [...readersIn(fileSystem, root), ...[...runners].flatMap((one) => readersOf(one, fileSystem))];
  return [...new Map(readers.map((reader) => [reader.tool, reader])).values()].flatMap((reader) => {
    const { tool, version } = reader;
    const unread = syntaxIn(texts, (feature) => unreadableBy(reader).includes(feature));
    // A tool that hooks into `require` has its own advice.
    if (unread.length === 0 || REQUIRE_HOOKS.some(({ name }) => name === tool.name)) return [];
    const since = unread.map(([feature]) => tool.syntax![feature]!);
    const least = since.reduce((a, b) => a && b && (isAtLeast(a, b) ? a : b));
    const what = unread[0]![0] === "modules" ? unread[0]![1] : unread.map(([, shown]) => shown).join(" or ");
    const message = `${tool.name}${version === undefined ? "" : ` ${version}`} cannot read ${what}.`;
    const suggestion = least
      ? `The converted files need version ${least} or later.`
      : "No version can, so they need another tool.";
    const code = tool === LINTER.tool ? LINTER.code : tool === TEST_LOADER.tool ? TEST_LOADER.codes.todo : "todo-tool";
    return { code, file: MANIFEST, message, suggestion };
  });
}

export function checkLinter({ project, root, texts }: ConvertedPackage): TodoItem[] {
  const { fileSystem } = project.graph;
  const used = toolsIn(fileSystem, root).find(({ tool }) => tool === LINTER.tool);
  const file = used && lintConfigAmong(used.configs);
  if (file === undefined) return [];
  // A version that is too old for some syntax also rejects the setting for it.
  const syntax = syntaxIn(texts, (one) => !unreadableBy(used!).includes(one)).map(([feature]) => feature);
  const settings = settingsOf(fileSystem, { ...used!, configs: [file] }).filter(({ keys }) => isForAllFiles(keys));
  const missing = missingLintSettings(file, (key) => valuesOf(settings, key), syntax);
  const message = `${LINTER.tool.name}'s settings may not let it parse the converted files.`;
  const suggestion = `Set ${missing.join(" and ")} for them.`;
  return missing.length === 0 ? [] : [{ code: LINTER.code, file, message, suggestion }];
}

/** A shared config may turn the rules on, and only running it would tell. So an installed plugin counts. */
export function checkImportRules({ project, root, texts }: ConvertedPackage): TodoItem[] {
  const plugins = IMPORT_RULES.filter((name) => findPackage(project.graph.fileSystem, name, root));
  if (plugins.length === 0 || !texts.some((text) => /^import /m.test(text))) return [];
  const message = `Rules of ${plugins.join(" and ")} may reject the order, place or extensions of the new imports.`;
  const suggestion = "Allow extensions, which Node needs. If the linter's --fix sorts imports, run your tests again.";
  return [{ code: "todo-format", file: MANIFEST, message, suggestion }];
}

/** Under the settings for CommonJS, `tsc` rejects `import.meta` and default imports in the JavaScript that it takes. */
export function checkTypeChecker({ project, root, modules }: ConvertedPackage): TodoItem[] {
  const config = tsconfigForJs(project.graph.fileSystem, root);
  if (!config || /^(?:node|es|preserve)/i.test(String(config.compilerOptions.module))) return [];
  if (!modules.some((module) => isConverted(module) && isIncluded(config, module.file))) return [];
  const message = "TypeScript reads the converted files with its settings for CommonJS.";
  return [{ code: "todo-tool", file: config.file, message, suggestion: 'Set `"module": "nodenext"`.' }];
}

/** A type test never runs, so `"type"` matters to it only where TypeScript follows Node. */
export function isIndifferentTypeTest({ fileSystem, scopeOf }: Graph, file: string): boolean {
  const root = scopeOf(file)?.root;
  const used = root && toolsIn(fileSystem, root).find(({ tool }) => tool === TYPE_TESTS.tool);
  if (!used || !createMatcher(TYPE_TESTS.globs, root)(file)) return false;
  const stated = [root, path.dirname(file)].map(
    (folder) =>
      unlessRefused(() => readTsconfig(fileSystem, path.join(folder, "tsconfig.json")))?.compilerOptions.module,
  );
  return ![...stated, ...valuesOf(settingsOf(fileSystem, used), "module")].some((one) => /^node/i.test(String(one)));
}

export function checkFormatters({ project, root }: ConvertedPackage): TodoItem[] {
  return toolsIn(project.graph.fileSystem, root)
    .filter(({ tool, runs }) => FORMATTERS.includes(tool.name) && runs.length > 0)
    .map(({ tool }) => ({
      code: "todo-format",
      file: MANIFEST,
      message: `${tool.name} may lay out the changed lines differently.`,
      suggestion: "Let it format the converted files.",
    }));
}

export function checkBundled({ modules }: ConvertedPackage): TodoItem[] {
  const found = modules.filter((module) => module.bundler && module.selected && outcomeOf(module) === "withRequire");
  return found.slice(0, 1).map(({ file, bundler }) => ({
    code: "todo-build",
    file,
    message: `${thisFile(found)} now uses \`createRequire\`, which ${bundler} cannot follow.`,
    suggestion: "Make an import of each `require` that --verbose lists there.",
  }));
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
