// Code that was typed for the plugins that this one replaces.
import assert from "node:assert/strict";
import { test } from "node:test";
import { tsc } from "../support/run.mjs";
import { createTree, linkInstalled } from "../support/tree.mjs";

test("every part of the options has a type", () => {
  const dir = createTree({
    "config.mts": `/// <reference types="babel-plugin-respecify/env.d.ts" />
      import type * as R from "babel-plugin-respecify";
      import { resolvePath } from "babel-plugin-respecify";
      const fallback: R.IndexResolutionFallbackHandler = (context, { matchedRule }: R.IndexResolutionFallbackHandlerContext) =>
        matchedRule.includeAbsolute ? context.importSource : null;
      const resolveIndex: R.TransformationRuleIndexResolutionOptions = { fallback };
      const importMeta: R.ImportMetaImportSourceTransformerOptions = { propertyName: "a" };
      const onRequire: R.RequireImportSourceTransformerOptions = { propertyName: null };
      const transformImportSource: R.ImportSourceTransformerModuleMethodsOptions = { importMeta, require: onRequire };
      const moduleMethods: R.ModuleMethodsOptions = { transformImportSource };
      export const options: R.Options = {
        moduleMethods,
        transform: { rules: [{ find: /$/, replace: "", resolveIndex }], mine: 1 },
        transformer: ({ nodePath }) => (nodePath satisfies R.ManagedNodePath).type,
        alias: [{ a: ["./a"], "^b(.*)": ([, rest]) => \`./b\${rest}\` }],
        resolvePath,
      };
      export const text: string = import.meta.transform("./a");
      // @ts-expect-error
      export const wrong: R.IndexResolutionFallbackHandler = () => 1;`,
  });
  linkInstalled(dir, "babel-plugin-respecify", "@types");
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--skipLibCheck", "--types", "node"];
  assert.equal(tsc(dir, "config.mts", ...flags).output, "");
});
