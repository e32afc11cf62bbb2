import assert from "node:assert/strict";
import { test } from "node:test";
import { transmute } from "babel-plugin-respecify/api";
import { tsc } from "../support/run.mjs";
import { createTree, linkInstalled } from "../support/tree.mjs";

function expectToCompile(files) {
  const dir = createTree(files);
  linkInstalled(dir, "babel-plugin-respecify", "@types", "vite", "rollup", "typescript");
  const { output } = tsc(
    dir,
    ...Object.keys(files),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--skipLibCheck",
    "--types",
    "node",
  );
  assert.equal(output, "");
}

test("the types of both macros, the plugin, the hosts and transmute", () => {
  expectToCompile({
    "a.mts": `/// <reference types="babel-plugin-respecify/env" />
      export const a: string = import.meta.transform("./a.ts");
      // @ts-expect-error
      import.meta.transform(1);`,
    "b.cts": `export const b: string = require.transform("./b.ts");
      // @ts-expect-error
      export const c: number = require.transform("./c.ts");`,
    "plugin.mts": `import { createDefaultTransformer } from "babel-plugin-respecify";
      import type { JSONRegexp, Options, TransformationRule, Transformer, TransformerContext, TransformerOptions } from "babel-plugin-respecify";
      const find: JSONRegexp = { regexp: "$" };
      const rule: TransformationRule = { find, replace: ".js", resolveIndex: { fallback: (context) => context.importSource } };
      const transform: TransformerOptions = { rules: [rule] };
      const transformer: Transformer = (context: TransformerContext) => {
        context.nodePath.replaceWith(context.api.types.nullLiteral());
        return createDefaultTransformer()(context);
      };
      export const options: Options = { transform, transformer, extension: null };
      // @ts-expect-error
      export const wrong: Options = { unresolved: "fail" };`,
    "hosts.mts": `import respecify from "babel-plugin-respecify/vite";
      import { specifiers } from "babel-plugin-respecify/typescript";
      export const forVite: import("vite").Plugin = respecify({ extMap: { ".js": ".mjs" } });
      export const forRollup: import("rollup").Plugin = respecify();
      export const forTypeScript: import("typescript").CustomTransformers = specifiers();`,
    "config.mts": `import { defineConfig, fix, toEsm } from "babel-plugin-respecify/api";
      export default defineConfig({ ext: ".mjs", entries: true, severity: { unresolved: "off" }, build: { format: "esm,cjs" } });
      // @ts-expect-error no such level
      defineConfig({ severity: { unresolved: "loud" } });
      // @ts-expect-error no such key
      defineConfig({ check: { ext: ".mjs" } });
      void fix({ target: ["dist"] as const, ext: (file) => file.slice(-3), mandatory: { call: false }, exclude: [/a/, "b"] });
      // @ts-expect-error the input is needed
      void toEsm({ verify: "npm test" });`,
    "transmute.mts": `import { transmute, type Schema } from "babel-plugin-respecify/api";
      type From = { name: string; size: number; note?: string };
      type To = { title: string; big: boolean };
      const schema: Schema<From, To, number> = [{ to: "title", from: "name" }, { to: "big", from: ({ source, extra }) => source.size > extra }];
      export const result: To = transmute(schema, { name: "a", size: 1 }, 2);
      const listed: Schema<From, To>[] = [{ to: "title", from: ({ source }) => source.name }, { to: "big", from: () => true }];
      export const fromList: To = transmute(listed, { name: "a", size: 1 });
      export const one: Schema<From, To>[number] = { to: "title", from: "name" };
      export const count: number = schema.length;
      export const inferred = transmute([{ to: "title" as const, from: ({ source }: { source: From }) => source.name }], { name: "a", size: 1 });
      // @ts-expect-error a key of the wrong type
      export const wrongInList: Schema<From, To>[] = [{ to: "title", from: "size" }];
      export const wrong: Schema<From, To> = [
        // @ts-expect-error a key of the wrong type
        { to: "title", from: "size" },
        // @ts-expect-error a key that may be absent
        { to: "title", from: "note" },
        // @ts-expect-error a function of the wrong type
        { to: "big", from: ({ source }) => source.name },
        // @ts-expect-error no such target
        { to: "other", from: "name" },
      ];`,
  });
});

test("transmute takes keys and functions", () => {
  const schema = [
    { to: "title", from: "name" },
    { to: "big", from: ({ source, extra }) => source.size > extra },
  ];
  assert.deepEqual(transmute(schema, { name: "a", size: 3 }, 2), { title: "a", big: true });
});
