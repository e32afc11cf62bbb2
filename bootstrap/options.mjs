// What the tables of options give to editors.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";

export async function writeSchema(out) {
  const { CONFIG } = await import(pathToFileURL(path.join(out, "esm/commands/config/keys.mjs")));
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "respecify.config.json",
    ...CONFIG.schema,
  };
  fs.writeFileSync(path.join(out, "schema.json"), `${JSON.stringify(schema)}\n`);
}

/** Turns each `name: Option<Value, "Help">` of a declaration file into `name: Option<Value>` with a doc comment. */
export function withHelpAsComments(text) {
  if (!text.includes("Option<")) return text;
  const edits = [];
  (function visit(node) {
    const type = ts.isPropertySignature(node) ? node.type : undefined;
    const [value, help] = (type?.qualifier ?? type?.typeName)?.text === "Option" ? type.typeArguments : [];
    if (help?.literal)
      edits.push([node.getStart(), node.getStart(), `/** ${help.literal.text}. */\n`], [value.end, help.end, ""]);
    else ts.forEachChild(node, visit);
  })(ts.createSourceFile("options.d.ts", text, ts.ScriptTarget.Latest, true));
  return edits.reduceRight((result, [start, end, added]) => result.slice(0, start) + added + result.slice(end), text);
}
