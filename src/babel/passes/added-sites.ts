import type { types as t } from "@babel/core";
import { unwrap, type ChildKeys } from "../../ast/walk";
import { MOCK_CALLS } from "../../tools/for-plugin";

/** In the callee of every call that is a site by default, or that makes a `require`. */
const LOADER_NAME = new RegExp(`equire$|^(?:URL|System|define|${MOCK_CALLS.map(({ object }) => object).join("|")})$`);

/**
 * Calls `visit` with each literal that may be a specifier, or a copy of one. It answers whether it knows the text.
 * Returns whether the program may hold a site that is not known. This is a few times quicker than finding the sites.
 */
export function visitSpecifiers(
  program: t.Program,
  childKeys: ChildKeys,
  visit: (literal: t.StringLiteral) => boolean,
): boolean {
  const isNew = (source: t.Node | null | undefined): boolean =>
    source != null && (source.type !== "StringLiteral" || !visit(source));

  function visitCall({ callee, arguments: [first, second] = [] }: t.CallExpression): boolean {
    if (mayLoad(callee)) {
      // AMD and SystemJS list what a module needs, after its name if it has one.
      const list = first?.type === "ArrayExpression" ? first : second;
      if (list?.type !== "ArrayExpression") return isNew(first);
      list.elements.forEach(isNew);
    } else if (first?.type === "StringLiteral" && callee.type === "Identifier" && first.value.includes("/")) {
      // A plugin may turn imports into calls of a loader of its own.
      visit(first);
    }
    return false;
  }

  function holdsNewSite(node: t.Node, type: t.Node["type"]): boolean {
    switch (type) {
      case "CallExpression":
      case "OptionalCallExpression":
      case "NewExpression":
        return visitCall(node as t.CallExpression);
      case "ImportDeclaration":
      case "ExportNamedDeclaration":
      case "ExportAllDeclaration":
      case "ImportExpression":
      case "DeclareExportDeclaration":
      case "DeclareExportAllDeclaration":
        return isNew((node as t.ImportDeclaration).source);
      default:
        return type === "TSImportType" || type === "TSExternalModuleReference" || type === "TSModuleDeclaration";
    }
  }

  let mayHaveNew = false;
  const pending: (t.Node | null)[] = [program];
  while (pending.length > 0) {
    const node = pending.pop();
    // Nodes have many shapes, which makes each read of a property slow.
    const type = node?.type;
    if (type === undefined || type === "Identifier") continue;
    if (holdsNewSite(node!, type)) mayHaveNew = true;
    const keys = childKeys[type] ?? [];
    for (let at = 0; at < keys.length; at++) {
      const child = (node as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>)[keys[at]!];
      if (Array.isArray(child)) for (let index = 0; index < child.length; index++) pending.push(child[index]!);
      else if (child) pending.push(child);
    }
  }
  return mayHaveNew;
}

function mayLoad(expression: t.Node): boolean {
  const callee = unwrap(expression);
  switch (callee.type) {
    case "Identifier":
      return LOADER_NAME.test(callee.name);
    case "MemberExpression":
    case "OptionalMemberExpression":
      return mayLoad(callee.property) || mayLoad(callee.object);
    case "CallExpression":
      return mayLoad(callee.callee);
    case "SequenceExpression":
      return mayLoad(callee.expressions.at(-1)!);
    case "Import":
    case "MetaProperty":
      return true;
    default:
      return false;
  }
}
