// The linter keeps imports going down between the layers. This keeps circles out of each layer.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { componentsOf } from "../../dist/esm/core/graph.mjs";
import { readTree, ROOT } from "../support/tree.mjs";

test("no source file imports itself through others", () => {
  const sources = readTree(path.join(ROOT, "src"));
  const importsOf = (file) =>
    [...sources[file].matchAll(/^(?:import|export|\}) .*from "(\.[^"]*)";$/gm)].map(([, specifier]) => {
      const named = path.posix.join(path.posix.dirname(file), specifier);
      return `${named}.ts` in sources ? `${named}.ts` : `${named}/index.ts`;
    });
  const groups = componentsOf(Object.keys(sources), importsOf);
  assert.ok(importsOf("api.ts").length > 5);
  assert.deepEqual(
    groups.filter(({ length }) => length > 1),
    [],
  );
});

test("an exported type has one meaning, but for the public options of each entry", () => {
  const source = Object.values(readTree(path.join(ROOT, "src"))).join("\n");
  const names = [...source.matchAll(/^export (?:type|interface) (\w+)/gm)].map(([, name]) => name);
  assert.deepEqual(
    names.filter((name, at) => names.indexOf(name) !== at),
    ["Options"],
  );
});
