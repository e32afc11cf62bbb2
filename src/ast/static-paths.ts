import path from "node:path";
import type { Node, Program } from "@babel/types";
import { toPosix } from "../core/paths";
import { isAccess, keyOf, stringOf } from "./nodes";
import { declarationOf as findDeclaration } from "./scope";
import { calleeName, dottedName, isFunction, unwrap, type Trail } from "./walk";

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
  /** The text with a `HOLE` for each part that is computed. The file's own folder is `.`. */
  patternOf(node: Node | undefined, at: Trail): string;
  joiningOf(node: Node, at: Trail): Joining | undefined;
  /** The module that a chain such as `require("a").b().c` starts from. */
  moduleOf(node: Node, at: Trail): string | undefined;
  /** What a name was declared as, unless it is a variable that may change. */
  declarationOf(name: string, at: Trail): Node | undefined;
}

export const HOLE = "\0";
const MAX_DEPTH = 40;
const OWN_PATHS = new Map([
  ["__dirname", ".."],
  ["import.meta.dirname", ".."],
  ["__filename", "."],
  ["module.filename", "."],
  ["import.meta.filename", "."],
  ["import.meta.url", "."],
]);
/** They leave a path's meaning as it is. */
const CONVERSIONS = /(?:^|\.)(?:fileURLToPath|pathToFileURL|normalize|normalizePath|slash|realpathSync)$/;

/** Works out paths without running any code. A URL counts as its path. With no `cwd`, the working directory is unknown. */
export function createEvaluator(file: string, reassigned: Pick<Set<string>, "has">, cwd?: string): Evaluator {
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

    const callee = calleeName(node.callee);
    if (callee === "process.cwd") return cwd === undefined ? undefined : { text: cwd };
    const first = evaluate(node.arguments[0], at);
    if (!first) return undefined;
    if (CONVERSIONS.test(callee) || (/(?:^|\.)URL$/.test(callee) && node.arguments.length === 1)) return first;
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
    const callee = dottedName(node.callee) ?? "";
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
    const by = keyOf(node.callee) ?? callee;
    if (by !== "join" && by !== "resolve") return undefined;
    const isPath =
      by === callee || /[pP]ath|posix/.test(callee) || /^(?:node:)?path\b/.test(moduleOf(node.callee, at) ?? "");
    const startsAtFile = operands.length > 1 && evaluate(operands[0], at)?.fromFile !== undefined;
    return isPath || startsAtFile ? { by, operands } : undefined;
  }

  function patternOf(wrapped: Node | undefined, at: Trail, steps = 0): string {
    const node = wrapped && unwrap(wrapped);
    if (!node || steps > 8) return HOLE;
    const value = evaluate(node, at);
    if (value?.fromFile) return toPosix(path.join(path.basename(file), value.fromFile));
    if (node.type === "Identifier") return patternOf(declarationOf(node.name, at), at, steps + 1);
    const joining = joiningOf(node, at);
    if (!joining) return node.type === "StringLiteral" || node.type === "TemplateElement" ? value!.text : HOLE;
    const parts = joining.operands.map((operand) => patternOf(operand, at, steps + 1));
    if (joining.by === "concatenation") return parts.join("");
    // A path that starts with a plain string is taken from the working directory.
    return path.isAbsolute(evaluate(joining.operands[0], at)?.text ?? "/") ? parts.join("/") : HOLE;
  }

  function moduleOf(start: Node, at: Trail): string | undefined {
    for (let node: Node | undefined = start, steps = 0; node && steps < 12; steps++) {
      node = unwrap(node);
      if (node.type === "CallExpression" && dottedName(node.callee) === "require") return stringOf(node.arguments[0]);
      if (node.type.startsWith("Import")) return sourceOf(node, at);
      if (node.type === "Identifier") node = declarationOf(node.name, at);
      // What a call with arguments returns, as `proxyquire("./a")`, is no longer that module's.
      else
        node = isAccess(node)
          ? node.object
          : node.type === "CallExpression" && !node.arguments[0]
            ? node.callee
            : undefined;
    }
    return undefined;
  }

  return { evaluate, patternOf, joiningOf, moduleOf, declarationOf };
}

function sourceOf(specifier: Node, at: Trail): string | undefined {
  while (at.parent && at.node.type !== "Program") at = at.parent;
  const statement = (at.node as Program).body.find(({ end }) => end! > specifier.start!);
  return statement?.type === "ImportDeclaration" ? statement.source.value : undefined;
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
