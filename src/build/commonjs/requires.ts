// `import` and `export … from` become `require`.
import type * as t from "@babel/types";
import { cached } from "../../core/lazy";
import { isIgnoreComment } from "../../core/sites";
import { decodeUrlPath, isRelative, splitSuffix } from "../../core/specifiers";
import { insert } from "../../edit/splice";
import { importedNames, isRequest, type RequestStatement } from "../../scan/ast/exports";
import { nameOfModule } from "../../ast/names";
import { usesOf } from "../../link/uses";
import { member, remove, replace, type CommonJsContext, type ImportKind } from "./context";
import { getter } from "./exports";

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

function convertRequest(context: CommonJsContext, request: RequestStatement): string[] {
  const { references, replacements, early, lazily } = context;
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

  /** `hold` gives the code that stands for a value which is worked out once. */
  function valueOf(name: string, local: string | undefined, module: string, hold: typeof variableFor): string {
    if (name !== "*" && name !== "default") return member(module, name);
    const target = context.kindOfImport(specifier);
    const uses = usesOf(references, local === undefined ? [] : references.to(local));
    // A namespace that is called or written to can only mean `module.exports`.
    if (name === "*")
      return uses.isCalled || uses.isWritten ? module : hold(namespaceOf(context, module, target), "all");
    if (target === "converted") return `${module}.default`;
    if (target === "whole" || (target === "marked" && uses.reads.has("default"))) return module;
    return `${hold(`${context.helper("__importDefault")}(${module})`, "interop")}.default`;
  }

  function earlyValueOf(name: string, local: string | undefined): string {
    const module = lazily(call, nameOfModule(specifier));
    const hold = (code: string, role: string) =>
      code === module ? code : lazily(code, `${nameOfModule(specifier)}_${role}`);
    return valueOf(name, local, module, hold);
  }

  for (const { name, alias } of names) {
    const local = request.type === "ImportDeclaration" ? alias : undefined;
    const value = valueOf(name, local, loaded, variableFor);
    if (local === undefined) statements.push(getter(context, alias, value));
    else replacements.set(local, value);
    if (context.cycle) early[local === undefined ? "exports" : "imports"].set(alias, () => earlyValueOf(name, local));
  }
  return statements;
}
