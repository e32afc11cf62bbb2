// Installs published packages, converts each, and compares what another project sees before and after.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, test } from "node:test";
import { toEsm } from "babel-plugin-respecify/api";
import ts from "typescript";
import { npm } from "../support/run.mjs";
import { createTree, readFile, readTree, writeFiles } from "../support/tree.mjs";
import { createProgram, surfaceOf, typeErrorsOf } from "./consumer.mjs";

/** Set the variable to try others. */
const PACKAGES = (
  process.env.PACKAGES ??
  `ajv@8.17.1 chalk@4.1.2 commander@12.1.0 debug@4.3.7 dotenv@16.4.5 execa@5.1.1 fast-glob@3.3.2 fastq@1.17.1
  form-data@4.0.1 fs-extra@11.2.0 js-yaml@4.1.0 jsonwebtoken@9.0.2 node-cache@5.1.2 p-queue@6.6.2 picocolors@1.1.1
  pino@9.5.0 qs@6.13.1 react-is@18.3.1 semver@7.6.3 winston@3.17.0`
).split(/\s+/);
const TYPES = { lib: ["lib.es2022.d.ts"], types: ["node"], target: ts.ScriptTarget.ES2022, noImplicitAny: false };
/** Files that start something when they load. */
const NOT_MODULES =
  /(?:^|\/)(?:bin|tests?|examples?|bench\w*|scripts|build|docs|\.[\w.]+)(?:\/|\.|$)|(?:\.config|\.test|bench|worker|browser)\.js$/;

const dir = createTree({ "package.json": { private: true } }, "consumer");
before(() => {
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline", "--legacy-peer-deps"];
  const { status, output } = npm(dir, ["install", ...flags, ...PACKAGES, "@types/node@20"]);
  assert.equal(status, 0, output);
});

function publicPathsOf(name, root) {
  const { exports } = JSON.parse(readFile(root, "package.json"));
  const subpaths = exports
    ? Object.keys(exports).filter((key) => /^\.\/[^*]*[^*/]$/.test(key) && !key.endsWith(".json"))
    : Object.keys(readTree(root)).filter((file) => file.endsWith(".js") && !file.includes("node_modules"));
  return [
    name,
    ...subpaths
      .map((subpath) => subpath.replace(/^\.\//, ""))
      .filter((file) => !NOT_MODULES.test(file))
      .map((file) => `${name}/${file}`),
  ];
}

function entryOf(root) {
  return path.join(root, JSON.parse(readFile(root, "package.json")).main ?? "");
}

/** Writes consumers that take the whole package and each name in it. Returns their files. */
function writeConsumers(name, root) {
  const heads = { "use.cts": `import whole = require("${name}");\n`, "use.mts": `import whole from "${name}";\n` };
  writeFiles(dir, heads);
  const program = createProgram(dir, ["use.cts"], TYPES);
  const checker = program.getTypeChecker();
  const [statement] = program.getSourceFile(path.join(dir, "use.cts")).statements;
  const module = checker.getSymbolAtLocation(statement.moduleReference.expression);
  const isOwn = ({ declarations }) =>
    declarations?.some((node) => !path.relative(root, node.getSourceFile().fileName).startsWith(".."));
  const properties = checker.getTypeAtLocation(statement.name).getProperties();
  const symbols = module ? [...checker.getExportsOfModule(module), ...properties].filter(isOwn) : [];
  const names = new Set(
    symbols.map((symbol) => symbol.name).filter((key) => /^[\w$]+$/.test(key) && !/^(?:default|prototype)$/.test(key)),
  );
  const imports = [...names].map((key) => `import { ${key} as _${key} } from "${name}";\n`).join("");
  writeFiles(dir, Object.fromEntries(Object.entries(heads).map(([file, head]) => [file, head + imports])));
  return Object.keys(heads);
}

/** For each import of the consumers, whether it is a type or a value, and how that can be used. */
function typesOf(files) {
  const program = createProgram(dir, files, TYPES);
  const checker = program.getTypeChecker();
  const found = new Set();
  for (const file of files) {
    for (const statement of program.getSourceFile(path.join(dir, file)).statements) {
      const id = statement.name ?? statement.importClause.name ?? statement.importClause.namedBindings.elements[0].name;
      const symbol = checker.getAliasedSymbol(checker.getSymbolAtLocation(id));
      if (checker.isUnknownSymbol(symbol)) continue;
      const type = checker.getTypeOfSymbol(symbol);
      const keys = type
        .getProperties()
        .map((property) => property.name)
        .filter((key) => !/^(?:default|module\.exports|__@.*)$/.test(key));
      const uses = [
        symbol.flags & ts.SymbolFlags.Type ? "is a type" : [],
        type.getCallSignatures().map((_, index) => `has call signature ${index}`),
        type.getConstructSignatures().map((_, index) => `has construct signature ${index}`),
        keys.map((key) => `has ${key}`),
      ];
      for (const use of uses.flat()) found.add(`${file} ${id.text} ${use}`);
    }
  }
  return found;
}

for (const spec of PACKAGES) {
  const name = spec.replace(/(?<!^)@.*/, "");
  test(`${spec} keeps its surface and its types`, async () => {
    const [installed, root] = [path.join(dir, "node_modules", name), path.join(dir, "packages", name)];
    const original = `${installed}-original`;
    fs.cpSync(installed, root, { recursive: true });
    fs.renameSync(installed, original);
    fs.symlinkSync(root, installed, "junction");
    try {
      const paths = publicPathsOf(name, root);
      const consumers = writeConsumers(name, root);
      const [surface, types, errors] = [
        surfaceOf(dir, paths),
        typesOf(consumers),
        typeErrorsOf(dir, consumers, TYPES, root),
      ];
      assert.equal(typeof surface[name].require, "object");

      const { diagnostics, counts } = await toEsm({ cwd: root, input: "." });
      assert.ok(counts.clean + counts.withRequire > 0);
      const after = surfaceOf(dir, paths, surface);
      const newTypes = typesOf(consumers);
      // A default import may change only where a warning says so.
      const warned = diagnostics.filter(({ code }) => code === "default-changed").map(({ file }) => file);
      for (const specifier of paths) {
        const file = specifier === name ? entryOf(root) : path.join(root, specifier.slice(name.length));
        if (warned.includes(file)) after[specifier].default = surface[specifier].default;
        // What failed to load before has nothing to lose.
        for (const way of Object.keys(surface[specifier]))
          if (typeof surface[specifier][way] === "string") after[specifier][way] = surface[specifier][way];
      }
      assert.deepEqual(after, surface);
      const isWarned = (type) => type.startsWith("use.mts whole") && warned.length > 0;
      assert.deepEqual(
        [...types].filter((type) => !newTypes.has(type) && !isWarned(type)),
        [],
      );
      const placeOf = (error) => error.replace(/\.d\.[cm]?ts(: TS\d+).*|(: TS\d+).*/, "$1$2");
      assert.deepEqual(
        typeErrorsOf(dir, consumers, TYPES, root).filter((error) => !errors.map(placeOf).includes(placeOf(error))),
        [],
      );
    } finally {
      fs.unlinkSync(installed);
      fs.renameSync(original, installed);
    }
  });
}
