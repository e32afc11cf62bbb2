import assert from "node:assert/strict";
import { compile, runBabel } from "../support/babel.mjs";

export const paths = (map, more) => ({ compilerOptions: { paths: map, ...more } });

/** `table` maps each specifier to what it must become, with no warning about a path. */
export function expectTable(table, options, settings) {
  const source = (specifiers) => specifiers.map((specifier) => `import ${JSON.stringify(specifier)};`).join("\n");
  assert.deepEqual(compile(source(Object.keys(table)), { ...options, interop: false }, settings), {
    code: source(Object.values(table)),
    warnings: [],
  });
}

/** Runs `@babel/cli`, which must succeed. */
export function build(dir, ...args) {
  const { status, output } = runBabel(dir, ...args);
  assert.equal(status, 0, output);
  return output;
}
