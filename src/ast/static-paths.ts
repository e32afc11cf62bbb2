import path from "node:path";
import type { Node } from "@babel/types";
import { declarationOf as findDeclaration } from "./scope";
import { dottedName, isFunction, unwrap, type Trail } from "./walk";

/** The text that an expression gives. */
export interface StaticValue {
  text: string;
  /** For a path that comes of the file's own place with no literal's help: the way to it from the file. */
  fromFile?: string;
}

/** An expression that puts a path together. An operand that is absent is computed. */
export interface Joining {
  by: "join" | "resolve" | "concatenation";
  operands: (Node | undefined)[];
}

export interface Evaluator {
  /** Nothing if only running the code could tell. `at` is where the node's names are looked up. */
  evaluate(node: Node | undefined, at: Trail): StaticValue | undefined;
  joiningOf(node: Node, at: Trail): Joining | undefined;
  /** What a name was declared as, unless it is a variable that may change. */
  declarationOf(name: string, at: Trail): Node | undefined;
}

const MAX_DEPTH = 40;
const OWN_PATHS = new Map([
  ["__dirname", ".."],
  ["import.meta.dirname", ".."],
  ["__filename", "."],
  ["import.meta.filename", "."],
  ["import.meta.url", "."],
]);
/** They leave a path's meaning as it is. */
const CONVERSIONS = /(?:^|\.)(?:fileURLToPath|pathToFileURL|normalize|normalizePath|slash|realpathSync)$/;

/** Works out paths without running any code. A URL counts as its path. With no `cwd`, the working directory is unknown. */
export function createEvaluator(file: string, reassigned: ReadonlySet<string>, cwd?: string): Evaluator {
  const values = new Map<Node, StaticValue | undefined>();
  const own = (fromFile: string): StaticValue => ({ text: path.resolve(file, fromFile), fromFile });
  let depth = 0;

  function declarationOf(name: string, at: Trail): Node | undefined {
    const declaration = reassigned.has(name) ? undefined : findDeclaration(name, at);
    if (declaration?.type !== "VariableDeclarator") return declaration;
    return declaration.id.type === "Identifier" && declaration.init ? unwrap(declaration.init) : declaration;
  }

  function evaluate(wrapped: Node | undefined, at: Trail): StaticValue | undefined {
    const node = wrapped && unwrap(wrapped);
    if (!node || depth > MAX_DEPTH) return undefined;
    if (values.has(node)) return values.get(node);
    // A name that is defined by itself has no value.
    values.set(node, undefined);
    depth++;
    values.set(node, compute(node, at));
    depth--;
    return values.get(node);
  }

  function compute(node: Node, at: Trail): StaticValue | undefined {
    if (node.type === "StringLiteral") return { text: node.value };
    if (node.type === "TemplateElement") return { text: node.value.cooked ?? "" };
    if (node.type === "Identifier" && findDeclaration(node.name, at)) return evaluate(declarationOf(node.name, at), at);
    const fromFile = OWN_PATHS.get(dottedName(node) ?? "");
    if (fromFile) return own(fromFile);
    if (node.type === "MemberExpression" && /^(?:pathname|href)$/.test(dottedName(node.property) ?? ""))
      return evaluate(node.object, at);
    const joining = joiningOf(node, at);
    if (joining) return join(joining, at);
    if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;

    const callee = dottedName(node.callee) ?? "";
    if (callee === "process.cwd") return cwd === undefined ? undefined : { text: cwd };
    const first = evaluate(node.arguments[0], at);
    if (!first) return undefined;
    if (CONVERSIONS.test(callee) || (callee === "URL" && node.arguments.length === 1)) return first;
    if (/(?:^|\.)dirname$/.test(callee) && path.isAbsolute(first.text))
      return first.fromFile ? own(path.join(first.fromFile, "..")) : undefined;
    const isFromFile =
      callee === "URL"
        ? evaluate(node.arguments[1], at)?.fromFile === "."
        : callee === "require.resolve" && first.text.startsWith(".");
    return isFromFile ? { text: path.join(path.dirname(file), first.text) } : undefined;
  }

  function join({ by, operands }: Joining, at: Trail): StaticValue | undefined {
    const parts = operands.map((operand) => evaluate(operand, at));
    if (!parts.every((part) => part !== undefined)) return undefined;
    const texts = parts.map(({ text }) => text);
    if (parts.length === 1 && parts[0]!.fromFile) return parts[0];
    if (by === "concatenation") return { text: texts.join("") };
    if (by === "join") return { text: path.join(...texts) };
    const start = cwd ?? texts.find((text) => path.isAbsolute(text));
    return start === undefined ? undefined : { text: path.resolve(start, ...texts) };
  }

  function joiningOf(node: Node, at: Trail, mayBeHelper = true): Joining | undefined {
    if (node.type === "TemplateLiteral" || (node.type === "BinaryExpression" && node.operator === "+"))
      return { by: "concatenation", operands: concatenated(node) };
    if (node.type !== "CallExpression") return undefined;
    const operands = node.arguments.map((argument) => (argument.type === "SpreadElement" ? undefined : argument));
    const callee = dottedName(node.callee) ?? requiredMember(node.callee) ?? "";
    const declared = declarationOf(callee, at);
    if (isFunction(declared)) {
      // As in `const r = (name) => resolve(__dirname, name)`.
      const body = declared.body.type === "BlockStatement" ? soleResult(declared.body.body) : declared.body;
      const inner = mayBeHelper && body && declared.params.length === 1 && joiningOf(unwrap(body), at, false);
      if (!inner || inner.by === "concatenation") return undefined;
      const [parameter, last] = [declared.params[0]!, inner.operands.at(-1)];
      const passesOn = parameter.type === "RestElement" ? !last : last && dottedName(last) === dottedName(parameter);
      return passesOn ? { by: inner.by, operands: [...inner.operands.slice(0, -1), ...operands] } : undefined;
    }
    const by = /^(?:\w*(?:[pP]ath|posix)\w*(?:\.\w+)?\.)?(join|resolve)$/.exec(callee)?.[1];
    return by ? { by: by as Joining["by"], operands } : undefined;
  }

  return { evaluate, joiningOf, declarationOf };
}

/** `path.join` for `require("node:path").join`. */
function requiredMember(node: Node): string | undefined {
  if (node.type !== "MemberExpression" || node.object.type !== "CallExpression") return undefined;
  const [source] = dottedName(node.object.callee) === "require" ? node.object.arguments : [];
  return source?.type === "StringLiteral"
    ? `${source.value.replace("node:", "")}.${dottedName(node.property)}`
    : undefined;
}

function soleResult([statement, ...others]: readonly Node[]): Node | null | undefined {
  return statement?.type === "ReturnStatement" && others.length === 0 ? statement.argument : undefined;
}

function concatenated(top: Node): Node[] {
  if (top.type === "TemplateLiteral")
    return top.quasis.flatMap((quasi, index) => [
      ...(quasi.value.raw === "" ? [] : [quasi]),
      ...top.expressions.slice(index, index + 1),
    ]);
  const operands: Node[] = [];
  let node: Node = top;
  for (; node.type === "BinaryExpression" && node.operator === "+"; node = node.left) operands.push(node.right);
  return [node, ...operands.reverse()];
}
