import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isInside, posixRelative } from "../../core/paths";
import { needsUnixShell, TEST_LOADER } from "../../tools/test-loader";
import { isConverted, linkedModules, moduleOf, withDependencies, type Module, type Runner } from "../model";
import type { PlannedFiles } from "../package/draft";
import { needsNameUnderRunner } from "../package/module-folders";
import type { Project } from "../package/project";
import { hasStandIn } from "../package/stand-ins";
import { valuesOf } from "../package/tool-files";

const { tool, flag, codes, remedies } = TEST_LOADER;
const { name } = tool;

/** What keeps the runner from running the converted files. Tests that will fail get a warning each. */
export function checkRunner(runner: Runner, project: Project, draft: PlannedFiles): Diagnostic[] {
  const { graph, sources, destinations } = project;
  const { root, settings } = runner;
  const modules = [...graph.modules.values()];
  const own = modules.filter((module) => module.runner === runner);
  const file = path.join(root, "package.json");
  const found: Diagnostic[] = [];
  const add = (message: string, suggestion: string): unknown =>
    found.push({ code: codes.todo, severity: "info", file, message, suggestion });
  function list(listed: Module[], message: string, suggestion: string): void {
    const names = listed.map((module) => posixRelative(root, destinations.destinationOf(module.file)));
    if (names.length > 0) add(`${message}: ${names.join(", ")}.`, suggestion);
  }

  const [before, after = before] = [sources.read(file).text, draft.get(file)?.text];
  if (!before.includes(flag) && needsUnixShell(after))
    add(`The scripts now set NODE_OPTIONS for ${name}, since the code reads \`process.execArgv\`.`, remedies.variable);
  if (!after.includes(flag)) add(`${name} needs its ES module mode.`, `Run it with NODE_OPTIONS=${flag}.`);

  const needsCompiler = (module: Module): boolean =>
    /\.(?:tsx?|jsx)$/.test(module.file) &&
    !valuesOf(settings, TEST_LOADER.moduleExtensionsKey).includes(path.extname(module.file)) &&
    [...linkedModules(module), ...module.targets.map(moduleOf)].some((next) => next && isConverted(next));
  const compiled = own.filter((module) => module.isTest && [...withDependencies([module])].some(needsCompiler));
  list(
    compiled,
    `${name} compiles these tests to CommonJS, so they cannot load the converted files`,
    remedies.compiled,
  );
  const message = `${name} compiles this test to CommonJS, which cannot load ES modules there.`;
  for (const { file } of compiled)
    found.push({ code: codes.kept, severity: "warning", file, message, suggestion: remedies.compiled });

  const isRenamed = (module: Module): boolean => isInside(root, module.file) && destinations.renames.has(module.file);
  const guessing = own.filter(({ facts }) => facts.computed.some(({ prefix, isImport }) => !prefix && !isImport));
  const mayBeGuessed = (module: Module): boolean =>
    guessing.length > 0 && module.needsName && module.importers.size === 0 && !module.isTest && hasStandIn(module);
  list(
    modules.filter((module) => isRenamed(module) && (needsNameUnderRunner(module) || mayBeGuessed(module))),
    `A computed \`require\` under ${name} may ask for these by their old names, which are ES modules now`,
    "Make it ask for the .cjs files.",
  );
  if (modules.some((module) => isConverted(module) && module.hasUnseenLoader && module.importers.size === 0))
    list(
      guessing,
      `Under ${name}, a computed \`require\` cannot load a converted file. These have one`,
      "If a test fails there, pass --keep for what it loads.",
    );
  const mixed = own.filter((module) => module.kept && module.facts.isMixed);
  list(mixed, "These now run as ES modules, where mocks and `require` do not work as they did", remedies.mocks);
  const covered = valuesOf(settings, TEST_LOADER.coverageKeys);
  if (covered.length > 0 && !covered.join().includes("cjs") && own.some((one) => isRenamed(one) && !one.isTest))
    add(`${name}'s coverage leaves out the files that became .cjs.`, remedies.coverage);
  return found;
}
