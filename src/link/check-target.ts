// Whether Node can use the file that a specifier leads to, and find the imported names in it.
import { extensionOf, isDeclaration, isTypeScript } from "../core/extensions";
import { nearest } from "../core/nearest";
import { isInNodeModules } from "../core/paths";
import { SITE_KINDS } from "../core/sites";
import type { Linker } from "./linker";
import { describeMismatch, describeMissingAttribute, describeMissingExport, quote, type Finding } from "./problems";
import type { TextSite } from "../scan/text-site";
import { declaredFormat } from "../node/format";
import { nodeHas, rangeWith } from "../node/features";

const JSON_ATTRIBUTE = /^[^);]{0,40}\{\s*["']?type["']?\s*:\s*["']json\b/;

/** `target` is a real path. `text` gives the importer's text. `stripsTypes` is whether the Node that runs it does. */
export function checkFileType(
  linker: Linker,
  site: TextSite,
  target: string,
  text: () => string,
  stripsTypes = nodeHas("typeStripping"),
): Finding | undefined {
  if (site.value.startsWith("#/") && !nodeHas("slashImports")) {
    const message = `This version of Node refuses ${quote(site.value)}, because it starts with "#/".`;
    const suggestion = `Put a name after the "#", or use Node ${rangeWith("slashImports")}.`;
    return { code: "unresolved", message, suggestion };
  }
  const extension = extensionOf(target);
  if (extension === ".js" && (site.takesAttributes || site.kind === "require")) return undefined;
  const format = declaredFormat(linker.fileSystem, target);
  const refuse = (why: string, suggestion: string): Finding => ({
    code: "not-a-module",
    message: `${quote(site.value)} leads to a ${extension} file${why}.`,
    suggestion,
  });
  if (isDeclaration(target)) return refuse(", which holds only types", "Write `import type`, or import the code.");
  if (format === "typescript" && isInNodeModules(target))
    return refuse(" in a package, which Node does not run", "That package must be built to JavaScript.");
  if (format === "typescript" && !stripsTypes)
    return refuse(", which this version of Node cannot run", "Import its built file.");

  // `require` takes any other file for JavaScript.
  if (SITE_KINDS[site.kind] === "require") {
    const holdsJsx =
      /^\.[jt]sx$/.test(extension) && (extension === ".tsx" || linker.outlineOf(target)?.jsx !== undefined);
    return holdsJsx ? refuse(", and Node cannot run JSX", "Compile it to .js.") : undefined;
  }
  const after = site.takesAttributes ? "" : text().slice(site.endOffset, site.endOffset + 200);
  if (format === "json")
    return site.takesAttributes ? describeMissingAttribute(site.value, "run `respecify fix`") : undefined;
  if (JSON_ATTRIBUTE.test(after.replace(/\s+/g, " "))) return refuse(", which is not JSON", "Remove the attribute.");
  if (format !== "other" && (format !== "wasm" || nodeHas("wasmImports"))) return undefined;
  if (extension === ".node") return refuse(", which only `require` can load", "Use `createRequire`.");
  if (/^\.[cm]?[jt]sx$/.test(extension)) return refuse(", which Node cannot import", "Compile it to .js.");
  const remedy = `It needs a bundler or ${format === "wasm" ? `Node ${rangeWith("wasmImports")}` : "a loader"}.`;
  return { ...refuse(", which Node cannot import", remedy), severity: "warning" };
}

/** The names that would make linking fail. `target` is a real path or a built-in. */
export function checkNames(linker: Linker, site: TextSite, target: string): (Finding & { name: string })[] {
  return (site.names ?? []).flatMap(({ name }) => {
    const isWholeValue = name === "module.exports" && nodeHas("moduleExportsName");
    if (name === "*" || (isWholeValue && linker.commonJsExportsOf(target)?.isJson === false)) return [];
    const resolution = linker.resolveExport(target, name);
    if (resolution === "missing") return { ...describeMissing(linker, site, target, name), name };
    if (resolution !== "ambiguous") return [];
    const message = `${quote(site.value)} gets ${quote(name)} from two \`export *\` statements, so it exports neither.`;
    return { code: "ambiguous-export", message, suggestion: "Export it by name there, from the one you mean.", name };
  });
}

function describeMissing(linker: Linker, site: TextSite, target: string, name: string): Finding {
  if (target.startsWith("node:")) {
    const message = `In this version of Node, ${quote(site.value)} has no export ${quote(name)}.`;
    return { code: "missing-export", message, suggestion: "Check its spelling, and the version that added it." };
  }
  const commonJs = linker.commonJsExportsOf(target);
  if (commonJs?.isJson || commonJs?.mayHide(name))
    return describeMismatch({ site, key: name, isJson: commonJs.isJson, meant: "property", isCertain: true });
  // In TypeScript, the name is more likely a type that Node has erased.
  const isMisspelt = name !== "default" && !isTypeScript(target);
  const others = [...linker.exportsOf(target).names].filter((other) => other !== name);
  return describeMissingExport(site.value, name, isMisspelt ? nearest(name, others) : undefined);
}
