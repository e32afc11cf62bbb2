import { tsd } from "./known/test-runners";

/** It checks these files and never runs them. Its `module` is "commonjs", unless it or tsconfig.json sets another. */
export const TYPE_TESTS = { tool: tsd, globs: ["*.test-d.{ts,tsx}", "./test-d"] };
