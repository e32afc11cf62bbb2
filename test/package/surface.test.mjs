// What users' programs rely on. Add to these lists; never take away.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { flagsOf } from "../../dist/esm/cli/command.mjs";
import { COMMANDS } from "../../dist/esm/cli/command-table.mjs";
import { readTree, ROOT } from "../support/tree.mjs";

const require = createRequire(import.meta.url);
const words = (text) => text.split(/\s+/).filter(Boolean).sort();

const ENTRIES = {
  ".": {
    values: `default plugin createDefaultTransformer resolvePath DEFAULT_IMPORT_META_IMPORT_SOURCE_TRANSFORMER_PROPERTY_NAME
      DEFAULT_REQUIRE_IMPORT_SOURCE_TRANSFORMER_PROPERTY_NAME`,
    types: `Options Transformer TransformerContext TransformerOptions TransformationRule JSONRegexp ModuleResolverOptions
      ManagedNodePath ModuleMethodsOptions ImportSourceTransformerModuleMethodsOptions
      ImportMetaImportSourceTransformerOptions RequireImportSourceTransformerOptions
      TransformationRuleIndexResolutionOptions IndexResolutionFallbackHandler IndexResolutionFallbackHandlerContext`,
  },
  "./env": { values: "" },
  "./env.d.ts": { values: "" },
  "./api": {
    values: "specifier fix check build move toEsm transmute undo defineConfig",
    types: `BuildOptions BuildResult Change CheckOptions CheckResult CommandResult DependencyGraph Diagnostic FixOptions GraphEdge
      ModContext MoveMod MoveOptions MoveParser ParsedRequest Progress RegexMap Rename RuleContext Schema Spec
      SpecifierAlias SpecifierCallback ToEsmCounts ToEsmOptions ToEsmResult Update UpdateError UpdateOptions
      Config UndoOptions Transmuter TransmuterArgs`,
  },
  "./vite": { values: "default", types: "BundleRecords BundlerPlugin ExtMap Options" },
  "./eslint": { values: "default meta rules", types: "" },
  "./typescript": {
    values: "cjsToEsm cjsToEsmTransformerFactory specifiers",
    types: "CjsToEsmOptions SpecifiersOptions",
  },
};

const REPORTS = "cwd json reporter color silent verbose debug help -h";
const COMMON = `${REPORTS} include exclude`;
const INPUTS = "tsconfig -p target tsExt jsExt config";
const FLAGS = {
  fix: `${COMMON} ${INPUTS} dry src out ext from pattern absolute mandatory unlink overwrite packages importAttributes
    dirnameVar filenameVar fillBlank forceDefaultExport sourceMap strict watch -w interop writeExports`,
  check: `${COMMON} ${INPUTS} entries conditions -C strict`,
  build: `${COMMON} dry project -p format config compiler src outDir writeExports clean layout overwrite cjsDefault typeCheck watch -w
    packages importAttributes interop dirnameVar filenameVar fillBlank forceDefaultExport strict`,
  move: `${COMMON} dry map alreadyMoved alias config verify`,
  "to-esm": `${COMMON} dry preserveModuleSpecifiers -p importAttributes overwrite app assumeStrict hoist keep verify config`,
  undo: `${REPORTS} dry force`,
};

test("the entries and their exports", async () => {
  const { exports } = require("babel-plugin-respecify/package.json");
  assert.deepEqual(Object.keys(exports), [...Object.keys(ENTRIES), "./schema.json", "./package.json"]);
  for (const [entry, { values, types }] of Object.entries(ENTRIES)) {
    const name = `babel-plugin-respecify${entry.slice(1)}`;
    assert.deepEqual(Object.keys(require(name)).sort(), words(values), name);
    if (types === undefined) continue;
    assert.deepEqual(Object.keys(await import(name)), words(values), name);
    const file = path.join(ROOT, exports[entry].import.types);
    const program = ts.createProgram([file], { module: ts.ModuleKind.Node16, noResolve: true, noLib: true, types: [] });
    const checker = program.getTypeChecker();
    const declared = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    assert.deepEqual(declared.map((symbol) => symbol.name).sort(), words(`${values} ${types}`), name);
  }
});

test("the commands and their flags", async () => {
  assert.deepEqual(Object.keys(COMMANDS), Object.keys(FLAGS));
  for (const [name, load] of Object.entries(COMMANDS)) {
    const flags = Object.entries(flagsOf((await load()).command)).flatMap(([flag, { short }]) =>
      short ? [flag, `-${short}`] : flag,
    );
    assert.deepEqual(flags.sort(), words(FLAGS[name]), name);
  }
});

test("no declaration has the type `any`", () => {
  for (const [name, text] of Object.entries(readTree(path.join(ROOT, "dist/lib"), "utf8"))) {
    if (name.endsWith(".d.mts"))
      assert.doesNotMatch(text.replace(/\/\*.*?\*\/|\/\/[^\n]*|"[^"\n]*"/gs, ""), /\bany\b/, name);
  }
});

test("an editor shows the help of an option", () => {
  const file = path.join(ROOT, "dist/lib/api.d.mts");
  const program = ts.createProgram([file], { module: ts.ModuleKind.Node16, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const options = checker.tryGetMemberInModuleExports(
    "FixOptions",
    checker.getSymbolAtLocation(program.getSourceFile(file)),
  );
  const [{ text }] = checker.getDeclaredTypeOfSymbol(options).getProperty("out").getDocumentationComment(checker);
  assert.equal(text, "Write the result here, and leave the input.");
});
