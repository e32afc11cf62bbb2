// Working forms for what Node's CommonJS wrapper provided.
import { declareRequire, isMainByPath, locationFromUrl, locationInModule } from "../../rewrite/shims";
import { TEST_LOADER } from "../../tools/test-loader";
import { contains, isAccess, parentOf } from "../analyse/ast";
import { declaredHelpers, helperGuardOf } from "../analyse/interop";
import { isRequireCall } from "../analyse/origins";
import { specifierOf } from "../analyse/requests";
import type { FileEdit } from "./context";
import { isInDroppedHelperCall } from "./imports";

export function rewriteRuntime(context: FileEdit): void {
  const { analysis, editor, module, header } = context;
  const { tree, features, requests } = analysis;
  const { object: name, module: source } = TEST_LOADER;
  if (module.runner && module.facts.test.usesObject)
    context.importList.add(editor.literal(source), header.imports, { name, local: name });
  const hasOnlyUrl = module.unreadable.has("import-meta-dirname");
  for (const name of hasOnlyUrl ? ["__filename", "__dirname"] : [])
    if (features.locations.some((location) => location.name === name))
      header.statements.push(`const ${name} = ${locationFromUrl(name, importBuiltin.bind(undefined, context))}`);
  for (const { node, name } of features.locations)
    editor.replaceExpression(node, hasOnlyUrl ? name : locationInModule(name));

  const staying = [
    ...requests.filter((_, index) => module.plans[index]!.form === "require").map(({ call }) => call),
    ...tree.nodes("CallExpression").filter((call) => isRequireCall(call) && specifierOf(call) === undefined),
  ];
  for (const { callee } of staying) if (isAccess(callee)) editor.replaceExpression(callee, "require");
  if (staying.length + features.requireValues.length > 0)
    header.statements.push(declareRequire(importBuiltin(context, "module", "createRequire")));
  if (features.mainChecks.length > 0) rewriteMainChecks(context);
}

function importBuiltin({ module, names, editor, header, importList }: FileEdit, builtin: string, name: string): string {
  const source = editor.literal(module.unreadable.has("node-prefix") ? builtin : `node:${builtin}`);
  const known = importList.localOf(source, name);
  if (known !== undefined) return known;
  const local = names.claim([name]);
  importList.add(source, header.imports, { name, local });
  return local;
}

function rewriteMainChecks(context: FileEdit): void {
  const { analysis, editor, names, header, spelling } = context;
  const { mainChecks } = analysis.features;
  const local = names.claim(
    ["isMain"],
    mainChecks.map(({ node }) => node),
  );
  for (const { node, negated } of mainChecks) editor.replaceExpression(node, negated ? `!${local}` : local);
  const process = analysis.tree.top.bindings.has("process") ? "globalThis.process" : "process";
  const fromFs = (name: string): string => importBuiltin(context, "fs", name);
  const lines = isMainByPath(spelling.entryEndings.map(editor.literal), process, fromFs);
  header.statements.push(`const ${local} = ${lines.join(editor.eol + editor.indent)}`);
}

/** Removes `"use strict"`, and what a compiler added only for the sake of CommonJS. */
export function removeScaffolding(context: FileEdit): void {
  const { analysis, editor, module, handled } = context;
  const { tree, exports, requests } = analysis;
  for (const directive of tree.program.directives) if (directive.value.value === "use strict") editor.remove(directive);

  const dropped = [module.native ? exports.scaffolding : [], exports.needless].flat();
  const loops = module.native
    ? requests.filter(({ facts }) => facts.form !== "star").flatMap(({ starStatement }) => starStatement ?? [])
    : [];
  const helpers = new Set(declaredHelpers(tree));
  for (let count = -1; count !== helpers.size;) {
    count = helpers.size;
    for (const helper of helpers) {
      const gone = [helper.statement, ...dropped, ...loops];
      const isUsed = helper.binding.references.some(
        (id) => !isInDroppedHelperCall(context, id) && !gone.some((node) => contains(node, id)),
      );
      const isExported = [...exports.members.values()].some(({ sourceVariable }) => sourceVariable === helper.binding);
      const isImported = requests.some(({ call }) => contains(helper.statement, call));
      if (isUsed || isExported || isImported) continue;
      helpers.delete(helper);
      dropped.push(helper.statement);
    }
  }
  for (const statement of dropped) {
    editor.remove(statement);
    handled.add(statement);
  }
  for (const self of tree.nodes("ThisExpression")) {
    const guard = helperGuardOf(self);
    if (guard && parentOf(self) === guard.left) editor.replace(guard.start!, editor.outerStart(guard.right), "");
  }
}
