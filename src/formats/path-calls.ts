import path from "node:path";
import type { CallExpression, Node } from "@babel/types";
import { isRelative } from "../core/specifiers";
import { dottedName, unwrap, type Trail } from "../ast/walk";
import { COMPONENT_PATHS } from "../tools/known/angular";
import { PAGE_METHOD } from "../tools/known/electron";
import { STUBBERS } from "../tools/stubbers";
import { keyOf } from "../ast/nodes";
import { frozenAt, referenceFor, type ParsedCode } from "./parsed-code";
import { OWN_FOLDER, type FileList, type Reference } from "./references";

const GLOB_CALL = /^(?:import\.meta\.(?:glob|globEager|globEagerDefault|webpackContext)|require\.context)$/;
/** Whether the text may hold a call that takes a glob or a folder. */
export const MAY_GLOB = /import\.meta\s*\.(?:glob|webpackContext)|require\.context/;

export const MAY_LOAD = new RegExp(
  [
    PAGE_METHOD,
    ...COMPONENT_PATHS.keys,
    ...STUBBERS.map(({ name, calls }) => calls?.source.replace(/[$^]/g, "") ?? name),
  ].join("|"),
);

/** Calls that name files, and are no imports: a bundler's globs, Angular's components, Electron's pages, stubbing libraries. */
export function findPathCalls(code: ParsedCode, packageRoot: () => string): Reference[] {
  return code.trails.flatMap((trail) => {
    const { node } = trail;
    if (node.type !== "CallExpression" || node.arguments.length === 0) return [];
    const callee = dottedName(node.callee) ?? "";
    const method = node.callee.type === "MemberExpression" ? dottedName(node.callee.property) : callee;
    let found: Reference[];
    if (GLOB_CALL.test(callee)) found = inGlobCall(code, node, callee);
    else if (method === COMPONENT_PATHS.decorator) found = inComponent(code, node);
    else if (method === PAGE_METHOD) found = inPageCall(code, node, packageRoot());
    else found = inLoadingCall(code, node, callee, trail);
    return found.map((reference) => ({ ...reference, frozen: frozenAt(trail) }));
  });
}

function inGlobCall(code: ParsedCode, call: CallExpression, callee: string): Reference[] {
  const [patterns, options, filter] = call.arguments;
  const takes = /context$/i.test(callee) ? contextTest(options, filter) : undefined;
  const list: FileList = { name: `\`${callee}\``, holds: "matches", takes };
  const base = code.literalOf(propertiesOf(options).find(([key]) => key === "base")?.[1]);
  // With a `base`, relative patterns start there.
  const bases = base && [isRelative(base.value) ? path.join(OWN_FOLDER, base.value) : base.value];
  const globs = itemsOf(patterns).flatMap((item): Reference | [] => {
    const literal = code.literalOf(item);
    if (!literal) return [];
    const reference = referenceFor(literal, "glob", literal.value.startsWith("!") ? "!" : "");
    return { ...reference, list, bases: isRelative(reference.value) ? bases : undefined };
  });
  return base ? [...globs, referenceFor(base, "glob")] : globs;
}

/** What a context of webpack takes. A filter that is computed is taken to pass all. */
function contextTest(second: Node | undefined, third: Node | undefined): FileList["takes"] {
  const option = (name: string): Node | undefined => propertiesOf(second).find(([key]) => key === name)?.[1];
  const [depth, filter] = [option("recursive") ?? second, option("regExp") ?? third];
  const isFlat = depth?.type === "BooleanLiteral" && !depth.value;
  try {
    const pattern = filter?.type === "RegExpLiteral" ? new RegExp(filter.pattern, filter.flags) : /^/;
    return (name) => !(isFlat && name.includes("/")) && `./${name}`.search(pattern) !== -1;
  } catch {
    // Babel lets a pattern pass that is not valid.
    return undefined;
  }
}

function inPageCall(code: ParsedCode, call: CallExpression, root: string): Reference[] {
  const literal = code.literalOf(call.arguments[0]);
  return literal?.value.endsWith(".html") ? [{ ...referenceFor(literal, "path"), bases: [root], tentative: true }] : [];
}

function inComponent(code: ParsedCode, call: CallExpression): Reference[] {
  return propertiesOf(call.arguments[0])
    .filter(([key]) => COMPONENT_PATHS.keys.includes(key ?? ""))
    .flatMap(([, value]) => itemsOf(value).flatMap((item) => code.literalOf(item) ?? []))
    .map((literal) => ({ ...referenceFor(literal, "url"), tentative: true }));
}

function inLoadingCall(code: ParsedCode, call: CallExpression, callee: string, trail: Trail): Reference[] {
  const [first, ...others] = call.arguments;
  const literal = code.literalOf(first);
  if (!literal || callee === "require") return [];
  const library = code.moduleOf(call.callee, trail) ?? callee.split(".")[0];
  const stubber = STUBBERS.find(({ name, calls }) => (calls ? calls.test(callee) : name === library));
  if (!stubber) return [];
  const { keysFrom } = stubber;
  const via = keysFrom === "module" ? literal.value : undefined;
  const stubs = (keysFrom ? others : []).flatMap((argument) => {
    const object = argument.type === "Identifier" ? code.declarationOf(argument.name, trail) : argument;
    return propertiesOf(object).flatMap(([, , key]) => code.literalOf(key) ?? []);
  });
  const replacement = stubber.takesReplacement ? code.literalOf(others[0]) : undefined;
  return [
    ...[literal, replacement ?? []].flat().map((one) => referenceFor(one, "module")),
    ...stubs.map((stub) => ({ ...referenceFor(stub, "module"), via, tentative: true })),
  ];
}

function itemsOf(node: Node | undefined): (Node | null | undefined)[] {
  const inner = node && unwrap(node);
  return inner?.type === "ArrayExpression" ? inner.elements : [inner];
}

function propertiesOf(node: Node | undefined): [name: string | undefined, value: Node, key: Node][] {
  const inner = node && unwrap(node);
  if (inner?.type !== "ObjectExpression") return [];
  return inner.properties.flatMap((item) =>
    item.type === "ObjectProperty" ? [[keyOf(item), item.value, item.key]] : [],
  );
}
