import assert from "node:assert/strict";
import { move } from "babel-plugin-respecify/api";
import { createTree, readTree } from "../support/tree.mjs";

/**
 * Moves, and expects the whole tree: each file of `changed` has that text, or is gone if `null`, and the rest are as
 * they were. `warnings` are `code file:line:column`, or the start of that.
 */
export async function expectMove(files, renames, changed, { warnings = [], prepare, ...options } = {}) {
  const cwd = createTree({ "package.json": "{}", ...files });
  prepare?.(cwd);
  const expected = Object.entries({ ...readTree(cwd, "utf8"), ...changed }).filter(([, text]) => text !== null);
  const result = await move(Array.isArray(renames) ? renames : Object.entries(renames), { cwd, ...options });
  assert.deepEqual(readTree(cwd, "utf8"), Object.fromEntries(expected));
  const found = result.diagnostics.map(({ code, file, line, column }, index) => {
    const text = `${code} ${file?.slice(cwd.length + 1).replaceAll("\\", "/")}:${line}:${column}`;
    return text.startsWith(warnings[index]) ? warnings[index] : text;
  });
  assert.deepEqual(found, warnings);
  return { cwd, ...result };
}

/** Like `expectMove` for single files, with `«old|new»` marking each change in a text. */
export function expectMarked(files, renames, options) {
  const side = (content, which) => {
    const text = typeof content === "string" ? content : JSON.stringify(content, null, "\t");
    return text.replace(/«([^|]*)\|([^»]*)»/g, which);
  };
  const destinationOf = (name) => {
    const from = Object.keys(renames).find((source) => name === source || name.startsWith(`${source}/`));
    return from === undefined ? name : renames[from] + name.slice(from.length);
  };
  const entries = Object.entries(files);
  const changed = Object.fromEntries([
    ...entries.map(([name]) => [name, null]),
    ...entries.map(([name, content]) => [destinationOf(name), side(content, "$2")]),
  ]);
  return expectMove(
    Object.fromEntries(entries.map(([name, content]) => [name, side(content, "$1")])),
    renames,
    changed,
    options,
  );
}
