// The short cuts of `fix` must give what the resolver gives. An empty list of rules turns them off.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fix } from "babel-plugin-respecify/api";
import fc from "fast-check";
import { createTree } from "../support/tree.mjs";

const join = (...parts) => fc.tuple(...parts).map((list) => list.join(""));
const folder = fc
  .array(fc.constantFrom("a/", "a/", "b/", "A/", "a.js/"), { maxLength: 2 })
  .map((list) => list.join(""));
const name = fc.constantFrom("a", "b", "index", "index", "a.b");
const file = join(
  fc.constantFrom("dist/", "dist/", "dist/", "src/", "node_modules/pkg/", "dist/b/node_modules/pkg/"),
  folder,
  name,
  fc.constantFrom(".js", ".js", ".js", ".js", ".json", ".mjs", ".d.ts", ".ts", ""),
);
const specifier = join(
  fc.constantFrom("./", "./", "../", "../../", "./link/", "pkg/", "~/"),
  folder,
  name,
  fc.constantFrom("", "", "", "", ".js", ".json", ".ts", "/"),
);
const statement = fc
  .tuple(fc.constantFrom('import "$";', 'export * from "$";', 'import("$");', 'require("$");'), specifier)
  .map(([form, value]) => form.replace("$", value));

test("the short cuts change no result", async () => {
  let changed = 0;
  const property = fc.asyncProperty(
    fc.array(file, { minLength: 20, maxLength: 70, size: "max" }),
    fc.array(statement, { minLength: 60, maxLength: 60 }),
    fc.constantFrom({}, { main: "b" }),
    fc.constantFrom({}, { paths: { "~/*": ["./src/*"] } }, { baseUrl: "src" }),
    async (names, statements, manifest, aliases) => {
      const files = names.filter((one) => !names.some((other) => other.startsWith(`${one}/`)));
      const cwd = createTree({
        ...Object.fromEntries(files.map((one) => [one, statements.join("\n")])),
        "dist/main.js": statements.join("\n"),
        ...(!files.includes("dist/b") && { "dist/b/package.json": manifest }),
        "tsconfig.json": { compilerOptions: { outDir: "dist", rootDir: "src", ...aliases } },
      });
      fs.symlinkSync(path.join(cwd, "dist/a"), path.join(cwd, "dist/link"), "junction");
      const result = await fix({ cwd, dry: true });
      assert.deepEqual(result, await fix({ cwd, dry: true, rules: [] }));
      changed += result.changes.length;
    },
  );
  await fc.assert(property, { seed: 11, numRuns: 60 });
  assert.ok(changed > 500, `only ${changed} files changed`);
});
