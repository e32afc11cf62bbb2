// The uses of each import of a file, from its AST or its text.
import type { Identifier, Program } from "@babel/types";
import type { ImportedName, Site } from "../core/sites";
import { findSites, type AstSite } from "../scan/ast/find-sites";
import { unexported } from "../ast/nodes";
import { findReferences, type References } from "../ast/references";
import type { ChildKeys, Trail } from "../ast/walk";
import type { TextSite } from "../scan/text-site";
import { guessUses } from "./guess-uses";
import type { ExportFinder } from "./own-functions";
import { noUses, usesOf, type Uses } from "./uses";

/** An absent name stands for the value of an `import()`. */
export interface ImportUses<AnySite extends Site> {
  exactly(site: AnySite, name: ImportedName | undefined): Uses;
  /** A cheaper answer that may hold uses which are none. */
  roughly?(site: AnySite, name: ImportedName | undefined): Uses | undefined;
  /** What one place does with an import. */
  at(use: Trail): Uses;
  /** The uses of an import that can run before the module's first statement, when a cycle leads back to it. */
  early(alias: string): Trail<Identifier>[];
  references(): References;
  /** The declaration or call that holds a site. */
  placeOf(site: AnySite): Trail | undefined;
}

const reexported = (): Uses => ({ ...noUses(), escapes: true });

export function usesInAst(program: Program, findExport: ExportFinder, childKeys?: ChildKeys): ImportUses<AstSite> {
  let found: References | undefined;
  const references = (): References => (found ??= findReferences(program, childKeys));
  return {
    references,
    placeOf: (site) => site.owner,
    at: (use) => usesOf(references(), [use], { findExport }),
    exactly(site, name) {
      if (!name) return usesOf(references(), [site.owner], { isPromise: true, findExport });
      return site.kind === "import" ? usesOf(references(), references().to(name.alias), { findExport }) : reexported();
    },
    early: (alias) => (exportsHoistedFunction(program) ? references().to(alias).filter(isInHoistedFunction) : []),
  };
}

/** `parse` is called at most once, and only where the text leaves a doubt. */
export function usesInText(text: string, parse: () => Program, findExport: ExportFinder): ImportUses<TextSite> {
  let program: Program | undefined;
  let uses: ImportUses<AstSite> | undefined;
  let sites: Map<number, AstSite> | undefined;
  const inAst = (): ImportUses<AstSite> => (uses ??= usesInAst((program ??= parse()), findExport));
  const siteInAst = ({ offset }: TextSite): AstSite | undefined =>
    (sites ??= new Map(findSites((program ??= parse()), {}).sites.map((one) => [one.source.start!, one]))).get(offset);
  return {
    references: () => inAst().references(),
    at: (use) => inAst().at(use),
    early: (alias) => inAst().early(alias),
    placeOf: (site) => siteInAst(site)?.owner,
    exactly(site, name) {
      if (name && site.kind !== "import") return reexported();
      return siteInAst(site) ? inAst().exactly(siteInAst(site)!, name) : noUses();
    },
    roughly: (site, name) =>
      name && site.kind === "import"
        ? guessUses(text, name.alias, [site.start!, site.endOffset], findExport)
        : undefined,
  };
}

/** Only such a function can be called from outside before the module runs. */
export function exportsHoistedFunction({ body }: Program): boolean {
  const names = new Set(body.flatMap((node) => (node.type === "FunctionDeclaration" ? (node.id?.name ?? []) : [])));
  return body.some((node) =>
    node.type === "ExportNamedDeclaration" && !node.declaration
      ? !node.source && node.specifiers.some((one) => one.type === "ExportSpecifier" && names.has(one.local.name))
      : node.type.startsWith("Export") && unexported(node).type === "FunctionDeclaration",
  );
}

export function isInHoistedFunction(use: Trail): boolean {
  let statement = use;
  while (statement.parent?.parent) statement = statement.parent;
  return use.node.type === "Identifier" && unexported(statement.node).type === "FunctionDeclaration";
}
