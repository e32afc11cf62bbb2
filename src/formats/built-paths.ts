import path from "node:path";
import type { Node } from "@babel/types";
import { isCall, keyOf } from "../ast/nodes";
import { dottedName, unwrap, type Trail } from "../ast/walk";
import { frozenAt, referenceFor, type ParsedCode } from "./parsed-code";
import type { FileList, Reference } from "./references";
import type { Literal } from "./settings";
import type { Joining } from "../ast/static-paths";

/** Whether the text may use the place of its own file. */
export const MAY_BUILD = /__dirname|__filename|import\.meta\.(?:dirname|filename|url)/;
/** Whether it may join a path to any other folder. */
export const MAY_JOIN = /\b(?:join|resolve)\((?:[^;]{0,400}?,)?\s*["'`](?:[\w@]|\.+[\w/])/;
/** Whether it may hold a glob or list a folder, and so reach files without naming them. */
export const MAY_MATCH = /readdir|\*\*\/[*\w]|[/"'`]\*[.{][\w.{]/;

/**
 * Paths that code builds from a folder that is known, as in `join(__dirname, "..", "views")`; and each other use of
 * the file's own folder, which cannot be mended. `cwd` is where `resolve("src")` starts, if that is known.
 */
export function findBuiltPaths(code: ParsedCode, cwd?: string): Reference[] {
  const references: Reference[] = [];
  const explained = new Set<Node>();
  const listed = findListedFolders(code);
  const listAt = (trail: Trail): FileList | undefined => listed.get(code.evaluate(trail.node, trail)?.text);
  const ownNames = new Set(["__dirname", "import.meta.dirname"]);
  for (const trail of code.trails) {
    const { node, parent, key } = trail;
    if (node.type === "VariableDeclarator" && node.id.type === "Identifier" && node.init) {
      if (!code.evaluate(node.init, trail)?.fromFile) continue;
      ownNames.add(node.id.name);
      explained.add(node.id).add(unwrap(node.init));
    }
    if (node.type === "BinaryExpression" && key === "left" && parent?.node.type === "BinaryExpression") continue;
    references.push(...inUrl(code, trail));
    let joining = code.joiningOf(node, trail);
    // In `file://${__dirname}/page.html`, the path follows the scheme.
    const isUrl = joining?.by === "concatenation" && code.literalOf(joining.operands[0])?.value === "file://";
    if (joining && isUrl) joining = { ...joining, operands: joining.operands.slice(1) };
    const reference = joining && toReference(code, joining, trail, cwd);
    if (reference && isUrl) reference.canHold = (value) => !/[%#?]/.test(value);
    if (reference) reference.list ??= listAt(trail);
    if (reference) explained.add(unwrap(joining!.operands[0]!));
    if (joining) references.push(...(reference ? [reference] : toJoined(code, joining, trail)));
  }

  for (const trail of code.trails) {
    const { node, parent, key } = trail;
    if (!ownNames.has(dottedName(node) ?? "") || unwrap(node) !== node || key === "key" || key === "property") continue;
    const outer = parent?.node.type === "CallExpression" && code.evaluate(parent.node, trail)?.fromFile && parent.node;
    const fromFile = code.evaluate(node, trail)?.fromFile;
    if (!fromFile || fromFile === "." || explained.has(node) || (outer && explained.has(outer))) continue;
    const frozen = "the code uses the folder that its file lies in";
    const place = { start: node.start!, end: node.start!, escape: String, bases: [fromFile] };
    references.push({ kind: "place", loader: "require", value: ".", ...place, frozen, list: listAt(trail) });
  }
  return references;
}

/** The folders that the code reads with `readdir`. */
function findListedFolders(code: ParsedCode): Map<string | undefined, FileList> {
  const listed = new Map<string | undefined, FileList>();
  for (const trail of code.trails) {
    const { node } = trail;
    if (!isCall(node) || !/^readdir(?:Sync)?$/.test(keyOf(node.callee) ?? dottedName(node.callee) ?? "")) continue;
    const folder = code.evaluate(node.arguments[0], trail)?.text;
    if (folder !== undefined) listed.set(folder, { name: "`readdir`", holds: "files" });
  }
  return listed;
}

/** As in `new URL("./a", pathToFileURL(__filename))`. With a plain `import.meta.url`, it is a site. */
function inUrl(code: ParsedCode, trail: Trail): Reference[] {
  const { node } = trail;
  if (node.type !== "NewExpression" || dottedName(node.callee) !== "URL") return [];
  const [literal, base] = [code.literalOf(node.arguments[0]), node.arguments[1]];
  if (!literal || !base || dottedName(base) === "import.meta.url" || code.evaluate(base, trail)?.fromFile !== ".")
    return [];
  return [{ ...referenceFor(literal, "url"), optional: true, frozen: frozenAt(trail) }];
}

/** The first run of strings in a call such as `join(root, "mail", "layouts", name)`. */
function toJoined(code: ParsedCode, { by, operands }: Joining, trail: Trail): Reference[] {
  const first = by === "concatenation" ? -1 : operands.findIndex((operand) => code.literalOf(operand));
  const literals = literalsFrom(code, operands, first);
  const [head, last] = [literals[0], literals.at(-1)!];
  if (!head || head.start < trail.node.start! || frozenAt(trail)) return [];
  const value = literals
    .map((literal) => literal.value)
    .join("/")
    .replace(/\/{2,}/g, "/");
  const folder =
    first === 0 ? "cwd" : first === 1 && operands[0] ? code.text.slice(operands[0].start!, operands[0].end!) : "";
  // A folder of any other name may be far from the project's, so a single word says too little there.
  const unproven = !/root|cwd|project/i.test(folder);
  return [{ ...referenceFor(head, "joined"), value, end: last.start + last.raw.length, unproven }];
}

function literalsFrom(code: ParsedCode, operands: Joining["operands"], first: number): Literal[] {
  const literals: Literal[] = [];
  for (let literal; first >= 0 && (literal = code.literalOf(operands[first + literals.length]));)
    literals.push(literal);
  return literals;
}

/** In ``join(__dirname, `art/${name}.png`)``, the template's first and last pieces stand in for it. */
function openLast(code: ParsedCode, { by, operands }: Joining, trail: Trail): Joining["operands"] | undefined {
  const [leading, last] = [operands.slice(0, -1), operands.at(-1)];
  const inner = by !== "concatenation" && last && code.joiningOf(last, trail);
  if (!inner || inner.by !== "concatenation" || leading.some((one) => code.literalOf(one))) return undefined;
  const [head, next] = inner.operands;
  const isOpen = code.literalOf(head)?.value.includes("/") && next && !code.literalOf(next);
  return isOpen ? [...leading, head, undefined, inner.operands.at(-1)] : undefined;
}

function toReference(code: ParsedCode, joining: Joining, trail: Trail, cwd?: string): Reference | undefined {
  const opened = openLast(code, joining, trail);
  const [by, operands] = [joining.by, opened ?? joining.operands];
  const endsInText = by === "concatenation" || opened !== undefined;
  // A helper's own operands stand elsewhere, and are followed there.
  const isHere = (operand: Node | undefined): boolean =>
    !operand || (operand.start! >= trail.node.start! && operand.end! <= trail.node.end!);
  const first = operands.findIndex((operand) => isHere(operand) && code.literalOf(operand));
  if (first === -1) return undefined;
  const leading = operands.slice(0, first).map((operand) => code.evaluate(operand, trail));
  if (!leading.every((value) => value !== undefined)) return undefined;
  const folder = first === 0 && by !== "concatenation" ? cwd : path.join(...leading.map(({ text }) => text));
  if (folder === undefined || !path.isAbsolute(folder)) return undefined;

  const literals = literalsFrom(code, operands, first);
  const isOpen = first + literals.length < operands.length;
  const joined = literals.map(({ value }) => value).join(by === "concatenation" ? "" : "/");
  const slash = /^[\\/]/.exec(joined)?.[0] ?? "";
  const isBelow = by === "concatenation" ? slash !== "" || /[\\/]$/.test(folder) : by === "join" && first > 0;
  if (!isBelow && (slash !== "" || by === "concatenation")) return undefined;
  // In `${__dirname}/views/page-${name}`, the path ends at the last slash.
  const cut = isOpen && endsInText ? joined.lastIndexOf("/") + 1 : joined.length;

  const [head, last] = [literals[0]!, literals.at(-1)!];
  const quote = code.text[head.start - 1]!;
  const closing = literals.length > 1 && code.text[last.start - 1] !== quote;
  const isSplit = by !== "concatenation" && literals.length > 1 && literals.every(({ value }) => !value.includes("/"));
  const between = isSplit ? code.text.slice(head.start + head.raw.length + 1, literals[1]!.start - 1) : "";
  const separator = quote + (/^,\s*$/.test(between) ? between : ", ") + quote;
  return {
    kind: "path",
    loader: "require",
    value: joined.slice(slash.length, cut).replace(/\/{2,}/g, "/") || (cut < joined.length || isOpen ? "./" : "."),
    start: head.start,
    end: last.start + last.raw.length + Number(closing),
    escape(written) {
      const whole = slash + (slash ? written.replace(/^\.\/(?=.)/, "") : written) + joined.slice(cut);
      return (
        (isSplit ? whole.split("/").map(head.escape).join(separator) : head.escape(whole)) + (closing ? quote : "")
      );
    },
    optional: true,
    // The first operand that is not the file's own place has a literal of its own, which follows that folder.
    bases: [(leading.length === 1 && leading[0]!.fromFile) || path.resolve(folder)],
    tentative: first === 0,
    fromCwd: first === 0,
    list: joined.includes("*") && !isOpen ? { name: "this glob", holds: "matches" } : undefined,
    rest: isOpen ? [endsInText ? (code.literalOf(operands.at(-1))?.value ?? "") : ""] : undefined,
    frozen: frozenAt(trail),
  };
}
