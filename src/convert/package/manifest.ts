// The edits that keep a package.json true.
import path from "node:path";
import type * as Jsonc from "jsonc-parser";
import { posixRelative, relativePath } from "../../core/paths";
import { lineEndOf } from "../../core/positions";
import { jsonc } from "../../resolve/json";
import { applyEdits, type Edit } from "../../edit/splice";
import type { Graph } from "./graph";
import type { Destinations } from "./destinations";

const PATH_FIELDS = [
  "main",
  "module",
  "browser",
  "bin",
  "exports",
  "imports",
  "types",
  "typings",
  "files",
  "sideEffects",
];

function fileNamed(graph: Graph, root: string, written: string): string | undefined {
  return graph.load(relativePath(root, path.resolve(root, written)), path.join(root, "package.json"), "require");
}

/** The text of a package.json after the conversion. Its layout stays. */
export function updateManifest(
  text: string,
  root: string,
  setsType: boolean,
  graph: Graph,
  destinations: Destinations,
): string {
  const tree = jsonc().parseTree(text, [], { allowTrailingComma: true });
  if (tree?.type !== "object") return setsType ? NEW_MANIFEST : text;
  const edits: Edit[] = [];
  const replace = ({ offset, length }: Jsonc.Node, value: string): void =>
    void edits.push({ start: offset, end: offset + length, text: JSON.stringify(value) });
  const respell = (written: string, file: string): string =>
    (written.startsWith("./") ? "./" : "") + posixRelative(root, file);
  const renamed = (written: string): string | undefined => {
    const file = destinations.renames.get(path.resolve(root, written));
    return file && respell(written, file);
  };
  function visit(node: Jsonc.Node, rewrite: (value: string) => string | undefined): void {
    const value = node.type === "string" ? rewrite(node.value as string) : undefined;
    if (value !== undefined && value !== node.value) replace(node, value);
    for (const child of node.children ?? []) visit(child, rewrite);
  }

  const fields = new Map(tree.children!.map(({ children }) => [children![0]!.value as string, children![1]!]));
  const main = graph.load("./", path.join(root, "package.json"), "require");
  const newMain = main && (destinations.renames.get(main) ?? (setsType ? main : undefined));
  for (const [name, node] of fields) {
    // An ES module package has to name its entry in full.
    if (name === "main")
      visit(node, (written) =>
        newMain && fileNamed(graph, root, written) === main ? respell(written, newMain) : undefined,
      );
    else if (PATH_FIELDS.includes(name)) visit(node, renamed);
    else if (name === "scripts")
      visit(node, (script) =>
        script.replace(
          /[^\s"'=;&|()]+\.c?js\b|(?<=\bnode\s+)[\w./][^\s"';&|()]*/g,
          (word) => renamed(word) ?? renamed(`${word}.js`) ?? word,
        ),
      );
    else if (name === "type" && setsType) visit(node, () => "module");
  }

  const added: Record<string, string> = {};
  if (setsType && !fields.has("type")) added.type = "module";
  if (newMain && !fields.has("main") && !fields.has("exports") && (newMain !== main || fields.has("name")))
    added.main = respell("", newMain);
  return applyEdits(text, [...edits, ...addFields(text, tree, added)]);
}

export const NEW_MANIFEST = '{\n  "type": "module"\n}\n';

/** New fields go before `main`, or else at the end, spaced like the fields that are there. */
function addFields(text: string, object: Jsonc.Node, added: Record<string, string>): Edit[] {
  const fields = Object.entries(added).map(([name, value]) => `${JSON.stringify(name)}: ${JSON.stringify(value)}`);
  const properties = object.children!;
  if (fields.length === 0) return [];
  if (properties.length === 0) {
    const eol = lineEndOf(text);
    return [
      {
        start: object.offset + 1,
        end: object.offset + 1,
        text: fields.map((field) => `${eol}  ${field}`).join(",") + eol,
      },
    ];
  }
  const space = /\s*$/.exec(text.slice(object.offset + 1, properties[0]!.offset))![0];
  const main = properties.findIndex(({ children }) => children![0]!.value === "main");
  const { offset, length } = properties.at(main > 0 ? main - 1 : -1)!;
  return [{ start: offset + length, end: offset + length, text: fields.map((field) => `,${space}${field}`).join("") }];
}
