// Where a file mentions its exports, and which object each mention means.
import type * as t from "@babel/types";
import type { Obstacle } from "../facts";
import {
  accessOn,
  assignedValue,
  chainOf,
  dottedName,
  isCall,
  isCallee,
  isPlainAssignment,
  isWritten,
  ownTopStatement,
  parentOf,
  type Node,
} from "./ast";
import { blankStatementOf, helperGuardOf, markerStatementOf } from "./interop";
import { ownerOf } from "./load-time";
import { isExportsReference, isModuleExports } from "./origins";
import { bindingOf, isConstant, isGlobal, type Binding, type Tree } from "./scope";
import type { LoadClock } from "./uses";

/** The one statement that gives `module.exports` its value. */
export interface Replacement {
  statement: Node;
  /** The whole of `a = module.exports = exports = value`. */
  chain: Node;
  /** Its assignments to `module.exports` and `exports`. */
  links: t.AssignmentExpression[];
  value: Node;
  /** The constant that the statement declares. */
  holder?: Binding;
}

export interface ExportSites {
  /** `exports`, `module.exports` and top-level `this`, apart from those in `replacement.links`. */
  references: Node[];
  replacement?: Replacement;
  /** Statements that make no difference, such as a `module.exports = {}` that all else comes after. */
  needless: Node[];
  /** Not all references mean one object. */
  varies: boolean;
  /** Mentions of variables that hold the same object. */
  aliases: Node[];
  /** The values of every `module.exports = value`. */
  values: Node[];
  blockers: Obstacle[];
}

export function findExportSites(tree: Tree, loadsAt: LoadClock): ExportSites {
  const all = [
    ...(tree.globals.get("exports") ?? []),
    ...(tree.globals.get("module") ?? []).map(parentOf).filter(isModuleExports),
    ...tree.nodes("ThisExpression").filter((self) => isExportsReference(self) && !helperGuardOf(self)),
  ].sort((a, b) => a.start! - b.start!);
  const defaultOnly = findDefaultOnly(all);
  if (defaultOnly) return defaultOnly;
  const targets = all.filter(isWritten);
  const replaced = targets.filter(isModuleExports);
  const values = replaced.map((target) => assignedValue(parentOf(target)));

  const blockers: Obstacle[] = [];
  const late = replaced.find((target) => !runsOnlyAtLoad(target, tree) || parentOf(target).type === "UnaryExpression");
  if (late) {
    const message = "`module.exports` may be replaced after the module has loaded, which an importer would never see.";
    blockers.push({ code: "late-exports", at: late.start!, message });
  }

  const candidate = replaced.length === 1 ? replacementOf(parentOf(replaced[0]!)) : undefined;
  const linked = new Set<Node>(candidate?.links.map(({ left }) => left));
  const others = all.filter((node) => !linked.has(node));
  const followsExports = candidate?.links.some(({ left }) => isGlobal(left));
  const meansFinal = (node: Node): boolean =>
    (isModuleExports(node) || (followsExports === true && isGlobal(node))) &&
    !isWritten(node) &&
    (loadsAt(node) ?? Infinity) > candidate!.chain.end!;
  const replacement = candidate && others.every(meansFinal) ? candidate : undefined;
  const references = replacement ? others : all;
  const varies = targets.length > 0 && !replacement;

  const aliases = aliasesOf(references, replacement);
  const found = { references, varies, aliases, values, blockers };
  const isReset = replacement?.value.type === "ObjectExpression" && replacement.value.properties.length === 0;
  return isReset && references.length > 0 && isBare(replacement)
    ? { ...found, needless: [replacement.statement] }
    : { ...found, replacement, needless: [] };
}

/** A compiled module that ends with `module.exports = exports.default` just exports that value. */
function findDefaultOnly(all: Node[]): ExportSites | undefined {
  const last = all.at(-2) && parentOf(all.at(-2)!);
  const isDefault = (node: Node): boolean => dottedName(node) === "exports.default";
  const closing =
    isPlainAssignment(last) && isModuleExports(last.left) && isDefault(last.right) && ownTopStatement(last);
  if (!closing) return undefined;
  const setUp = (node: Node): Node | undefined => markerStatementOf(node) ?? blankStatementOf(parentOf(node));
  const [only, ...more] = all.slice(0, -2).filter((node) => !setUp(node));
  const assignment =
    only && isDefault(parentOf(only)) && isWritten(parentOf(only)) ? parentOf(parentOf(only)) : undefined;
  const found = assignment && more.length === 0 ? replacementOf(assignment) : undefined;
  if (!found) return undefined;
  const replacement = { ...found, links: [assignment as t.AssignmentExpression] };
  const needless = [...new Set(all.flatMap((node) => setUp(node) ?? [])), closing];
  return {
    references: [],
    replacement,
    needless,
    varies: false,
    aliases: aliasesOf([], replacement),
    values: [found.value],
    blockers: [],
  };
}

function aliasesOf(references: Node[], replacement: Replacement | undefined): Node[] {
  const holders = references.map(parentOf).map((parent) => (parent.type === "VariableDeclarator" ? parent.id : null));
  const bindings = [replacement?.holder, bindingOf(replacement?.value), ...holders.map(bindingOf)];
  return [...new Set(bindings)]
    .flatMap((binding) => (binding && isConstant(binding) ? binding.references : []))
    .filter((id) => id !== replacement?.value);
}

/** Whether the statement does nothing but export its value. */
export function isBare({ chain, links, value, holder }: Replacement): boolean {
  return !holder && links[0] === chain && links.every((link, index) => link.right === (links[index + 1] ?? value));
}

function replacementOf(assignment: Node): Replacement | undefined {
  if (!isPlainAssignment(assignment)) return undefined;
  const chain = chainOf(assignment);
  const links: t.AssignmentExpression[] = [];
  for (let link = chain; isPlainAssignment(link); link = link.right)
    if (isExportsReference(link.left)) links.push(link);
  const found = { chain, links, value: assignedValue(chain) };

  const statement = ownTopStatement(chain);
  if (statement) return { ...found, statement };
  const declarator = parentOf(chain);
  const holder = declarator.type === "VariableDeclarator" ? bindingOf(declarator.id) : undefined;
  if (!holder || !isConstant(holder) || parentOf(parentOf(declarator)).type !== "Program") return undefined;
  return { ...found, statement: parentOf(declarator), holder };
}

/** At the top level, or in functions that are called where they stand. */
export function runsOnlyAtLoad(node: Node, tree: Tree): boolean {
  for (let owner = ownerOf(node); owner !== tree.program; owner = ownerOf(owner)) {
    const access = accessOn(owner);
    const isInvoked =
      isCallee(owner) || (access && isCall(parentOf(access)) && /\.(?:call|apply)$/.test(dottedName(access)));
    if (!isInvoked || (owner as t.Function).async || (owner as t.Function).generator) return false;
  }
  return true;
}
