// The expressions that CommonJS lacks, or reads in another way: `import.meta` and `import()`.
import type * as t from "@babel/types";
import { isRelative } from "../../core/specifiers";
import { insert } from "../../edit/splice";
import { dottedName, walk, type Trail } from "../../ast/walk";
import { replace, type Context } from "./context";
import { namespaceOf, requireCall } from "./requires";

const TO_URL = 'require("node:url").pathToFileURL';
const IMPORT_META: Readonly<Record<string, string>> = {
  url: `${TO_URL}(__filename).href`,
  dirname: "__dirname",
  filename: "__filename",
  main: "require.main === module",
  resolve: `function (name) { return require("node:module").isBuiltin(name) ? name.replace(/^(node:)?/, "node:") : /^\\.{0,2}\\/|^\\w+:/.test(name) ? new (require("node:url").URL)(name, ${TO_URL}(__filename)).href : ${TO_URL}(require.resolve(name)).href; }`,
};

export function convertExpressions(context: Context): void {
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
  const properties = Object.entries(IMPORT_META).filter(
    ([key]) => read.has(undefined) || read.has(`import.meta.${key}`),
  );
  const name = context.claim("_importMeta");
  context.header.push(`var ${name} = { ${properties.map(([key, value]) => `${key}: ${value}`).join(", ")} };`);
  for (const { node } of metas) context.edits.push(replace(node, name));
}

/**
 * Only `import()` can load every ES module, so it stays. But for CommonJS it would give `module.exports` as the
 * default, and only the names that Node can see.
 */
function convertImportCall(context: Context, call: t.CallExpression, trail: Trail): void {
  const { edits, references, top } = context;
  const [source, options] = call.arguments;
  const { start, isWhole } = fixedStart(source);
  const target = isWhole ? context.targetOf(start) : undefined;
  if (target === "module") return;
  const seesRequire = references.declarationOf("require", trail) === references.declarationOf("require", top);
  if (target && seesRequire && (!options || isData(options))) {
    const namespace = namespaceOf(context, requireCall(context, source!, start), target);
    edits.push(
      replace(call, `${context.global("Promise", trail)}.resolve().then(function () { return ${namespace}; })`),
    );
  } else if (context.isLenient || isRelative(start))
    edits.unshift(insert(call.end!, `.then(${context.helper("__unwrapCommonJs")})`));
}

function fixedStart(source: t.Node | undefined): { start: string; isWhole: boolean } {
  if (source?.type === "StringLiteral") return { start: source.value, isWhole: true };
  if (source?.type === "TemplateLiteral")
    return { start: source.quasis[0]!.value.cooked ?? "", isWhole: source.expressions.length === 0 };
  return { start: source?.type === "BinaryExpression" ? fixedStart(source.left).start : "", isWhole: false };
}

function isData(node: t.Node): boolean {
  if (node.type !== "ObjectExpression") return node.type === "StringLiteral";
  return node.properties.every((property) => property.type === "ObjectProperty" && isData(property.value));
}
