// The paths that a file builds, by which it may load, read or write files that it does not import.
import path from "node:path";
import { HOLE, type Evaluator } from "../../ast/static-paths";
import { trailOf } from "../../ast/tree";
import { PRELOAD_SCRIPTS } from "../../tools/libraries";
import type { PathFacts } from "../facts";
import { dottedName, isCall, keyOf, parentOf, type Node } from "./ast";
import { isRequireCall, originOf } from "./origins";
import { bindingOf, type Tree } from "./scope";

const READERS = /(?:^|\.)(?:readFile|createReadStream|copyFile|copy|cp)(?:Sync)?$/;
const WRITERS = /(?:^|\.)(?:(?:write|append|output)File(?:Sync)?|createWriteStream)$/;
const LISTERS = /(?:^|\.)(?:readdir|opendir|glob|sync)(?:Sync)?$/;
const FOLDER_KEY = /(?:dir|dirname|directory|folder|path|root|cwd)s?$/i;
const COMMONJS_TEXT = /\bmodule\.exports\b|\bexports\.[\w$]* ?=|\brequire\(/;

function isOwnFolder(node: Node): boolean {
  return /^(?:__dirname|import\.meta\.dirname)$/.test(dottedName(node));
}

/** `specifiers` are the strings that are known to name modules. */
export function findPaths(tree: Tree, evaluator: Evaluator, specifiers: ReadonlySet<Node>): PathFacts[] {
  const strings = tree.nodes("StringLiteral");
  const starts = [
    ...(tree.globals.get("__dirname") ?? tree.top.bindings.get("__dirname")?.references ?? []),
    ...tree.nodes("MetaProperty").map(parentOf).filter(isOwnFolder),
    ...strings.filter(({ value }) => value.length < 200 && /^\/?[\w.][\w@./*{},-]*$/.test(value)),
  ];
  let hasCommonJsText: boolean | undefined;
  const paths: PathFacts[] = [];
  for (const node of new Set(starts.map((start) => wholePathOf(start, evaluator)))) {
    const holder = parentOf(node);
    if (isRequireCall(holder) || "source" in holder || specifiers.has(node)) continue;
    const key = holder.type === "VariableDeclarator" ? dottedName(holder.id) : (keyOf(holder) ?? "");
    // A single word is a path only where the code around it says so.
    const isWord = node.type === "StringLiteral" && !/\/|\.js$/.test(node.value);
    if (isWord && !FOLDER_KEY.test(key) && !(isCall(holder) && LISTERS.test(dottedName(holder.callee)))) continue;
    // As in `process.argv[2] ?? "a.js"`.
    const value = /^(?:Logical|Conditional)Expression$/.test(holder.type) ? holder : node;
    const taker = parentOf(value);
    const variable = taker.type === "VariableDeclarator" ? bindingOf(taker.id) : undefined;
    const callees = (variable?.references ?? [value]).flatMap((mention) => {
      const call = parentOf(mention);
      return isCall(call) && call.arguments[0] === mention ? call.callee : [];
    });
    const isGivenTo = (names: RegExp): boolean => callees.some((callee) => names.test(dottedName(callee)));

    const { pattern, isAnchored } = patternOf(node, evaluator);
    if (/^[\0/]/.test(pattern)) continue;
    let use: PathFacts["use"] = PRELOAD_SCRIPTS.key.test(key) ? "preload" : isGivenTo(READERS) ? "read" : undefined;
    if (isGivenTo(WRITERS)) {
      hasCommonJsText ??=
        strings.some(({ value }) => COMMONJS_TEXT.test(value)) ||
        tree.nodes("TemplateElement").some(({ value }) => COMMONJS_TEXT.test(value.raw));
      if (hasCommonJsText) use = "generated";
    }
    const givenTo = callees[0] && /^<(\.[^>]*)>/.exec(originOf(callees[0]) ?? "")?.[1];
    paths.push({ at: node.start!, pattern: pattern.replaceAll(HOLE, "*"), isAnchored, use, givenTo });
  }
  return paths;
}

function patternOf(node: Node, evaluator: Evaluator): Pick<PathFacts, "pattern" | "isAnchored"> {
  const at = trailOf(node);
  const { by, operands = [node] } = evaluator.joiningOf(node, at) ?? {};
  if (path.isAbsolute(evaluator.evaluate(operands[0], at)?.text ?? ""))
    return { pattern: evaluator.patternOf(node, at), isAnchored: true };
  const parts = operands.map((part) =>
    isCall(part) && dottedName(part.callee) === "process.cwd" ? "." : evaluator.patternOf(part, at),
  );
  return { pattern: parts.join(by === "concatenation" ? "" : "/"), isAnchored: false };
}

/** The outermost expression that joins this part with others. */
function wholePathOf(node: Node, evaluator: Evaluator): Node {
  const isJoined = (outer: Node): boolean =>
    isCall(outer)
      ? /(?:^|\.)(?:join|resolve)$/.test(dottedName(outer.callee)) && !!evaluator.joiningOf(outer, trailOf(outer))
      : outer.type === "TemplateLiteral" || (outer.type === "BinaryExpression" && outer.operator === "+");
  while (isJoined(parentOf(node))) node = parentOf(node);
  return node;
}
