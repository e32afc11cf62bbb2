// Real Babel: version 7, or version 8 when the tests run with --modern.
import { createRequire } from "node:module";
import path from "node:path";
import { mock } from "node:test";
import respecify from "babel-plugin-respecify";
import { node } from "./run.mjs";
import { createTree, linkInstalled, ROOT, writeFiles } from "./tree.mjs";

export const IS_MODERN = process.env.RESPECIFY_TOOLCHAIN === "modern";
const home = IS_MODERN ? path.join(ROOT, "test/modern") : ROOT;
const require = createRequire(path.join(home, "package.json"));

export const babel = require("@babel/core");
export const TYPESCRIPT = require.resolve("@babel/preset-typescript");
export const COMMONJS = require.resolve("@babel/plugin-transform-modules-commonjs");
export const BABEL_CLI = path.join(home, "node_modules/@babel/cli/bin/babel.js");

/** Compiles `code` as `file` of a tree with `files`. `before` and `after` are other plugins. */
export function compile(
  code,
  options,
  { files, dir = createTree(files), file = "src/main.ts", before = [], after = [], ...rest } = {},
) {
  writeFiles(dir, { [file]: code });
  const warn = mock.method(console, "warn", () => {});
  try {
    const plugins = [...before, [respecify, options], ...after];
    const result = babel.transformSync(code, {
      cwd: dir,
      filename: path.join(dir, file),
      configFile: false,
      babelrc: false,
      plugins,
      ...rest,
    });
    return {
      code: result.code,
      warnings: warn.mock.calls.map((call) => call.arguments[0].replace(dir + path.sep, "")),
    };
  } finally {
    warn.mock.restore();
  }
}

/** What becomes of each specifier, when imported. */
export function rewrite(specifiers, options, settings) {
  const { code } = compile(
    specifiers.map((specifier) => `import ${JSON.stringify(specifier)};`).join("\n"),
    options,
    settings,
  );
  return [...code.matchAll(/import (".*");/g)].map((match) => JSON.parse(match[1]));
}

/** A project whose config names the plugin as a user would. */
export function createProject(files, { name, options, plugins = [], presets = [TYPESCRIPT], ...config } = {}) {
  const dir = createTree(files, name);
  writeFiles(dir, {
    "babel.config.json": { presets, plugins: [options ? ["respecify", options] : "respecify", ...plugins], ...config },
  });
  linkInstalled(dir, "babel-plugin-respecify");
  return dir;
}

export function runBabel(dir, ...args) {
  return node(dir, [BABEL_CLI, ...args]);
}
