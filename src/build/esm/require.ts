// What an ES module lacks, for code that was written with CommonJS in mind.
import type { Node, Program } from "@babel/types";
import { lineEndOf } from "../../core/positions";
import { insert, type Edit } from "../../edit/splice";
import { unguardedUses } from "../../link/commonjs-names";
import { findReferences, type References } from "../../ast/references";
import { dottedName, type Trail } from "../../ast/walk";
import { namesAbsentFrom } from "../../ast/names";
import { declareRequire, IS_MAIN_BY_REQUIRE } from "../../rewrite/shims";
import { replace } from "../commonjs/context";
import { startOfCode } from "../file-edits";

/** The comparison, if this use of `module` is one side of `require.main === module`. */
export function mainCheckAt({ key, parent }: Trail): (Node & { operator: string }) | undefined {
  const { node } = parent!;
  if (node.type !== "BinaryExpression" || !/^[!=]==?$/.test(node.operator)) return undefined;
  return dottedName(key === "left" ? node.right : node.left) === "require.main" ? node : undefined;
}

/** Supplies `require` and `require.main === module`. */
export function supplyRequire(text: string, program: Program): Edit[] {
  const references = findReferences(program);
  if (!needsRequire(references, text)) return [];
  const claim = namesAbsentFrom(text);
  const [createRequire, isMain] = [claim("createRequire"), claim("_isMain")];
  const checks = references.free("module").flatMap((use) => mainCheckAt(use) ?? []);
  const lines = [
    `import { createRequire${createRequire === "createRequire" ? "" : ` as ${createRequire}`} } from "node:module";`,
    `${declareRequire(createRequire)};`,
    ...(checks.length > 0 ? [`const ${isMain} = ${IS_MAIN_BY_REQUIRE};`] : []),
  ];
  const { at, lead } = startOfCode(text, program);
  return [
    insert(at, lead + lines.map((line) => line + lineEndOf(text)).join("")),
    ...checks.map((check) => replace(check, check.operator.startsWith("!") ? `!${isMain}` : isMain)),
  ];
}

/** A file that tests `typeof require` has a way without it, and may be meant for browsers too. */
function needsRequire(references: References, text: string): boolean {
  const uses = references.free("require");
  const isTested = uses.some(
    ({ parent }) => parent!.node.type === "UnaryExpression" && parent!.node.operator === "typeof",
  );
  return isTested ? unguardedUses(references, ["require"], text).length > 0 : uses.length > 0;
}
