// All the checks of one file.
import type { Problem } from "../../core/diagnostics";
import { isTypeScript } from "../../core/extensions";
import { parentOf, posixRelative } from "../../core/paths";
import { isIgnoreComment, SITE_KINDS, type Site } from "../../core/sites";
import { findMismatches } from "../../link/find-mismatches";
import { createGuardTest } from "../../link/guards";
import { usesInText } from "../../link/import-uses";
import { takesValues } from "../../link/interop-target";
import type { InteropView } from "../../link/mismatch";
import { createExportFinder } from "../../link/own-functions";
import { describeMismatch, type Finding } from "../../link/problems";
import { findWrongFormat } from "../../link/wrong-format";
import { isInFunction } from "../../ast/walk";
import { findAssertKeyword, type TextSite } from "../../scan/text-site";
import { viewOf } from "../interop";
import { findScope } from "../../project/packages";
import type { LinkedTree } from "./linked-tree";
import { transformsTypes } from "./scripts";
import { createDependencyCheck } from "../../link/dependencies";
import { createSpecifierCheck } from "./specifiers";
import { checkFileType, checkNames } from "../../link/check-target";

export type PlacedFinding = [offset: number, Finding];

export interface ModuleSettings {
  /** Default: that of each file's tsconfig. */
  interopView?: InteropView;
  /** The output is meant for a bundler, so JSX is no error. */
  allowsJsx?: boolean;
  /** The TypeScript files that Node runs. Of any other, only the spelling of the specifiers is checked. */
  runSources?: ReadonlySet<string>;
}

const UTF16: Problem = {
  code: "wrong-encoding",
  message: "This file is in UTF-16, and Node reads code as UTF-8.",
  suggestion: "Save it as UTF-8.",
};

const OLD_ATTRIBUTE: Problem = {
  code: "import-assertion",
  message: "Node 22 and later refuse `assert` in an import.",
  suggestion: "Write `with`, or run `respecify fix`.",
};

const JSX: Problem = {
  code: "wrong-format",
  message: "Node cannot run JSX.",
  suggestion: "Compile it, or name the file .jsx.",
};

/** A URL need not name a module, and `import.meta.resolve` does not look at the disk. */
function mustLoad({ ignored, optional, kind }: Site): boolean {
  return !ignored && !optional && kind !== "url" && kind !== "import-call";
}

/** `files` are those being checked. A fault in any other file that they load is reported at the import. */
export function createModuleCheck(
  linked: LinkedTree,
  files: readonly string[],
  { interopView: view, allowsJsx, runSources }: ModuleSettings,
): (file: string) => PlacedFinding[] {
  const { tree, linker, graph } = linked;
  const checkSpecifier = createSpecifierCheck(tree, linker.load, files, runSources);
  const checkDependency = createDependencyCheck(linker, graph, new Set(files));

  function checkCode(file: string): PlacedFinding[] {
    const code = linked.codeOf(file);
    const { text, isStripped } = code;
    const { sites, jsx } = code.outline();
    const format = linker.formatOf(file);
    const isRun = format === "module" || format === "commonjs";
    const unrunnable: PlacedFinding[] = isRun ? findWrongFormat(code, format) : [];
    if (isRun && jsx !== undefined && !allowsJsx) unrunnable.push([jsx, JSX]);
    const hasWrongFormat = unrunnable.length > 0;
    if (isStripped) unrunnable.push(...findUnstrippable(file));
    const findings = unrunnable.filter(([offset]) => !followsIgnoreComment(text, offset));
    if (code.encoding.charset.startsWith("utf16")) findings.push([0, UTF16]);
    const uses = usesInText(text, code.program, createExportFinder(tree.resolver, file));
    const { placeOf } = uses;

    function checkRequire(site: TextSite, target: string): Finding | undefined {
      if (site.kind !== "require" || linker.formatOf(target) !== "module") return undefined;
      const closure = graph.closureOf(target);
      const waiting = [...closure].find(graph.hasTopLevelAwait);
      const [quoted, suggestion] = [JSON.stringify(site.value), "Load it with `import()`."];
      if (waiting !== undefined) {
        const where = waiting === target ? "it has" : `${posixRelative(tree.cwd, waiting)}, which it imports, has`;
        const message = `\`require\` cannot load ${quoted}: ${where} a top-level \`await\`.`;
        return { code: "require-async", message, suggestion };
      }
      const place =
        format === "commonjs" && graph.loadedAtOnce([target]).has(tree.fileSystem.realPath(file)) && placeOf(site);
      const message = `\`require\` cannot load the ES module ${quoted}, which loads this file in turn.`;
      return place && !isInFunction(place) ? { code: "require-cycle", message, suggestion } : undefined;
    }

    function checkSite(site: TextSite): PlacedFinding[] {
      const loader = SITE_KINDS[site.kind];
      const load = site.rest ? undefined : linker.load(site.value, file, loader);
      const target = load?.kind === "file" ? tree.fileSystem.realPath(load.file) : undefined;
      const failure =
        target === undefined
          ? checkSpecifier(site, file)
          : site.kind === "require-call" || (allowsJsx && target.endsWith(".jsx"))
            ? undefined
            : (checkFileType(linker, site, target, () => text, isStripped || undefined) ??
              checkRequire(site, target) ??
              checkDependency(site, target));
      if (failure) {
        const place = site.start === undefined && isRun && text.includes("typeof") && placeOf(site);
        return place && createGuardTest(format)(place) ? [] : [[site.offset, failure]];
      }
      if (loader === "require" || !takesValues(site)) return [];

      const exporter = target ?? linker.targetOf(site, file);
      const unlinked = exporter === undefined ? [] : checkNames(linker, site, exporter);
      const commonJs = target !== undefined && format === "module" && linker.commonJsExportsOf(target);
      const wrong = commonJs ? findMismatches(tree.fileSystem, site, commonJs, uses, view ?? viewOf(tree, file)) : [];
      return [
        ...unlinked.map(({ name, ...finding }): PlacedFinding => [offsetOfName(text, site, name), finding]),
        ...wrong
          .filter(({ isCertain, meant }) => isCertain && meant !== "property" && meant !== "nothing")
          .map((mismatch): PlacedFinding => [site.offset, { ...describeMismatch(mismatch), severity: "warning" }]),
      ];
    }

    // In an ES module with no finding so far, each free `require` is guarded and does not run.
    const hasRequire = format !== "module" || hasWrongFormat || text.includes("createRequire");
    for (const site of sites) {
      const assertion = site.ignored ? undefined : findAssertKeyword(text, site);
      if (assertion !== undefined) findings.push([assertion, OLD_ATTRIBUTE]);
      if (mustLoad(site) && (hasRequire || SITE_KINDS[site.kind] === "import")) findings.push(...checkSite(site));
    }
    return findings.sort(([a], [b]) => a - b);
  }

  function findUnstrippable(file: string): PlacedFinding[] {
    const scope = findScope(tree.fileSystem, parentOf(file));
    const { refusals, needsCompiling } = linked.strippedOf(file);
    return scope && transformsTypes(scope) ? refusals : [...refusals, ...needsCompiling];
  }

  function checkTypeScript(file: string): PlacedFinding[] {
    return linked.typedSitesOf(file).flatMap((site): PlacedFinding[] => {
      const finding = mustLoad(site) && checkSpecifier(site, file);
      return finding ? [[site.offset, finding]] : [];
    });
  }

  return (file) =>
    (isTypeScript(file) || tree.isSource(file)) && !runSources?.has(file) ? checkTypeScript(file) : checkCode(file);
}

/** Whether the line before an offset is an ignore comment. */
function followsIgnoreComment(text: string, offset: number): boolean {
  const [before = ""] = text.slice(0, offset).split("\n").slice(-2, -1);
  return isIgnoreComment(/^\s*\/[/*](.*)/.exec(before)?.[1] ?? "");
}

function offsetOfName(text: string, { start, offset }: TextSite, name: string): number {
  const clause = text.slice(start, offset);
  const found = [...clause.matchAll(/(?<=[{,]\s*["']?)[^\s{},"']+/g)].find(([word]) => word === name);
  return found ? start! + found.index : offset;
}
