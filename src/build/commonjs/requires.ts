// `import` and `export … from` become `require`.
import type * as t from "@babel/types";
import { cached } from "../../core/lazy";
import { isIgnoreComment } from "../../core/sites";
import { decodeUrlPath, isRelative, splitSuffix } from "../../core/specifiers";
import { insert } from "../../edit/splice";
import { importedNames } from "../../scan/ast/exports";
import { nameOfModule } from "../../ast/names";
import { usesOf } from "../../link/uses";
import { member, remove, replace, type CommonJsContext, type ImportKind } from "./context";
import { getter } from "./exports";

type Request = t.ImportDeclaration | t.ExportAllDeclaration | (t.ExportNamedDeclaration & { source: t.StringLiteral });

export function isRequest(statement: t.Node): statement is Request {
  return "source" in statement && Boolean(statement.source);
}

/** Imports run before all other code, wherever they are written. */
export function convertRequests(context: CommonJsContext): void {
  const { program, edits, lineEnd } = context;
  const firstCode = program.body.find((statement) => !isRequest(statement) && !isInert(statement));
  for (const request of program.body.filter(isRequest)) {
    const code = convertRequest(context, request).join(lineEnd);
    if (!firstCode || request.start! < firstCode.start!) edits.push(replace(request, code));
    else {
      // The comments before a statement belong to it, and may be a note for a bundler.
      const before = program.body[program.body.indexOf(firstCode) - 1];
      if (before && isRequest(before)) edits.push(insert(before.end!, lineEnd + code));
      else edits.push(insert(firstCode.start!, code + lineEnd));
      edits.push(remove(context, request));
    }
  }
}

function isInert(statement: t.Statement): boolean {
  const inner = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  return !inner || inner.type === "FunctionDeclaration";
}

/** `require` takes a path where `import` takes a URL. */
export function requireCall(context: CommonJsContext, source: t.Node, specifier: string, isIgnored = false): string {
  const asPath = isRelative(specifier) ? decodeUrlPath(splitSuffix(specifier)[0]) : specifier;
  // Babel can be set up to import the ES form of its helpers, which lies beside the other.
  const name = asPath.replace(/^(@babel\/runtime[\w-]*\/helpers\/)esm\//, "$1");
  const literal = name === specifier ? context.sourceOf(source) : JSON.stringify(name);
  return `require(${isIgnored ? "/* respecify-ignore */ " : ""}${literal})`;
}

/** The code for the namespace of what `loaded` gives. */
export function namespaceOf({ helper }: CommonJsContext, loaded: string, target: ImportKind): string {
  if (target === "unwrapped") return `${helper("__importDefault")}(${loaded})`;
  return target === "converted" ? loaded : `${helper("__importStar")}(${loaded}${target === "whole" ? ", true" : ""})`;
}

function convertRequest(context: CommonJsContext, request: Request): string[] {
  const { references, replacements } = context;
  const specifier = request.source.value;
  const comments = [...(request.leadingComments ?? []), ...(request.source.leadingComments ?? [])];
  const isIgnored = comments.some(({ value }) => isIgnoreComment(value));
  const call = requireCall(context, request.source, specifier, isIgnored);
  const names = importedNames(request);
  if (!names && context.kindOfImport(specifier) !== "unwrapped")
    return [`${context.helper("__exportStar")}(${call}, exports);`];
  if (!names?.length) return [`${call};`];

  const loaded = context.claim(`_${nameOfModule(specifier)}`);
  const statements = [`var ${loaded} = ${call};`];
  const variables = new Map<string, string>();
  const variableFor = (code: string, role: string): string =>
    cached(variables, code, () => {
      if (code === loaded) return loaded;
      const name = context.claim(`${loaded}_${role}`);
      statements.push(`var ${name} = ${code};`);
      return name;
    });

  function valueOf(name: string, alias?: string): string {
    if (name !== "*" && name !== "default") return member(loaded, name);
    const target = context.kindOfImport(specifier);
    const uses = usesOf(references, alias === undefined ? [] : references.to(alias));
    // A namespace that is called or written to can only mean `module.exports`.
    if (name === "*")
      return uses.isCalled || uses.isWritten ? loaded : variableFor(namespaceOf(context, loaded, target), "all");
    if (target === "converted") return `${loaded}.default`;
    if (target === "whole" || (target === "marked" && uses.reads.has("default"))) return loaded;
    return `${variableFor(`${context.helper("__importDefault")}(${loaded})`, "interop")}.default`;
  }

  for (const { name, alias } of names) {
    if (request.type === "ImportDeclaration") replacements.set(alias, valueOf(name, alias));
    else statements.push(getter(context, alias, valueOf(name)));
  }
  return statements;
}
