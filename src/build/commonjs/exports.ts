// What a module exports by itself becomes properties of `exports`.
import type * as t from "@babel/types";
import { firstIndexWhere } from "../../core/bisect";
import { cached } from "../../core/lazy";
import { insert, lacksSemicolon, type Edit } from "../../edit/splice";
import { ownExports } from "../../scan/ast/exports";
import { isAssigned } from "../../ast/references";
import { scopeAt } from "../../ast/scope";
import { nameOfModule } from "../../ast/names";
import { unexported } from "../../ast/nodes";
import { member, remove, type CommonJsContext } from "./context";

/** In the one form that Node recognises. */
export function getter({ global }: CommonJsContext, name: string, value: string): string {
  const descriptor = `{ enumerable: true, get: function () { return ${value}; } }`;
  return `${global("Object")}.defineProperty(exports, ${JSON.stringify(name)}, ${descriptor});`;
}

/** A variable that never changes is a plain property, which tests can spy on. Any other is read through a getter. */
export function convertExports(context: CommonJsContext): void {
  const { program, edits, header, early, replacements } = context;
  const exported = ownExports(program).filter(({ local }) => local !== "default");
  for (const statement of program.body) {
    if (statement.type === "ExportDefaultDeclaration") {
      const local = convertDefault(context, statement);
      if (local) exported.push({ name: "default", local });
    } else if (statement.type === "ExportNamedDeclaration" && !statement.source) {
      const { declaration } = statement;
      edits.push(
        declaration ? { start: statement.start!, end: declaration.start!, text: "" } : remove(context, statement),
      );
    }
  }

  const assignments = new Map<t.Node, string[]>();
  for (const { name, local } of exported) {
    const value = replacements.get(local) ?? local;
    const assignment = `${member("exports", name)} = ${value};`;
    const declared = nodeThatSets(context, local);
    if (declared === "hoisted") header.push(assignment);
    else if (declared) cached(assignments, declared, () => []).push(assignment);
    else header.push(getter(context, name, value));
    if (early.imports.has(local)) early.exports.set(name, early.imports.get(local)!);
  }
  // These must come before any other text that is put at the same offset.
  for (const [node, lines] of assignments) edits.unshift(...insertAfter(context, node, lines.join(" ")));
  exportEarly(context);
}

/** After a declarator, the declaration is split: the next value may be worked out from this export. */
function insertAfter({ text, lineEnd, program }: CommonJsContext, node: t.Node, code: string): Edit[] {
  if (node.type !== "VariableDeclarator")
    return [insert(node.end!, (lacksSemicolon(text, node) ? ";" : "") + lineEnd + code)];
  const { kind } = unexported(topStatementOf(program, node)) as t.VariableDeclaration;
  COMMA.lastIndex = node.end!;
  COMMA.test(text);
  return [{ start: COMMA.lastIndex - 1, end: COMMA.lastIndex, text: `; ${code} ${kind} ` }];
}

const COMMA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*,/y;

/** What a module on a cycle passes on can be read from the start, as it can from an ES module. */
function exportEarly({ cycle = new Map(), early, header, helper, lazily, lineEnd }: CommonJsContext): void {
  for (const [exported, { specifier, name, isUnwrapped }] of cycle) {
    const call = `require(${JSON.stringify(specifier)})`;
    const module = isUnwrapped ? `${helper("__importDefault")}(${call})` : call;
    early.exports.set(exported, () => member(lazily(module, nameOfModule(specifier)), name));
  }
  const getters = [...early.exports].map(
    ([name, value]) => `${lineEnd}  [${JSON.stringify(name)}, function () { return ${value()}; }]`,
  );
  if (getters.length > 0) header.push(`${helper("__exportEarly")}(exports, [${getters.join(",")}${lineEnd}]);`);
}

/** Returns the variable that holds the default export, if it is a declaration. */
function convertDefault(context: CommonJsContext, statement: t.ExportDefaultDeclaration): string | undefined {
  const { text, edits } = context;
  const { declaration } = statement;
  const end = (declaration.extra?.parenStart as number | undefined) ?? declaration.start!;
  const id = /^(?:Function|Class)Declaration$/.test(declaration.type)
    ? (declaration as t.ClassDeclaration).id
    : undefined;
  const isValue = !id && declaration.type !== "FunctionDeclaration";
  edits.push({ start: statement.start!, end, text: isValue ? "exports.default = " : "" });
  if (declaration.type === "ClassDeclaration" && !id) edits.unshift(insert(statement.end!, ";"));
  if (id || isValue) return id?.name;
  const name = context.claim("_default");
  const keywords = /^(?:async|function|[\s*]|\/\*.*?\*\/|\/\/[^\n]*)+/s.exec(text.slice(end, declaration.end!))![0];
  edits.push(insert(end + keywords.length, /\s$/.test(keywords) ? name : ` ${name}`));
  return name;
}

/** For a variable that has one value for good: the top-level statement, or the declarator in one, after which it has it. */
function nodeThatSets({ references, program }: CommonJsContext, name: string): t.Node | "hoisted" | undefined {
  // A nameless default function has only the name that it was given here.
  const { kind = "function", declarations = [] } = scopeAt(references.top).bindings.get(name) ?? {};
  const [declaration] = declarations;
  if (declarations.length > 1 || references.to(name).some(isAssigned)) return undefined;
  if (kind === "function") return "hoisted";
  const statement = topStatementOf(program, declaration!);
  if (kind === "class") return statement;
  const list = unexported(statement);
  // A pattern may run code between one name and the next.
  const isPlain =
    declaration!.type === "VariableDeclarator" && declaration!.init && declaration!.id.type === "Identifier";
  if (!isPlain || list.type !== "VariableDeclaration") return undefined;
  return list.declarations.at(-1) === declaration ? statement : declaration;
}

function topStatementOf({ body }: t.Program, node: t.Node): t.Statement {
  return body[firstIndexWhere(body, ({ end }) => end! >= node.end!)]!;
}
