import type { Reference } from "./references";

const LITERAL = String.raw`["'][^"'\\\r\n]{1,500}["']`;
const FROM_OWN_FOLDER = new RegExp(
  String.raw`\b(?:__dirname|import\.meta\.dirname)(?:((?:\s{0,80}[,+]\s{0,80}${LITERAL}){1,20})|\}(\/[^\x60$\r\n]{1,500}))`,
  "g",
);

/** Paths that a file builds from its own folder, as in `join(__dirname, "..", "views")`. They are only ever reported. */
export function findFolderPaths(text: string): Reference[] {
  if (!text.includes("dirname")) return [];
  return [...text.matchAll(FROM_OWN_FOLDER)].map(({ 1: literals = "", 2: templated, index }): Reference => {
    const parts =
      templated ?? [...literals.matchAll(new RegExp(LITERAL, "g"))].map(([part]) => part.slice(1, -1)).join("/");
    return {
      kind: "place",
      loader: "require",
      value: `./${parts}`.replace(/\/{2,}/g, "/").replace(/^\.\/(?=\.\.?(?:\/|$))/, ""),
      start: index,
      end: index,
      escape: String,
      frozen: "the path is computed from the file's folder",
    };
  });
}
