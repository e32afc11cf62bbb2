// Keeps declaration files true to the modules that they describe.
import type * as t from "@babel/types";
import type { Diagnostic } from "../../core/diagnostics";
import { isDeclaration, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { isInside } from "../../core/paths";
import { lineEndOf } from "../../core/positions";
import { unlessRefused } from "../../core/refusals";
import { isRelative } from "../../core/specifiers";
import { applyEdits, editsFor, type Edit } from "../../edit/splice";
import { createScanner } from "../../scan/scanner";
import { createPrinter, type Printer } from "../edit/printer";
import { isConverted, isForUsers, isPublic, servesRequire } from "../model";
import type { Project } from "../package/project";
import type { Speller } from "../package/speller";
import { specifierOfSibling } from "../package/stand-ins";
import { defaultTakenBy, OWN_DEFAULT, takeOwnDefault } from "./defaults";
import { exposeAssignment, exposeOwnDefault } from "./exports";
import { rewriteImports } from "./imports";
import type { DeclarationOutline } from "../../scan/declarations";
import { createDeclarationReader } from "./reader";

export function createDeclarations(project: Project, speller: Speller) {
  const { graph, sources, described, moduleFolders, commonJsFolders, destinations } = project;
  const scan = createScanner();
  const { outlineOf, typesOf, namesIn } = createDeclarationReader(project);

  /** Whether it describes a file that is converted, or describes none and lies where `.js` changes its meaning. */
  function becomesModule(file: string): boolean {
    const module = described.get(file);
    if (module && module.facts.syntax !== "module") return isConverted(module);
    const { root, manifest } = graph.scopeOf(file) ?? {};
    const isIn = (folders: ReadonlySet<string>): boolean =>
      [...folders].some((folder) => isInside(folder, file) && isInside(root ?? folder, folder));
    return file.endsWith(".d.ts") && manifest?.type !== "module" && isIn(moduleFolders) && !isIn(commonJsFolders);
  }

  function printerFor(text: string): Printer {
    const quote = /(?:from|require\()\s*(["'])/.exec(text)?.[1] as "'" | '"' | undefined;
    const semicolons = /;\s*$/m.test(text);
    return createPrinter({ ...project.style, quote: quote ?? project.style.quote, semicolons }, lineEndOf(text));
  }

  function followSpecifiers(file: string, text: string): Edit[] {
    const sites = unlessRefused(() => scan(text, file)) ?? [];
    return sites.flatMap((site) => {
      const { value: specifier, rest } = site;
      const target =
        isRelative(specifier) && !rest
          ? (typesOf(specifier, file) ?? graph.fileOfLink({ specifier, kind: "import" }, file))
          : undefined;
      return target === undefined
        ? []
        : editsFor(site, { value: speller.follow(specifier, file, target, "import", becomesModule(file)) });
    });
  }

  function rewriteExports(file: string, outline: DeclarationOutline, printer: Printer): Edit[] {
    const { text, assignment, exported, isModule } = outline;
    const module = described.get(file);
    if (assignment) {
      const { expression, start, end } = assignment.node;
      const written = text.slice(expression.start!, expression.end!);
      const local = expression.type === "Identifier" ? written : "_exports";
      const exposed = { ...namesIn(file), local, servesRequire: !!module && servesRequire(module) };
      const lines = [
        local === written ? [] : `import ${local} = ${written}`,
        `export default ${local}`,
        defaultTaken.has(file) ? exposeOwnDefault(outline, OWN_DEFAULT, printer) : [],
        exposeAssignment(outline, exposed, printer),
      ];
      return [{ start: start!, end: end!, text: printer.statements(lines.flat()).trimEnd() }];
    }
    const hasDefault =
      module &&
      isConverted(module) &&
      module.shape !== "none" &&
      module.offers !== "names" &&
      (!module.native || isPublic(module));
    if (!hasDefault || !isModule || exported.includes("default")) return [];
    return [append(file, outline, "export * as default from")];
  }

  /** Appends a re-export from the file itself. That turns off implicit exports, so those are listed too. */
  function append(file: string, { text, implicit }: DeclarationOutline, head: string): Edit {
    const [placed, printer] = [destinations.destinationOf(file), printerFor(text)];
    const self = specifierOfSibling(withExtension(placed, runtimeExtensionOf(placed)), printer);
    const lines = [implicit.length > 0 ? `export ${printer.list(implicit)}` : [], `${head} ${self}`];
    const at = /^\/\/# sourceMappingURL=/m.exec(text)?.index ?? text.length;
    return { start: at, end: at, text: (text[at - 1] === "\n" ? "" : printer.eol) + printer.statements(lines.flat()) };
  }

  /** The statements of a new ES module that take the `default` that a CommonJS declaration had among its exports. */
  function defaultsTakenIn(file: string): { node: t.Statement; item: t.Node; target: string }[] {
    return (outlineOf(file)?.body ?? []).flatMap((node) => {
      const taken = defaultTakenBy(node);
      const target = taken && typesOf(taken.source, file);
      const outline = outlineOf(target);
      const isHidden = outline?.assignment
        ? becomesModule(target!) && exposeOwnDefault(outline, OWN_DEFAULT, printerFor("")).length > 0
        : renamed.includes(target!) && outline?.exported.includes("default");
      return isHidden && target ? { node, item: taken!.item, target } : [];
    });
  }

  const renamed = [...destinations.renames].flatMap(([from, to]) => (to.endsWith(".d.cts") ? from : []));
  const modules = project.files.filter((file) => isDeclaration(file) && becomesModule(file));
  const defaultTaken = new Set(modules.flatMap(defaultsTakenIn).map(({ target }) => target));

  return {
    textOf(file: string): string {
      const { text } = sources.read(file);
      const edits = followSpecifiers(file, text);
      if (defaultTaken.has(file) && !outlineOf(file)!.assignment)
        edits.push(append(file, outlineOf(file)!, `export { default as ${OWN_DEFAULT} } from`));
      const outline = becomesModule(file) ? outlineOf(file) : undefined;
      if (!outline) return applyEdits(text, edits);
      const printer = printerFor(text);
      edits.push(...defaultsTakenIn(file).map(({ node, item }) => takeOwnDefault(node, item, text, printer)));
      const imports = rewriteImports(outline, printer, {
        assigns: (specifier) => outlineOf(typesOf(specifier, file))?.assignment !== undefined,
        exportsOf(specifier) {
          const loaded = isRelative(specifier) ? undefined : graph.load(specifier, file, "import");
          return loaded === undefined ? undefined : graph.linker.commonJsExportsOf(loaded);
        },
      });
      return applyEdits(text, [...edits, ...imports, ...rewriteExports(file, outline, printer)]);
    },

    /** The types of the ES module that takes the old name of a CommonJS file. */
    standInFor(file: string): string | undefined {
      const outline = outlineOf(file);
      if (!outline?.isModule) return undefined;
      const printer = printerFor(outline.text);
      const source = specifierOfSibling(withExtension(destinations.renames.get(file)!, ".cjs"), printer);
      const head = [`import value = require(${source})`, "export default value"];
      if (!outline.assignment) return printer.statements([...head, `export * from ${source}`]);
      const exposed = { ...namesIn(file), local: "value", servesRequire: true };
      return printer.statements([
        ...head,
        ...exposeAssignment({ ...outline, text: "", exported: [] }, exposed, printer),
      ]);
    },

    /** A compiled module that keeps its exports object has that as its default, which its types cannot say. */
    warningsOf(file: string): Diagnostic[] {
      const module = described.get(file);
      const isWhole =
        module && isForUsers(module) && isConverted(module) && !module.native && module.facts.exports.marked;
      if (!isWhole || !outlineOf(file)?.exported.includes("default")) return [];
      const message =
        "TypeScript now gives importers the default that is declared here, and not the whole exports object.";
      return [
        {
          code: "default-changed",
          severity: "warning",
          file,
          message,
          suggestion: "The module's default export is still that object. Declare it so, if the two differ.",
        },
      ];
    },
  };
}
