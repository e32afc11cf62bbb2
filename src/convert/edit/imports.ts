// Turns each `require` into the text of its imports, and rewrites the places that used its value.
import { accessOn, contains, detachedCallee, isAccess, keyOf, parentOf, topStatementOf } from "../analyse/ast";
import type { Call, Node } from "../analyse/ast";
import { helperOf, isGeneratedName } from "../analyse/interop";
import type { Request } from "../analyse/requests";
import { bindingOf } from "../analyse/scope";
import { isPublic, isStatic, servesRequire, type ImportPlan } from "../model";
import { exportSpecifier, sourceText, type FileEdit } from "./context";
import { awaitImport } from "./awaited-imports";
import { nameOfModule } from "./names";
import { camelCase } from "../../ast/names";

/** Statements without their semicolons, and the declarator or statement that they take the place of. */
export interface Imports {
  request: Request;
  lines: string[];
  replaces?: Node;
}

export function rewriteRequests(context: FileEdit): Imports[] {
  const { module, analysis, editor, spelling } = context;
  const found: Imports[] = [];
  // An import for a `require` inside a function comes last, so that it cannot change the order of the others.
  const isLate = ([, { facts }]: [number, Request]): number => Number(facts.timing !== "always");
  for (const [index, request] of [...analysis.requests.entries()].sort((a, b) => isLate(a) - isLate(b))) {
    const plan = module.plans[index]!;
    if (plan.form === "await") {
      awaitImport(context, index);
      continue;
    }
    if (plan.form !== "require") {
      found.push({ request, ...rewriteRequest(context, index, plan) });
      continue;
    }
    const specifier = spelling.ofRequest(index, "require");
    const literal = request.call.arguments[0]!;
    if (specifier !== request.facts.specifier) editor.replace(literal.start!, literal.end!, editor.literal(specifier));
  }
  return found;
}

function rewriteRequest(context: FileEdit, index: number, plan: ImportPlan): Omit<Imports, "request"> {
  const { module, analysis, editor, names, importList } = context;
  const request = analysis.requests[index]!;
  const { facts, declarator, starStatement } = request;
  const source = sourceText(context, index);
  const moduleName = nameOfModule(facts.specifier, module.file);
  const forwarded = takeForwarded(context, index, plan);
  const mentions = request.mentions.filter(
    (node) => !isInDroppedHelperCall(context, node) && !forwarded.has(parentOf(node)),
  );
  const lines: string[] = [];
  const isNested = declarator !== undefined && parentOf(parentOf(declarator)).type !== "Program";

  const bind = (name: string, local: string): void => importList.add(source, lines, { name, local });

  /** A variable for `name` that is visible at `places`: one that is imported already, or a new one. */
  function variableFor(name: string, wishes: string[], places: Node[]): string {
    const known = importList.localOf(source, name);
    if (known !== undefined && names.isVisibleAt(known, places)) return known;
    const local = names.claim(wishes, places);
    bind(name, local);
    return local;
  }

  /** Imports the declarator's own variables, if they can live at the top level. */
  function adopt(pairs: { name: string; local: string }[]): boolean {
    const isThere = ({ name, local }: (typeof pairs)[number]): boolean => importList.localOf(source, name) === local;
    if (
      isNested &&
      !pairs.every((pair) => (isThere(pair) || names.isFree(pair.local)) && isHiddenOnlyByItself(pair.local))
    )
      return false;
    for (const pair of pairs)
      if (!isNested || !isThere(pair)) bind(pair.name, isNested ? names.claim([pair.local]) : pair.local);
    return true;
  }

  function isHiddenOnlyByItself(local: string): boolean {
    const bindings = analysis.tree.bindings.get(local)!;
    return bindings.every(
      ({ scope, declarations }) =>
        scope === analysis.tree.top || declarations[0] === declarator || !contains(scope.owner, declarator!),
    );
  }

  function inline(node: Node, name: string, fallback: string): void {
    const hint = name === "*" ? undefined : hintFor(node);
    const isExportName = analysis.exports.members.has(fallback) && fallback !== hint;
    const local = variableFor(name, [hint ?? [], isExportName ? [] : fallback, `${fallback}Module`].flat(), [node]);
    replaceByVariable(context, node, local);
  }

  function finish(replaces?: Node): Omit<Imports, "request"> {
    if (forwarded.size > 0) lines.push(`export ${editor.list([...forwarded.values()])} from ${source}`);
    if (facts.star) lines.push(`export * from ${source}`);
    if (facts.star && module.native && facts.form !== "star") editor.remove(starStatement!);
    return { lines, replaces };
  }

  if (request.setUp) {
    const own = topStatementOf(request.call);
    if (own !== request.setUp) {
      editor.remove(own);
      context.handled.add(own);
    }
    importList.add(source, lines);
    return finish(request.setUp);
  }
  if (plan.form === "bare") {
    if (!facts.star) importList.add(source, lines);
    return finish(declarator ?? starStatement ?? parentOf(request.value));
  }
  const ownName = declarator?.id.type === "Identifier" ? declarator.id.name : "";
  const tidyName = withoutCompilerMarks(ownName, moduleName);
  const references = bindingOf(declarator?.id)?.references ?? [];
  const isDroppedHelper = references.length > 0 && references.every((id) => isInDroppedHelperCall(context, id));
  if (isDroppedHelper || (facts.form === "binding" && mentions.length === 0 && request.mentions.length > 0))
    return finish(declarator);

  if (plan.form === "value") {
    const name = plan.namespace ? "*" : "default";
    const keepsHelper = facts.interop !== undefined && !plan.unwrap;
    if (facts.form === "binding" && !keepsHelper) {
      const isRenamed =
        module.facts.exports.marked &&
        !facts.star &&
        ![...analysis.exports.members.values()].some(({ sourceVariable }) => sourceVariable?.name === ownName) &&
        isGeneratedName(declarator!.id) &&
        request.mentions.length === facts.uses.length &&
        names.isFree(tidyName, mentions);
      if (isRenamed) bind(name, names.claim([tidyName]));
      for (const node of isRenamed ? mentions : []) replaceByVariable(context, node, tidyName);
      // A second variable for the value is a copy of the first.
      const isSecond = !isRenamed && !isNested && importList.localOf(source, name) !== undefined;
      if (isRenamed || (!isSecond && adopt([{ name, local: ownName }]))) return finish(declarator);
    }
    const isHandedOn = module.facts.exports.sameAs === index;
    const isReExport = isHandedOn && !plan.namespace;
    const forRequire = servesRequire(module) ? [`default as ${editor.literal("module.exports")}`] : [];
    if (isReExport) lines.push(`export ${editor.list(["default", ...forRequire])} from ${source}`);
    else inline(keepsHelper ? request.call : request.value, name, moduleName);
    // Node looked through `module.exports = { ...require("./a") }` too, for the names that others could import.
    const holder = parentOf(request.value);
    const isSpread =
      isPublic(module) && holder.type === "SpreadElement" && parentOf(holder) === analysis.exports.replacement?.value;
    if ((isHandedOn || isSpread) && module.targets[index]!.kind !== "json") lines.push(`export * from ${source}`);
    return finish(isReExport ? analysis.exports.replacement!.statement : undefined);
  }

  if (facts.form === "names") {
    if (adopt(request.names)) return finish(declarator);
    inline(request.value, "*", moduleName);
    return finish();
  }
  const accesses = mentions.map((node) => accessOn(node)!);
  for (const name of new Set(accesses.map(keyOf))) {
    const places = accesses.filter((access) => keyOf(access) === name);
    const wish = name === "default" ? tidyName : name!;
    const local = variableFor(name!, [wish], places);
    for (const access of places) replaceByVariable(context, access, local);
  }
  return finish(declarator);
}

/** Removes the getters that `export { … } from` can replace. Returns its specifiers, by the access that each getter returned. */
function takeForwarded(context: FileEdit, index: number, plan: ImportPlan): Map<Node, string> {
  const { module, analysis, editor, handled } = context;
  const specifiers = new Map<Node, string>();
  for (const {
    name,
    getter,
    facts: { forwards },
  } of module.native ? analysis.exports.members.values() : []) {
    if (forwards?.request !== index || (plan.form === "value" && !plan.named?.has(forwards.name))) continue;
    specifiers.set(getter!.returned, exportSpecifier(context, context.editor.name(forwards.name), name));
    editor.remove(getter!.statement);
    handled.add(getter!.statement);
  }
  return specifiers;
}

/** Drops the `(0, …)` around a callee too. */
export function replaceByVariable({ editor, imported }: FileEdit, node: Node, local: string): void {
  const detached = detachedCallee(node);
  const parent = parentOf(node);
  const isShorthand =
    parent.type === "ObjectProperty" && !parent.computed && parent.value === node && keyOf(parent) === local;
  if (detached) editor.replace(editor.outerStart(detached), editor.outerEnd(detached), local);
  else if (isShorthand && !node.extra?.parenthesized && local !== "__proto__")
    editor.replace(parent.start!, parent.end!, local);
  else editor.replaceExpression(node, local);
  imported.set(node, local);
}

/** `someLib` for `some_lib_1` or `_someLib`, and the module's own name for `_index2`. */
function withoutCompilerMarks(name: string, moduleName: string): string {
  const plain = camelCase(name.replace(/^_(?=[a-zA-Z])|_\d+$/g, "").replace(/_(?=[a-z])/g, "-"));
  return name === "" || /^index\d*$/.test(plain) ? moduleName : plain;
}

/** The key under which a value is stored at once. */
function hintFor(node: Node): string | undefined {
  const parent = parentOf(node);
  if (parent.type === "ObjectProperty") return keyOf(parent);
  const key = parent.type === "AssignmentExpression" && isAccess(parent.left) ? keyOf(parent.left) : undefined;
  return key === "exports" || key === "default" ? undefined : key;
}

/** Whether the node names a helper, such as `tslib.__importDefault`, in a call that goes away. */
export function isInDroppedHelperCall({ module, analysis }: FileEdit, node: Node): boolean {
  let callee = accessOn(node) ?? node;
  callee = detachedCallee(callee) ?? callee;
  const call = parentOf(callee);
  if (!helperOf(call) || (call as Call).callee !== callee) return false;
  const index = analysis.requests.findIndex(
    (request) =>
      request.call === (call as Call).arguments[0] ||
      (request.facts.form === "binding" && request.mentions.includes(call)),
  );
  const plan = module.plans[index];
  if (!plan || !isStatic(plan)) return false;
  if (analysis.requests[index]!.call !== (call as Call).arguments[0]) return plan.form === "names";
  return plan.form === "value" ? plan.unwrap && analysis.requests[index]!.facts.interop !== undefined : true;
}

/** Whether the file's own variable `id` is never mentioned again. */
export function isUnused(id: Node): boolean {
  return bindingOf(id)?.references.length === 0;
}
