import type { types as t } from "@babel/core";
import { unwrap, type ChildKeys } from "../../ast/walk";
import { MOCK_CALLS } from "../../tools/for-plugin";

/** In the callee of every call that is a site by default, or that makes a `require`. */
const LOADER_NAME = new RegExp(`equire$|^(?:URL|System|${MOCK_CALLS.map(({ object }) => object).join("|")})$`);

/**
 * Whether other plugins may have added a site with a text that is not `known`. It is a few times quicker than finding
 * the sites, and nearly always says no.
 */
export function mayHaveNewSite(program: t.Program, childKeys: ChildKeys, known: (text: string) => boolean): boolean {
  const isNew = (source: t.Node | null | undefined): boolean =>
    source != null && (source.type !== "StringLiteral" || !known(source.value));

  const pending: t.Node[] = [program];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type.startsWith("TS") && /^TS(?:ImportType|ExternalModuleReference|ModuleDeclaration)$/.test(node.type))
      return true;
    if (
      "callee" in node
        ? mayLoad(node.callee) && isNew((node as t.CallExpression).arguments?.[0])
        : isNew((node as t.ImportDeclaration).source)
    )
      return true;
    const keys = childKeys[node.type] ?? [];
    for (let at = 0; at < keys.length; at++) {
      const child = (node as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>)[keys[at]!];
      if (!Array.isArray(child)) {
        if (child && child.type !== "Identifier") pending.push(child);
      } else {
        for (let index = 0; index < child.length; index++) if (child[index]) pending.push(child[index]!);
      }
    }
  }
  return false;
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
