// A test runner's config may map a specifier to a stand-in. It matches the text, so that text must reach it unchanged.
import path from "node:path";
import type { types as t } from "@babel/core";
import { keyOf, stringOf } from "../ast/nodes";
import { declarationOf } from "../ast/scope";
import { dottedName, unwrap, walk, type Trail } from "../ast/walk";
import { cached } from "../core/lazy";
import { ancestors, childOf, parentOf, relativePath } from "../core/paths";
import { unlessRefused } from "../core/refusals";
import { isRelative } from "../core/specifiers";
import { createCachedFileSystem, kindOf, type FileSystem } from "../fs/file-system";
import { lookup, orderFor } from "../node/lookup";
import { readManifest } from "../project/packages";
import type { Decision } from "../resolve/complete/completion";
import type { AstSite } from "../scan/ast/find-sites";
import { dialectOf, parseCode } from "../scan/parse";
import { NAME_MAPPER } from "../tools/for-plugin";
import type { Compilation } from "./compilation";

/** `targets` is absent where the config computes them. */
interface Mapping {
  pattern: RegExp;
  targets?: string[];
}

/** By Babel's working directory, which the runner sets to its root. The runner, too, reads its config once. */
const mappingsByRoot = new Map<string, Mapping[]>();

/** Whether the runner would load another module for the site than the one that we would name. */
export function isLeftToRunner(compilation: Compilation, site: AstSite, decision: Decision): boolean {
  const { setup, state, importer, completion } = compilation;
  const { value = site.value, chosen = site.value, problem } = decision;
  if (!setup.host.mapsNames || (value === site.value && !problem)) return false;
  // The user's own rules and transformer come before any runner.
  if (chosen !== site.value && (setup.options.transform ?? setup.options.transformer)) return false;
  const mapping = cached(mappingsByRoot, state.cwd, readMappings).find(({ pattern }) => pattern.test(site.value));
  if (!mapping?.targets) return mapping !== undefined;

  function fileOf(specifier: string): string | undefined {
    const relative = path.isAbsolute(specifier) ? relativePath(parentOf(importer), specifier) : specifier;
    const found = completion!.resolver.resolveUnaliased(relative, importer, "require");
    return found.kind === "file" ? found.file : found.kind === "external" ? found.path : undefined;
  }
  const groups = mapping.pattern.exec(site.value)!;
  const mapped = mapping.targets
    .map((target) => target.replace(/\$(\d+)/g, (_, index: string) => groups[Number(index)] ?? ""))
    .map((target) => fileOf(target.replace(NAME_MAPPER.root, () => state.cwd)))
    .find(Boolean);
  return mapped !== undefined && mapped !== fileOf(value);
}

function readMappings(root: string): Mapping[] {
  const fileSystem = createCachedFileSystem();
  const files = new Set(findConfig(fileSystem, root));
  const entries: [key: string, targets?: string[]][] = [];
  for (const file of files) {
    const text = fileSystem.readText(file) ?? "";
    const isJson = file.endsWith(".json");
    const program = unlessRefused(
      () => parseCode(isJson ? `(${text})` : text, { dialect: isJson ? "js" : dialectOf(file) }).program,
    );
    if (!program) continue;
    walk(program, (trail) => {
      const { node } = trail;
      const [holder, value] =
        node.type === "AssignmentExpression" ? [node.left, node.right] : [node, (node as t.ObjectProperty).value];
      if (keyOf(holder) === NAME_MAPPER.key && value) entries.push(...entriesOf(value, trail));
      // A config may take its settings from another file, by an import or as its preset.
      const isLoaded =
        trail.key === "source" || trail.key === "arguments" || (trail.parent && keyOf(trail.parent.node) === "preset");
      const name = isLoaded ? stringOf(node) : undefined;
      const base =
        name &&
        isRelative(name) &&
        lookup(fileSystem, path.resolve(parentOf(file), name), orderFor(file, "require", "source"));
      if (base && fileSystem.readText(base.file)?.includes(NAME_MAPPER.key)) files.add(base.file);
    });
  }
  return entries.flatMap(([key, targets]) => {
    try {
      return { pattern: new RegExp(key), targets };
    } catch {
      // The runner reports it.
      return [];
    }
  });
}

/** The one that the command line names, or else the nearest. A worker sees that line only through its package script. */
function findConfig(fileSystem: FileSystem, root: string): string[] {
  const named = NAME_MAPPER.flag.exec(
    `${process.argv.join("\0")}\0${process.env.npm_lifecycle_script?.replace(/["']?\s+["']?/g, "\0")}`,
  )?.[1];
  if (named && kindOf(fileSystem, path.resolve(named))) return [path.resolve(named)];
  for (const folder of ancestors(root)) {
    const name = [...(fileSystem.list(folder)?.keys() ?? [])].find((entry) => NAME_MAPPER.configs.test(entry));
    if (name) return [childOf(folder, name)];
    if (readManifest(fileSystem, folder)?.[NAME_MAPPER.manifestKey]) return [childOf(folder, "package.json")];
  }
  return [];
}

/** The written keys of an object, through variables and spreads. */
function entriesOf(expression: t.Node, place: Trail, depth = 0): [string, string[]?][] {
  const node = unwrap(expression);
  if (node.type === "Identifier" && depth < 8) {
    const declaration = declarationOf(dottedName(node)!, place);
    return declaration?.type === "VariableDeclarator" && declaration.init
      ? entriesOf(declaration.init, place, depth + 1)
      : [];
  }
  return (node.type === "ObjectExpression" ? node.properties : []).flatMap((property): [string, string[]?][] => {
    if (property.type === "SpreadElement") return entriesOf(property.argument, place, depth + 1);
    const key = keyOf(property);
    if (key === undefined || property.type !== "ObjectProperty") return [];
    const targets = (property.value.type === "ArrayExpression" ? property.value.elements : [property.value]).map(
      stringOf,
    );
    return [[key, targets.includes(undefined) ? undefined : (targets as string[])]];
  });
}
