// The tables of docs/tools.md. Run this file to write them.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import { listOf, TOOLS } from "../../dist/esm/tools/table.mjs";
import { ROOT } from "../support/tree.mjs";

export const PAGE = path.join(ROOT, "docs/tools.md");

const tools = TOOLS.toSorted((a, b) => a.name.localeCompare(b.name, "en"));
const code = (names) => names.map((name) => `\`${name}\``).join(", ");
const sentence = (list) => `${list.map(({ name }) => name).join(", ")}.`;
const table = (head, rows) =>
  [head, head.map(() => "-"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

function describe({ name, configs, sharedConfigs, manifestKey, places = [], tests, aliases = {} }) {
  const files = [...new Set([configs, sharedConfigs].flatMap(listOf))];
  const found = new Set([...places.map(({ what }) => what), ...(tests?.globs ? ["tests"] : [])]);
  const settings = [code(files.slice(0, 2)) + (files.length > 2 ? ", …" : ""), manifestKey && "package.json"];
  return [name, settings.filter(Boolean).join(", "), [...found].join(", "), code(Object.keys(aliases).flatMap(listOf))];
}

const rows = tools.map(describe);
const isListed = ([, ...cells]) => cells.some(Boolean);
const TABLES = {
  settings: table(["Tool", "Settings in", "Finds by place", "Aliases"], rows.filter(isListed)),
  scripts: sentence(tools.filter((_, index) => !isListed(rows[index]))),
  counts: sentence(tools.filter(({ tests }) => tests?.summary)),
  syntax: table(
    ["Tool", "Reads from version", "No version reads"],
    tools
      .filter(({ syntax }) => syntax)
      .map(({ name, syntax }) => {
        const features = Object.keys(syntax);
        const since = features.filter((one) => syntax[one]).map((one) => `${one} ${syntax[one]}`);
        return [name, since.join(", "), features.filter((one) => !syntax[one]).join(", ")];
      }),
  ),
};

export async function renderPage() {
  const text = fs
    .readFileSync(PAGE, "utf8")
    .replace(/(<!-- table: (\w+) -->)[^]*?(?=\n## |$)/g, (_, mark, name) => `${mark}\n\n${TABLES[name]}\n`);
  return format(text, { parser: "markdown" });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) fs.writeFileSync(PAGE, await renderPage());
