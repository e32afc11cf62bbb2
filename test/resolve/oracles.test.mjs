// The resolver, held against the resolvers that it stands in for.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import ts from "typescript";
import { createCachedFileSystem } from "../../dist/esm/fs/file-system.mjs";
import { nodeLoad } from "../../dist/esm/node/load.mjs";
import { createResolver } from "../../dist/esm/resolve/find/resolver.mjs";
import { createTree } from "../support/tree.mjs";

const name = fc.constantFrom("a", "b", "index", "a.b");
const folder = fc
  .array(fc.constantFrom("a", "b", "a.b", "a.js"), { maxLength: 2 })
  .map((parts) => parts.map((part) => `${part}/`).join(""));

/** Files below each of `tops`, less those that stand where a folder is needed. */
function trees(tops, extensions) {
  const file = fc
    .tuple(fc.constantFrom(...tops), folder, name, fc.constantFrom(...extensions))
    .map((parts) => parts.join(""));
  return fc
    .array(file, { minLength: 15, maxLength: 60, size: "max" })
    .map((files) => files.filter((one) => !files.some((other) => other.startsWith(`${one}/`))));
}

function specifiers(starts, endings) {
  const written = fc
    .tuple(fc.constantFrom(...starts), folder, name, fc.constantFrom("", "", "", "/", ...endings))
    .map((parts) => parts.join(""));
  return fc.array(written, { minLength: 40, maxLength: 40 }).map((list) => [...list, ".", "..", "./"]);
}

test("it finds what require.resolve finds", () => {
  let found = 0;
  const property = fc.property(
    trees(["src/", "src/a/", "node_modules/pkg/"], [".js", ".js", ".json", ""]),
    fc.constantFrom("./b", "b.js", "a", "../b", "gone"),
    specifiers(["./", "../", "./b/../", "pkg/"], [".js", ".json"]),
    (files, main, list) => {
      const tree = Object.fromEntries(files.map((file) => [file, "0"]));
      const dir = createTree({ ...tree, ...(!tree["src/b"] && { "src/b/package.json": { main } }) });
      const importer = path.join(dir, "src/a/main.js");
      const fileSystem = createCachedFileSystem();
      const resolver = createResolver({ fileSystem, stage: "output", tsconfig: false });
      for (const specifier of list) {
        let expected;
        try {
          expected = createRequire(importer).resolve(specifier);
          found++;
        } catch {
          expected = undefined;
        }
        assert.equal(resolver.resolve(specifier, importer, "require").file, expected, specifier);
        assert.equal(nodeLoad(fileSystem, specifier, importer, "require").file, expected, specifier);
      }
    },
  );
  process.noDeprecation = true;
  fc.assert(property, { seed: 7, numRuns: 120 });
  assert.ok(found > 500, `only ${found} specifiers named a file`);
});

test("it finds what TypeScript finds", () => {
  let found = 0;
  const paths = { "@/*": ["./src/*", "./lib/*"], "@/b/*": ["./lib/a/*"], "@/a": ["./lib/b"], "x/*/index": ["./lib/*"] };
  const property = fc.property(
    trees(["src/", "src/a/", "lib/"], [".ts", ".ts", ".tsx", ".js", ".jsx"]),
    fc.boolean(),
    specifiers(["./", "../", "@/", "x/", "lib/"], [".js", ".jsx"]),
    (files, hasBaseUrl, list) => {
      const compilerOptions = {
        module: "esnext",
        moduleResolution: "bundler",
        allowJs: true,
        paths,
        ...(hasBaseUrl && { baseUrl: "." }),
      };
      const dir = createTree({
        ...Object.fromEntries(files.map((file) => [file, ""])),
        "tsconfig.json": { compilerOptions },
      });
      const { options } = ts.parseJsonConfigFileContent({ compilerOptions }, ts.sys, dir);
      const importer = path.join(dir, "src/a/main.ts");
      const resolver = createResolver({ fileSystem: createCachedFileSystem(), stage: "source" });
      // TypeScript does not fill in a `*` that matched nothing, and so finds no file; the resolver does.
      for (const specifier of list.filter((written) => written !== "@/b/")) {
        const expected = ts.resolveModuleName(specifier, importer, options, ts.sys).resolvedModule?.resolvedFileName;
        if (expected) found++;
        assert.equal(
          resolver.resolve(specifier, importer, "import").file,
          expected && path.normalize(expected),
          specifier,
        );
      }
    },
  );
  fc.assert(property, { seed: 11, numRuns: 120 });
  assert.ok(found > 500, `only ${found} specifiers named a file`);
});
