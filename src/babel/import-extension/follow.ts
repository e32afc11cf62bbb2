// The two plugins that these options come from go by the text alone. We go by the files where there are any.
import path from "node:path";
import type { types as BabelTypes } from "@babel/core";
import { unwrap, walk, type Trail } from "../../ast/walk";
import { isCode, withDot } from "../../core/extensions";
import { SITE_KINDS } from "../../core/sites";
import { isRelative, meansFolder } from "../../core/specifiers";
import type { Decision } from "../../resolve/complete/completion";
import type { AstSite } from "../../scan/ast/find-sites";
import { readSpecifier } from "../../scan/ast/specifier-parts";
import type { Compilation } from "../compilation";
import type { Options } from "../options";
import { hasImportExtensionOptions } from "./options";

/** The written end of a specifier, and what the options put in its place. */
function endingOf(options: Options, text: string, isMissing = false): [from: string, to: string] | undefined {
  const { extMapping, extension, observedScriptExtensions } = options;
  const written = meansFolder(text) ? "" : path.posix.extname(text);
  if (extMapping) {
    const keys = Object.keys(extMapping).filter((key) => (key === "" ? written === "" : text.endsWith(key)));
    const [longest] = keys.sort((a, b) => b.length - a.length);
    return longest === undefined ? undefined : [longest, extMapping[longest]!];
  }
  const isObserved = written === "" || isCode(text) || observedScriptExtensions?.includes(written.slice(1));
  // With no file to go by, the old plugin's own options mean that `.style` in `./a.style` is part of the name.
  if (!isObserved && !(isMissing && hasImportExtensionOptions(options))) return undefined;
  return [isObserved ? written : "", withDot(typeof extension === "string" ? extension : "js")];
}

/** `fromSource` gives the specifier with no alias, and with its extension as written. */
export function followExtensionOptions(
  { setup: { options, host }, importer, completion }: Compilation,
  site: AstSite,
  decision: Decision,
  fromSource: () => string,
): Decision {
  const lacksDot = typeof options.extension === "string" && !options.extension.startsWith(".");
  if (!lacksDot && !hasImportExtensionOptions(options)) return decision;
  // A runner has only the sources.
  if (host.kind === "runner") return decision;
  if (SITE_KINDS[site.kind] !== "import" || site.kind === "url" || site.kind === "import-call") return decision;
  if (site.rest) return options.extMapping ? followInComputed(options, site, decision) : decision;

  const text = fromSource();
  const [from, to] = (isRelative(text) && endingOf(options, text, decision.problem !== undefined)) || [];
  if (from === undefined || to === undefined) return decision;
  const resolved = decision.value ?? site.value;
  // The resolver's answer knows the way from the output folder, and which files are only copied.
  const isResolved = options.extMapping
    ? to !== "" && resolved !== text && resolved.endsWith(to)
    : completion!.outputOf && !decision.problem && (from === "" || isCode(text));
  if (isResolved) return decision;
  const found = completion!.resolver.resolveUnaliased(text, importer, "import");
  if (meansFolder(text) || (found.kind === "file" && found.form === "index"))
    return { ...decision, value: `${text.replace(/\/$/, "")}/index${to}` };
  const start = from !== "" && resolved.endsWith(from) ? resolved : text;
  return { ...decision, value: start.slice(0, start.length - from.length) + to };
}

function followInComputed(options: Options, site: AstSite, decision: Decision): Decision {
  const end = site.rest!.at(-1)!;
  const [from, to] = (isRelative(decision.value ?? site.value) && endingOf(options, `_${end}`)) || [];
  return from ? { value: decision.value, end: end.slice(0, -from.length) + to } : decision;
}

/** In ES5, since other plugins may or may not compile it. */
const MAP_AT_RUN_TIME = `(function (name, endings) {
  if (typeof name !== "string" || !/^\\.\\.?\\//.test(name)) return name;
  var found = endings.filter(function (pair) {
    return pair[0] ? name.slice(-pair[0].length) === pair[0] : !/\\.[^./]*$/.test(name);
  })[0];
  return found ? name.slice(0, name.length - found[0].length) + found[1] : name;
})`;

/** Under `extMapping`, an `import()` whose start or extension is not written out is mapped as the program runs. */
export function mapComputedImports({ setup: { api, options, host }, state }: Compilation): void {
  if (!options.extMapping || host.kind === "runner") return;
  const { types: t, template } = api;
  const endings = Object.entries(options.extMapping).sort(([a], [b]) => b.length - a.length);
  function visit({ node }: Trail): void {
    const isCall = node.type === "CallExpression" && node.callee.type === "Import";
    const source = isCall ? node.arguments[0] : node.type === "ImportExpression" ? node.source : undefined;
    if (!source || isWrittenOut(unwrap(source))) return;
    const mapped = t.callExpression(template.expression.ast(MAP_AT_RUN_TIME), [source, t.valueToNode(endings)]);
    if (isCall) node.arguments[0] = mapped;
    else (node as BabelTypes.ImportExpression).source = mapped;
  }
  walk(state.file.ast.program, visit, t.VISITOR_KEYS);
}

function isWrittenOut(source: BabelTypes.Node): boolean {
  if (source.type === "ConditionalExpression") return isWrittenOut(source.consequent) && isWrittenOut(source.alternate);
  const parts = readSpecifier(source);
  return parts !== undefined && (!parts.rest || (parts.value.includes("/") && /\.\w+$/.test(parts.rest.at(-1)!)));
}
