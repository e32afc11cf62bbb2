import type * as t from "@babel/types";
import { isTypeScript } from "../../core/extensions";
import { words } from "../../core/words";
import { listedName } from "../../ast/walk";
import { dialectOf, parseCode } from "../../scan/parse";
import { Effect, type ExportsFacts, type Facts, type Obstacle } from "../facts";
import { topStatementOf } from "./ast";
import { buildTree } from "../../ast/tree";
import { findFeatures, type Features } from "./commonjs-features";
import { analyseExports, type ExportsAnalysis } from "./exports";
import { findLinks } from "./links";
import { analyseLoadTime, ownerOf } from "./load-time";
import { createMember } from "./members";
import { findStubberCalls } from "./mockers";
import { findReceivers } from "./receivers";
import { findRequests, type Request } from "./requests";
import { isConstant, type Tree } from "./scope";
import { findSloppyCode } from "./sloppy";
import { findStyle } from "./style";
import { findWrites } from "./writes";

const RESERVED_IN_MODULES = words("await implements interface let package private protected public static yield");
const GENERATED = /@generated\b|generated\b[^]*\bdo not (?:edit|modify)/i;

/** All that is known of one file. Only `facts` is small enough to keep for every file of a project. */
export interface Analysis {
  text: string;
  facts: Facts;
  tree: Tree;
  comments: t.Comment[];
  requests: Request[];
  exports: ExportsAnalysis;
  features: Features;
}

/** Throws a `RespecifyError` for text that does not parse, and a `RangeError` for text that is nested too deeply. */
export function analyse(text: string, file: string): Analysis {
  const ast = parseCode(text, { dialect: dialectOf(file), file, attachComments: false });
  const tree = buildTree(ast);
  const { steps, loadsAt, effectsOfCalling } = analyseLoadTime(tree);
  const requests = findRequests(tree, loadsAt, steps);
  const receivers = findReceivers(tree);
  const exports = analyseExports({ text, tree, loadsAt, requests, receivers, effectsOfCalling });
  const stubbers = findStubberCalls(tree);
  const features = findFeatures(tree, loadsAt, stubbers);
  const { writes, blockers: silentWrites } = findWrites(tree);
  keepVariablesOfJsx(tree, requests);

  const syntax = syntaxOf(tree, exports);
  const strictErrors = ast.errors.map(({ message, loc }) => notModuleCode(loc.index, message));
  const awaited = tree.nodes("AwaitExpression").find((node) => ownerOf(node) === tree.program);
  if (tree.program.sourceType === "script" || awaited) {
    const reserved = [...tree.bindings].find(([name]) => RESERVED_IN_MODULES.has(name));
    const at =
      reserved?.[1][0]!.declarations[0]?.start ?? awaited?.start ?? Math.max(text.search(/\bawait\b|<!--|^\s*-->/m), 0);
    const cause = reserved
      ? `\`${reserved[0]}\` is a reserved word`
      : "`await` is used as a name, or there is an HTML comment";
    strictErrors.push(notModuleCode(at, cause));
  }
  const sloppyCode = [...findSloppyCode(tree, receivers), ...silentWrites];
  const blockers = [strictErrors, features.blockers, exports.blockers, sloppyCode];
  const isMixed =
    syntax === "module" && usesCommonJs(tree) && !features.blockers.some(({ code }) => code === "environment-check");
  const [exported] = [exports.replacement?.statement ?? [], exports.references].flat();
  if (isMixed && exported) {
    const message = "This sets CommonJS exports in a file that has `import` or `export`.";
    blockers.push([{ code: "mixed-module", at: exported.start!, message, suggestion: "Use `export` here." }]);
  }
  const header = ast.comments?.[0];
  const facts: Facts = {
    syntax,
    isMixed,
    style: findStyle(text, tree, requests[0]?.call.arguments[0]),
    test: features.test,
    requests: requests.map((request) => request.facts),
    ...findLinks(tree, loadsAt, stubbers, isTypeScript(file)),
    exports: syntax === "module" ? moduleExports(tree) : exports.facts,
    steps: steps.sort((a, b) => a.at - b.at),
    writes,
    blockers: blockers.flat().sort((a, b) => a.at - b.at),
    strictRisks: sloppyCode.filter(({ code }) => code === "sloppy-mode"),
    controlsCache: features.controlsCache,
    clearsCache: features.clearsCache,
    needsCommonJsEntry: features.needsCommonJsEntry,
    readsParent: features.readsParent,
    readsOwnNames: /\b(?:constructor|new\.target|exports\.[\w$]+)\.name\b/.test(text),
    checksMain: features.mainChecks.length > 0,
    requireValueAt: features.requireValues[0]?.start ?? undefined,
    usesBrowserGlobals: ["window", "document", "self", "importScripts"].some((name) => tree.globals.has(name)),
    saysGenerated: header !== undefined && header.start! < 100 && GENERATED.test(header.value),
  };
  return { text, facts, tree, comments: ast.comments ?? [], requests, exports, features };
}

function notModuleCode(at: number, complaint: string): Obstacle {
  const message = `This is an error in an ES module: ${complaint.replace(/\.?(?: \(\d+:\d+\))?$/, "")}.`;
  return { code: "sloppy-mode", at, message, suggestion: "Rewrite it, and convert the file again." };
}

function syntaxOf(tree: Tree, exports: ExportsAnalysis): Facts["syntax"] {
  const isModule =
    tree.program.body.some((node) => /^(?:Import|Export)/.test(node.type) && !isTypeOnly(node)) ||
    tree.nodes("MetaProperty").some(({ meta }) => meta.name === "import");
  if (isModule) return "module";
  if (usesCommonJs(tree) || exports.references.length > 0) return "commonjs";
  const awaits = [...tree.nodes("AwaitExpression"), ...tree.nodes("ForOfStatement").filter((loop) => loop.await)];
  return awaits.some((node) => ownerOf(node) === tree.program) ? "module" : "script";
}

function usesCommonJs({ globals }: Tree): boolean {
  return ["require", "module", "exports", "__dirname", "__filename"].some((name) => globals.has(name));
}

function isTypeOnly(node: t.Node): boolean {
  return ("importKind" in node && node.importKind === "type") || ("exportKind" in node && node.exportKind === "type");
}

/** JSX mentions a variable without an identifier that could be rewritten. */
function keepVariablesOfJsx(tree: Tree, requests: Request[]): void {
  const names = new Set(tree.nodes("JSXIdentifier").map(({ name }) => name));
  for (const { facts, declarator } of requests)
    if (declarator?.id.type === "Identifier" && facts.form === "binding" && names.has(declarator.id.name))
      facts.uses.push({ kind: "operand" });
}

/** The names that an ES module declares itself. */
function moduleExports(tree: Tree): ExportsFacts {
  const members: ExportsFacts["members"] = new Map();
  function add(name: string, local = name): void {
    const binding = tree.top.bindings?.get(local);
    members.set(name, { ...createMember(name).facts, live: binding !== undefined && !isConstant(binding) });
  }
  for (const node of tree.program.body) {
    if (node.type === "ExportDefaultDeclaration") add("default");
    if (node.type !== "ExportNamedDeclaration") continue;
    for (const { exported, ...rest } of node.specifiers)
      add(listedName(exported), "local" in rest ? rest.local.name : "");
  }
  for (const { name, declarations } of tree.top.bindings?.values() ?? [])
    if (topStatementOf(declarations[0]!).type === "ExportNamedDeclaration") add(name);
  return namedExportsFacts(members);
}

export function namedExportsFacts(members: ExportsFacts["members"]): ExportsFacts {
  return {
    shape: "names",
    members,
    marked: members.has("default") || undefined,
    open: false,
    sloppyThis: false,
    callEffects: Effect.writes,
    settledAt: 0,
    readsAsObject: false,
  };
}

/** For a file that does not parse, and only has to stay CommonJS. */
export function unparsedFacts(file: string): Facts {
  return analyse("module.exports = unknown", file).facts;
}
