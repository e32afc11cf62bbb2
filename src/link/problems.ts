// The wording of what the linker finds, for every front end.
import type { Problem, Severity } from "../core/diagnostics";
import type { Site } from "../core/sites";
import type { SiteMismatch } from "./find-mismatches";
import { COMPUTED } from "./hidden-names";

/** An error, unless it says otherwise. */
export type Finding = Problem & { severity?: Severity };

export const quote = JSON.stringify;
const RUN_FIX = "`respecify fix` does that.";

export function describeMismatch({ site, meant, key, keys, isJson }: SiteMismatch<Site>): Problem {
  const from = quote(site.value);
  if (isJson && meant === "nothing")
    return { code: "json-named-import", message: `${from} has no key ${quote(key)}.`, suggestion: "Correct the name." };
  if (isJson && meant !== "exports") {
    const message = `${from} is JSON, so Node gives it only a default export.`;
    return { code: "json-named-import", message, suggestion: "Import the default, and take the keys from that." };
  }
  switch (meant) {
    case "nothing":
      return describeMissingExport(site.value, key!);
    case "all":
      return {
        code: "hidden-export",
        message: keys
          ? `\`export *\` leaves out ${listHidden(keys)}, which Node cannot see in the CommonJS of ${from}.`
          : `\`export *\` passes nothing on, because Node sees no names in the CommonJS of ${from}.`,
        suggestion: "List the names: `export { a, b } from`.",
      };
    case "property":
      return {
        code: "hidden-export",
        message: `Node cannot see the export ${quote(key)} in the CommonJS of ${from}.`,
        suggestion: `Import the default, and take the name from that. ${RUN_FIX}`,
      };
    case "default":
    case "default-or-exports":
    case "namespace-with-default":
      return {
        code: "wrong-default",
        message: `The default import of ${from} is its whole \`module.exports\` in Node, and not its default export.`,
        suggestion: `Read \`.default\` from it. ${RUN_FIX}`,
      };
    default:
      return {
        code: "wrong-namespace",
        message:
          key === undefined
            ? `The namespace of ${from} cannot be called or changed.`
            : `In Node, the namespace of ${from} has no ${quote(key)}.`,
        suggestion: `Use its default, which is the whole value. ${RUN_FIX}`,
      };
  }
}

function listHidden(keys: readonly string[]): string {
  const shown = keys.filter((key) => key !== COMPUTED).slice(0, 5);
  if (shown.length === 0) return "some names";
  return shown.map((key) => quote(key)).join(", ") + (shown.length < keys.length ? " and more" : "");
}

export function describeMissingExport(specifier: string, name: string, guess?: string): Problem {
  const suggestion =
    guess !== undefined
      ? `Did you mean ${quote(guess)}?`
      : name === "default"
        ? "Import its names, or `* as` a namespace."
        : "Correct the name. If it is a type, write `import type` or `export type` in the source.";
  const what = name === "default" ? "default export" : `export ${quote(name)}`;
  return { code: "missing-export", message: `${quote(specifier)} has no ${what}.`, suggestion };
}

export function describeMissingAttribute(specifier: string, remedy: string): Problem {
  return {
    code: "missing-attribute",
    message: `${quote(specifier)} is JSON, and Node needs to be told so.`,
    suggestion: `Add \`with { type: "json" }\`, or ${remedy}.`,
  };
}

export function describeCommonJsName(name: string): Problem {
  const suggestion = name.startsWith("__")
    ? `Write \`import.meta.${name.slice(2)}\`. ${RUN_FIX}`
    : `Use \`${name === "require" ? "import" : "export"}\`, as \`respecify to-esm\` would, or name the file .cjs.`;
  return {
    code: "wrong-format",
    message: `Node loads this file as an ES module, where there is no \`${name}\`.`,
    suggestion,
  };
}

/** `what` is the syntax: "`import.meta`". */
export function describeModuleSyntax(what: string): Problem {
  return {
    code: "wrong-format",
    message: `Node loads this file as CommonJS, which cannot hold ${what}.`,
    suggestion: 'Compile it to CommonJS, name it .mjs, or set "type": "module".',
  };
}
