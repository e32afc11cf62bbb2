// Hand-written declarations of globals and modules. `tsc` reads them through the tsconfig, which a consumer does not have.
import path from "node:path";
import type * as t from "@babel/types";
import { walk } from "../../ast/walk";
import { encode } from "../../core/encoding";
import { isDeclaration, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { isInside, rebase, relativePath, resolveFrom } from "../../core/paths";
import { lineEndOf } from "../../core/positions";
import { unlessRefused } from "../../core/refusals";
import { readSourceFile, type SourceFile } from "../../core/source-file";
import { isRelative } from "../../core/specifiers";
import { escapeRegExp, starPattern } from "../../core/words";
import { applyEdits, editsFor, insert } from "../../edit/splice";
import { disk } from "../../fs/file-system";
import { hasModuleSyntax } from "../../link/module-syntax";
import { stemOf } from "../../project/outputs";
import type { Build } from "../build";
import { editFiles, parse } from "../file-edits";

/** Global names, dotted within a namespace, and the patterns of `declare module`. */
interface Names {
  globals: string[];
  modules: string[];
}

/** Copies each ambient file that an emitted declaration needs, and references it there. Returns whether any was. */
export function addAmbientFiles(build: Build): boolean {
  const { emitted, inputs, pathMap, rootDir, setup } = build;
  const pending = new Set([...emitted.keys()].filter(isDeclaration));
  if (pending.size === 0) return false;
  const ambient = inputs.filter(isDeclaration).flatMap((file) => {
    const source = isOutputOfReference(build, file) ? undefined : unlessRefused(() => readSourceFile(file));
    const names = source && unlessRefused(() => declaredBy(parse(source)));
    return names && names.globals.length + names.modules.length > 0 ? { source, ...names } : [];
  });
  if (ambient.length === 0) return false;

  const words = ambient.flatMap(({ globals, modules }) => [...globals, ...modules.flatMap((one) => one.split("*"))]);
  const mayUse = new RegExp(words.filter(Boolean).map(escapeRegExp).join("|"));
  const typesDir = setup.declarationDir ?? setup.outDir;
  const outputOf = (file: string): string =>
    pathMap.outputOf(file) ?? path.join(typesDir, path.relative(setup.folder, file).replace(/^(?:\.\.[\\/])+/, ""));
  const sizeBefore = emitted.size;
  const tree = build.treeOf(emitted);

  /** Returns its place in the output. One from beside the sources gets a place among them, so its imports change. */
  function ship(source: SourceFile): string {
    const { file, text, bytes, encoding } = source;
    const output = isInside(typesDir, file) ? file : outputOf(file);
    if (output === file || emitted.has(output)) return output;
    pending.add(output);
    emitted.set(output, bytes);
    const sites = isInside(rootDir, file) ? [] : tree.scan(source).filter(({ value }) => isRelative(value));
    const edits = sites.flatMap((site) => {
      const named = resolveFrom(path.dirname(file), site.value);
      if (isInside(rootDir, named))
        return editsFor(site, { value: relativePath(path.dirname(output), rebase(named, rootDir, typesDir)) });
      const stems = [stemOf(named), path.join(named, "index")];
      const other = inputs.find((input) => isDeclaration(input) && stems.includes(stemOf(input)));
      if (other !== undefined) ship(readSourceFile(other));
      return [];
    });
    if (edits.length > 0) emitted.set(output, encode(applyEdits(text, edits), encoding, file));
    return output;
  }

  editFiles(tree, emitted, pending, (source) => {
    const used = mayUse.test(source.text) ? usedBy(parse(source)) : undefined;
    if (!used) return [];
    const needed = ambient.filter(
      ({ source: { file }, globals, modules }) =>
        outputOf(file) !== source.file &&
        !source.text.includes(`${path.basename(file)}"`) &&
        (globals.some((name) => used.globals.includes(name) && !isDeclaredByLibrary(build, name)) ||
          modules.some((pattern) => used.modules.some((specifier) => starPattern(pattern).test(specifier)))),
    );
    const lines = needed.map(
      (one) =>
        `/// <reference path="${relativePath(path.dirname(source.file), ship(one.source))}" />${lineEndOf(source.text)}`,
    );
    return lines.length > 0 ? [insert(/^#!.*\r?\n/.exec(source.text)?.[0].length ?? 0, lines.join(""))] : [];
  });
  return emitted.size > sizeBefore;
}

/** The emitted declarations that describe no code and declare globals. A second copy would declare each twice. */
export function listAmbientOutput({ emitted, pathMap, treeOf }: Build): string[] {
  const isHandWritten = (file: string): boolean =>
    file.endsWith(".d.ts") &&
    !pathMap.sourceOf(file) &&
    !emitted.has(withExtension(file, "")) &&
    !emitted.has(withExtension(file, runtimeExtensionOf(file)));
  return [...emitted.keys()].filter(isHandWritten).filter((file) => {
    const names = unlessRefused(() => declaredBy(parse(treeOf(emitted).read(file))));
    return names !== undefined && names.globals.length + names.modules.length > 0;
  });
}

/** A referenced project ships its own. */
function isOutputOfReference({ setup: { scope, folder } }: Build, file: string): boolean {
  return !isInside(scope?.root ?? folder, file);
}

/** The project only adds members to such a type, as with `interface Window`, and consumers have their own. */
function isDeclaredByLibrary({ libraries = [] }: Build, name: string): boolean {
  const declaration = new RegExp(`\\b(?:interface|class) ${escapeRegExp(name.split(".").at(-1)!)}\\b(?!\\$)`);
  const isGlobal = (text: string): boolean => /\bglobal\s*\{/.test(text) || !/^(?:import|export)\b/m.test(text);
  return libraries.some((file) => {
    const text = disk.readText(file) ?? "";
    return declaration.test(text) && isGlobal(text);
  });
}

function declaredBy(program: t.Program): Names {
  const isModule = hasModuleSyntax(program);
  const blocks = program.body.filter((node) => node.type === "TSModuleDeclaration");
  const global = blocks.filter(({ kind }) => kind === "global").flatMap(({ body }) => (body as t.TSModuleBlock).body);
  return {
    globals: (isModule ? global : program.body).flatMap(namesOf),
    // In a module, `declare module` only adds to one that exists.
    modules: isModule ? [] : blocks.flatMap(({ id }) => (id.type === "StringLiteral" ? id.value : [])),
  };
}

function namesOf(node: t.Node): string[] {
  if (node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration")
    return node.declaration ? namesOf(node.declaration) : [];
  if (node.type === "ImportDeclaration") return node.specifiers.map(({ local }) => local.name);
  if (node.type === "VariableDeclaration") return node.declarations.flatMap(namesOf);
  if (!("id" in node) || node.id?.type !== "Identifier") return [];
  const { name } = node.id;
  if (node.type !== "TSModuleDeclaration" || !node.body) return [name];
  const members: t.Node[] = node.body.type === "TSModuleBlock" ? node.body.body : [node.body];
  return members.flatMap(namesOf).map((member) => `${name}.${member}`);
}

/** The names in types that the file does not declare, and the modules that it takes names from. */
function usedBy(program: t.Program): Names {
  const own = new Set(program.body.flatMap(namesOf).map((name) => name.split(".")[0]));
  const [globals, modules]: [string[], string[]] = [[], []];
  walk(program, ({ node, key, parent }) => {
    if (node.type === "TSTypeParameter") own.add(node.name);
    else if (node.type === "TSImportType") modules.push(node.argument.value);
    else if (node.type === "TSExternalModuleReference") modules.push(node.expression.value);
    else if (key === "source" && node.type === "StringLiteral" && !isBareImport(parent!.node)) modules.push(node.value);
    else if (/^(?:typeName|exprName|expression|superClass|moduleReference)$/.test(key))
      globals.push(...prefixesOf(node));
  });
  return { globals: globals.filter((name) => !own.has(name.split(".")[0])), modules };
}

function isBareImport(node: t.Node): boolean {
  return node.type === "ImportDeclaration" && node.specifiers.length === 0;
}

/** `A.B` gives `A` and `A.B`. */
function prefixesOf(node: t.Node): string[] {
  if (node.type === "Identifier") return [node.name];
  const [left, right] =
    node.type === "TSQualifiedName"
      ? [node.left, node.right]
      : node.type === "MemberExpression"
        ? [node.object, node.property]
        : [];
  const before = left ? prefixesOf(left) : [];
  return right?.type === "Identifier" && before.length > 0 ? [...before, `${before.at(-1)}.${right.name}`] : before;
}
