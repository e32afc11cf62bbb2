import type * as Babel from "@babel/core";
import { messageOf, RespecifyError } from "../core/error";
import { requirePeer } from "../core/lazy";
import type { SourceMap } from "../edit/source-map";

/** A further pass over one file's code. The map leads back to that code. */
export type BabelPass = (code: string, file: string) => { code: string; map: SourceMap };

/** Uses the project's own Babel, and none of its config files unless the options ask for them. */
export function createBabelPass(options: object, cwd: string): BabelPass {
  const babel = requirePeer<typeof Babel>("@babel/core", cwd);
  if (!babel)
    throw new RespecifyError({
      code: "missing-tool",
      message: "The option `babel` needs @babel/core.",
      suggestion: "Install it.",
    });
  return (code, file) => {
    try {
      const defaults = { cwd, babelrc: false, configFile: false, sourceType: "unambiguous" as const };
      const fixed = { filename: file, sourceMaps: true, inputSourceMap: false as never };
      const result = babel.transformSync(code, { ...defaults, ...options, ...fixed });
      if (!result) throw new Error("its options ignore this file; use `exclude` for that");
      return { code: result.code ?? "", map: result.map as SourceMap };
    } catch (error) {
      const message = `The Babel pass failed: ${messageOf(error).replace(`${file}: `, "").split("\n")[0]}`;
      throw new RespecifyError({ code: "babel-failed", file, message }, { cause: error });
    }
  };
}
