// Working forms for what Node's CommonJS wrapper provided.
import { contains, isAccess, parentOf } from "../analyse/ast";
import { declaredHelpers, helperGuardOf } from "../analyse/interop";
import { isRequireCall } from "../analyse/origins";
import { specifierOf } from "../analyse/requests";
import type { FileEdit } from "./context";
import { isInDroppedHelperCall } from "./imports";

export function rewriteRuntime(context: FileEdit): void {
  const { analysis, editor, module, header } = context;
  const { tree, features, requests } = analysis;
  if (module.jest && module.facts.jest.usesObject)
    context.importList.add(editor.literal("@jest/globals"), header.imports, { name: "jest", local: "jest" });
  if (module.jest && module.jest.version < 30 && features.locations.length > 0) declareLocations(context);
  else
    for (const { node, name } of features.locations)
      editor.replaceExpression(node, name === "__dirname" ? "import.meta.dirname" : "import.meta.filename");

  const staying = [
    ...requests.filter((_, index) => module.plans[index]!.form === "require").map(({ call }) => call),
    ...tree.nodes("CallExpression").filter((call) => isRequireCall(call) && specifierOf(call) === undefined),
  ];
  for (const { callee } of staying) if (isAccess(callee)) editor.replaceExpression(callee, "require");
  if (staying.length + features.requireValues.length > 0) {
    header.statements.push(`const require = ${importBuiltin(context, "module", "createRequire")}(import.meta.url)`);
  }
  if (features.mainChecks.length > 0) rewriteMainChecks(context);
}

/** Jest has no `import.meta.dirname` before version 30. */
function declareLocations(context: FileEdit): void {
  const { analysis, editor, header } = context;
  const { locations } = analysis.features;
  const file = `${importBuiltin(context, "url", "fileURLToPath")}(import.meta.url)`;
  const isUsed = (wanted: string): boolean => locations.some(({ name }) => name === wanted);
  if (isUsed("__filename")) header.statements.push(`const __filename = ${file}`);
  if (isUsed("__dirname"))
    header.statements.push(`const __dirname = ${importBuiltin(context, "path", "dirname")}(${file})`);
  for (const { node, name } of locations) editor.replaceExpression(node, name);
}

function importBuiltin({ module, names, editor, header, importList }: FileEdit, builtin: string, name: string): string {
  // Jest knows the prefix from version 27.
  const source = editor.literal(module.jest && module.jest.version < 27 ? builtin : `node:${builtin}`);
  const known = importList.localOf(source, name);
  if (known !== undefined) return known;
  const local = names.claim([name]);
  importList.add(source, header.imports, { name, local });
  return local;
}

/** Before Node 22.18 there is no `import.meta.main`, and the path on the command line may be a link or lack its ending. */
function rewriteMainChecks(context: FileEdit): void {
  const { analysis, editor, names, header, spelling } = context;
  const { mainChecks } = analysis.features;
  const local = names.claim(
    ["isMain"],
    mainChecks.map(({ node }) => node),
  );
  for (const { node, negated } of mainChecks) editor.replaceExpression(node, negated ? `!${local}` : local);
  const [exists, realPath] = ["existsSync", "realpathSync"].map((name) => importBuiltin(context, "fs", name));
  const process = analysis.tree.top.bindings?.has("process") ? "globalThis.process" : "process";
  header.statements.push(
    [
      `const ${local} = import.meta.main ?? [${spelling.entryEndings.map(editor.literal).join(", ")}]`,
      `${editor.indent}.map((ending) => ${process}.argv[1] + ending)`,
      `${editor.indent}.some((file) => ${exists}(file) && ${realPath}(file) === import.meta.filename)`,
    ].join(editor.eol),
  );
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
