import path from "node:path";
import type { CallExpression, Node } from "@babel/types";
import { isRelative } from "../core/specifiers";
import { dottedName, unwrap, type Trail } from "../ast/walk";
import { frozenAt, keyOf, referenceFor, type ParsedCode } from "./parsed-code";
import { OWN_FOLDER, type FileList, type Reference } from "./references";

const GLOB_CALL = /^(?:import\.meta\.(?:glob|globEager|globEagerDefault|webpackContext)|require\.context)$/;
/** Whether the text may hold a call that takes a glob or a folder. */
export const MAY_GLOB = /import\.meta\s*\.(?:glob|webpackContext)|require\.context/;

/** Packages whose function loads a module, and from where the keys of its second argument name the stand-ins. */
const LOADERS = new Map<string, "module" | "caller" | undefined>([
  ["proxyquire", "module"],
  ["esmock", "caller"],
  ["require-inject", "caller"],
  ...["rewire", "mock-require", "quibble", "import-fresh", "decache", "clear-module"].map(
    (name) => [name, undefined] as const,
  ),
]);
/** The same for the test runners of Node and Bun, testdouble and tap. */
const LOADING_METHOD = /(?:^|\.)mock\.module$|^td\.replace(?:Esm)?$|^t\.mock(?:Require|Import)$/;
export const MAY_LOAD = new RegExp(
  String.raw`templateUrl|styleUrl|mock\.module|td\.replace|t\.mock[RI]|${[...LOADERS.keys()].join("|")}`,
);

/** Calls that name files, and are no imports: a bundler's globs, Angular's components, stubbing libraries. */
export function findPathCalls(code: ParsedCode): Reference[] {
  return code.trails.flatMap((trail) => {
    const { node } = trail;
    if (node.type !== "CallExpression" || node.arguments.length === 0) return [];
    const callee = dottedName(node.callee) ?? "";
    const found = GLOB_CALL.test(callee)
      ? inGlobCall(code, node, callee)
      : /(?:^|\.)Component$/.test(callee)
        ? inComponent(code, node)
        : inLoadingCall(code, node, callee, trail);
    return found.map((reference) => ({ ...reference, frozen: frozenAt(trail) }));
  });
}

function inGlobCall(code: ParsedCode, { arguments: [patterns, options] }: CallExpression, callee: string): Reference[] {
  const list: FileList = { name: `\`${callee}\``, holds: "matches" };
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

function inComponent(code: ParsedCode, call: CallExpression): Reference[] {
  return propertiesOf(call.arguments[0])
    .filter(([key]) => key === "templateUrl" || key === "styleUrl" || key === "styleUrls")
    .flatMap(([, value]) => itemsOf(value).flatMap((item) => code.literalOf(item) ?? []))
    .map((literal) => ({ ...referenceFor(literal, "url"), tentative: true }));
}

function inLoadingCall(code: ParsedCode, call: CallExpression, callee: string, trail: Trail): Reference[] {
  const [first, ...others] = call.arguments;
  const literal = code.literalOf(first);
  if (!literal || callee === "require") return [];
  const library = packageOf(code, call.callee, trail) ?? "";
  if (!LOADERS.has(library) && !LOADING_METHOD.test(callee)) return [];
  const keysFrom = callee.startsWith("t.mock") ? "caller" : LOADERS.get(library);
  const via = keysFrom === "module" ? literal.value : undefined;
  const stubs = (keysFrom ? others : []).flatMap((argument) => {
    const object = argument.type === "Identifier" ? code.declarationOf(argument.name, trail) : argument;
    return propertiesOf(object).flatMap(([, , key]) => code.literalOf(key) ?? []);
  });
  const replacement = library === "mock-require" ? code.literalOf(others[0]) : undefined;
  return [
    ...[literal, replacement ?? []].flat().map((one) => referenceFor(one, "module")),
    ...stubs.map((stub) => ({ ...referenceFor(stub, "module"), via, tentative: true })),
  ];
}

/** The package that a chain such as `require("proxyquire").noCallThru().load` starts from. */
function packageOf(code: ParsedCode, callee: Node, trail: Trail): string | undefined {
  let node: Node | undefined = callee;
  for (let steps = 0; node && steps < 12; steps++) {
    node = unwrap(node);
    if (node.type === "MemberExpression") node = node.object;
    else if (node.type === "CallExpression") {
      if (dottedName(node.callee) === "require") return code.literalOf(node.arguments[0])?.value;
      // What `proxyquire("./a")` returns is the user's own module.
      node = node.arguments.length === 0 ? node.callee : undefined;
    } else if (node.type === "Identifier") {
      if (node.name === "proxyquire") return node.name;
      node = code.declarationOf(node.name, trail);
    } else return node.type.startsWith("Import") ? sourceOf(code, node) : undefined;
  }
  return undefined;
}

function sourceOf({ trails }: ParsedCode, specifier: Node): string | undefined {
  const program = trails[0]!.node;
  for (const statement of program.type === "Program" ? program.body : [])
    if (statement.type === "ImportDeclaration" && statement.end! > specifier.start!) return statement.source.value;
  return undefined;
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
