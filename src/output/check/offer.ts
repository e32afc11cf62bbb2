// The checks of a package's entry points: whether a user can load each, run each, and trust its types.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isCode, isDeclaration, isTypeScript } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { childOf, isInside, parentOf, posixRelative } from "../../core/paths";
import { isRecord } from "../../core/validate";
import { kindOf } from "../../fs/file-system";
import { quote, type Finding } from "../../link/problems";
import { compareTypes } from "../../link/types/compare";
import { createDeclarationReader, type DeclaredExports } from "../../link/types/declared";
import { findMeantTypes } from "../../link/types/unreachable";
import { rangeHas, rangeWith } from "../../node/features";
import { keyedStrings, kindOfPackageString } from "../../project/entries";
import { findScope, hasExports, subpathsOf, type Package } from "../../project/packages";
import { findPublisher, hasUsers, offerOf, opensFile, type Entry } from "./entries";
import type { LinkedTree } from "./linked-tree";
import { createManifestPlacer, isNotForUsers } from "./manifest";
import { describeUnpacked } from "./published-imports";
import { checkShebang } from "./shebang";

/** Only what concerns a file that `isWanted` accepts is checked. `isStrict` allows errors for files left unpacked. */
export function checkOffer(
  linked: LinkedTree,
  onDisk: Package,
  isWanted: (file: string) => boolean,
  isStrict: boolean,
): Diagnostic[] {
  const { tree, linker, graph } = linked;
  const { fileSystem } = tree;
  const offer = offerOf(linked, onDisk);
  const { scope, entries, commands } = offer;
  const { root, manifest } = scope;
  const [main] = entries.flatMap(({ code }) => code ?? []);
  // Such a package.json only points old resolvers to a part of the package around it.
  if (
    main !== undefined &&
    (findPublisher(linked, main)?.root.length ?? Infinity) < root.length &&
    isInside(root, main)
  )
    return [];
  const place = createManifestPlacer(fileSystem, root);
  const readDeclaration = createDeclarationReader(fileSystem);
  const declarations = new Map<string, DeclaredExports>();
  const show = (file: string): string => posixRelative(fileSystem.realPath(root), fileSystem.realPath(file));
  const isChecked = (file: string | undefined): file is string =>
    file !== undefined && isWanted(file) && kindOf(fileSystem, file) === "file";
  const keysOf = ({ key, loader }: Entry): string[] => (hasExports(scope) ? ["exports", key, loader] : ["main"]);
  const specifierOf = ({ subpath }: Entry): string => String(manifest.name ?? ".") + subpath.slice(1);
  const twinOf = (entry: Entry): Entry | undefined => bySubpath.get(`${entry.loader !== "import"}${entry.subpath}`);
  const bySubpath = new Map(entries.map((entry) => [`${entry.loader === "import"}${entry.subpath}`, entry]));
  const found = new Map<string, Diagnostic>();
  /** A fault that two loaders or the matches of one pattern share is reported once. */
  const add = (subject: string, diagnostic: Diagnostic): unknown =>
    found.has(`${diagnostic.code} ${subject}`) || found.set(`${diagnostic.code} ${subject}`, diagnostic);

  function checkPacked(file: string | undefined, keys: readonly string[], isLoaded: boolean, pattern?: string): void {
    if (!isChecked(file)) return;
    const marker = childOf(findScope(fileSystem, parentOf(file))?.root ?? root, "package.json");
    const lost = [file, ...(isCode(file) ? [marker] : [])].find((one) => !offer.isPacked(one));
    if (lost === undefined) return;
    const finding = describeUnpacked(offer, `\`${keys[0]}\` ${lost === file ? "leads to" : "needs"}`, lost);
    const severity = isStrict && isLoaded && lost === file ? "error" : "warning";
    add(pattern ?? lost, place({ ...finding, severity }, keys));
  }

  /** An ES module that `import` gets as well is no promise to users of `require`, unless a condition says so. */
  function checkRequire(entry: Entry): Finding | undefined {
    const file = entry.syncCode ?? entry.code;
    if (entry.loader !== "require" || !hasExports(scope) || !isChecked(file)) return undefined;
    const conditions = keyedStrings(subpathsOf(manifest.exports)[entry.key]).flatMap(([keys]) => keys);
    const isPromised = entry.syncCode ?? (conditions.includes("require") || twinOf(entry)?.code !== file);
    // `require` does not look at `type` for a file with no extension.
    if (!isPromised || linker.formatOf(file) !== "module" || !path.extname(file)) return undefined;
    const start = `\`require\` of ${quote(specifierOf(entry))} gets the ES module ${show(file)}`;
    const waiting = [...graph.closureOf(fileSystem.realPath(file))].find(graph.hasTopLevelAwait);
    if (waiting !== undefined) {
      const message = `${start}, and fails on the top-level \`await\` in ${show(waiting)}.`;
      return { code: "require-async", message, suggestion: "Remove the `await`, or offer it only under `import`." };
    }
    const range = isRecord(manifest.engines) ? manifest.engines.node : undefined;
    if (entry.syncCode || typeof range !== "string" || rangeHas("requireModule", range)) return undefined;
    const message = `${start}, which fails on some versions of Node that \`engines\` allows.`;
    const suggestion = `Give it CommonJS, or ask for Node "${rangeWith("requireModule")}".`;
    return { code: "require-module", severity: "warning", message, suggestion };
  }

  function checkSource({ code }: Entry): Finding | undefined {
    if (!isChecked(code) || !isTypeScript(code) || isDeclaration(code)) return undefined;
    const message = `Users get the TypeScript of ${show(code)}, and Node does not run that in node_modules.`;
    return {
      code: "not-a-module",
      severity: "warning",
      message,
      suggestion: "Publish JavaScript that is built from it.",
    };
  }

  /** Having no types is no fault. Having them where TypeScript does not look is one. */
  function checkReachable(entry: Entry): Finding | undefined {
    const { code, types, subpath, loader } = entry;
    if (types !== undefined || !isChecked(code) || !tree.isJavaScript(code)) return undefined;
    const meant = twinOf(entry)?.types ?? findMeantTypes(fileSystem, scope, subpath, code);
    if (meant === undefined) return undefined;
    return {
      code: "types-unreachable",
      severity: "warning",
      message: `For \`${loader}\` of ${quote(specifierOf(entry))}, a user's TypeScript finds no types, though ${show(meant)} is there.`,
      suggestion: hasExports(scope)
        ? `Put a \`types\` condition under \`${loader}\`: with \`exports\`, nothing else in package.json counts.`
        : "Name them in `types`.",
    };
  }

  function checkTypes(entry: Entry): void {
    const { key, subpath, loader, code, types } = entry;
    if (!isChecked(code) || types === undefined || !tree.isJavaScript(code)) return;
    const pair = { specifier: specifierOf(entry), loader, code: fileSystem.realPath(code), types };
    for (const finding of compareTypes(linker, pair, cached(declarations, types, readDeclaration), show))
      add(key === subpath ? types + code : key, { severity: "warning", ...finding, file: types });
  }

  for (const entry of entries) {
    const { key, subpath, code, syncCode, types } = entry;
    const pattern = key === subpath ? undefined : key;
    for (const file of [code, syncCode]) checkPacked(file, keysOf(entry), true, pattern);
    checkPacked(types, hasExports(scope) ? keysOf(entry) : ["types"], false, pattern && `${pattern} types`);
    const isOffered = hasUsers(scope) && !opensFile(scope, entry);
    const findings = [checkRequire(entry), isOffered && checkSource(entry), isOffered && checkReachable(entry)];
    for (const finding of findings) if (finding) add(key, place(finding, keysOf(entry)));
    if (isOffered) checkTypes(entry);
  }
  for (const [keys, value] of keyedStrings(manifest))
    if (
      keys[0] !== "publishConfig" &&
      kindOfPackageString(keys, value) === "entry" &&
      !isNotForUsers(scope, keys, value)
    )
      checkPacked(path.resolve(root, value), keys, false);
  for (const file of commands) {
    const finding = isChecked(file) && checkShebang(tree, file);
    if (finding) add(file, { severity: "warning", ...finding, file, line: 1, column: 1 });
  }
  return [...found.values()];
}
