// The expressions that CommonJS lacks, or reads in another way: `import.meta` and `import()`.
import type * as t from "@babel/types";
import { isRelative } from "../../core/specifiers";
import { insert } from "../../edit/splice";
import { dottedName, walk, type Trail } from "../../ast/walk";
import { declarationOf } from "../../ast/scope";
import { importMetaInCommonJs } from "../../rewrite/shims";
import { readSpecifier } from "../../scan/ast/specifier-parts";
import { replace, type CommonJsContext } from "./context";
import { namespaceOf, requireCall } from "./requires";

export function convertExpressions(context: CommonJsContext): void {
  if (!/\bimport\s*[(./]/.test(context.text)) return;
  const metas: Trail[] = [];
  walk(context.program, (trail) => {
    const { node } = trail;
    if (node.type === "MetaProperty" && node.meta.name === "import") metas.push(trail);
    else if (node.type === "CallExpression" && node.callee.type === "Import") convertImportCall(context, node, trail);
  });
  if (metas.length === 0) return;

  // An object, so that any other property is `undefined`, as it is to Node.
  const read = new Set(metas.map(({ key, parent }) => (key === "object" ? dottedName(parent!.node) : undefined)));
  const properties = [...importMetaInCommonJs("node:url")].filter(
    ([key]) => read.has(undefined) || read.has(`import.meta.${key}`),
  );
  const name = context.claim("_importMeta");
  context.header.push(`var ${name} = { ${properties.map(([key, [value]]) => `${key}: ${value}`).join(", ")} };`);
  for (const { node } of metas) context.edits.push(replace(node, name));
}

/**
 * Only `import()` can load every ES module, so it stays. But for CommonJS it would give `module.exports` as the
 * default, and only the names that Node can see.
 */
function convertImportCall(context: CommonJsContext, call: t.CallExpression, trail: Trail): void {
  const { edits, references } = context;
  const [source, options] = call.arguments;
  const parts = source && readSpecifier(source);
  const start = parts?.value ?? "";
  const target = parts && !parts.rest ? context.kindOfImport(start) : undefined;
  if (target === "module") return;
  const seesRequire = declarationOf("require", trail) === declarationOf("require", references.top);
  if (target && seesRequire && (!options || isData(options))) {
    const namespace = namespaceOf(context, requireCall(context, source!, start), target);
    edits.push(
      replace(call, `${context.global("Promise", trail)}.resolve().then(function () { return ${namespace}; })`),
    );
  } else if (context.isLenient || isRelative(start))
    edits.unshift(insert(call.end!, `.then(${context.helper("__unwrapCommonJs")})`));
}

function isData(node: t.Node): boolean {
  if (node.type !== "ObjectExpression") return node.type === "StringLiteral";
  return node.properties.every((property) => property.type === "ObjectProperty" && isData(property.value));
}
