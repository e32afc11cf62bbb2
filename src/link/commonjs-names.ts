// The variables of CommonJS in a file that Node loads as an ES module.
import type { Identifier } from "@babel/types";
import { isAssigned, type References } from "../ast/references";
import { isGuarded } from "../ast/surroundings";
import type { Trail } from "../ast/walk";
import { createGuardTest, isTypeof } from "./guards";

/** The free uses of a name that can be given another value. There are none if the file assigns or tests it. */
export function replaceableUses(references: References, name: string): Trail<Identifier>[] {
  const uses = references.free(name);
  const isTested = (use: Trail): boolean =>
    isTypeof(use.parent!.node) && use.parent!.parent?.node.type === "BinaryExpression";
  return uses.some((use) => isAssigned(use) || isTested(use)) ? [] : uses;
}

/** The free uses of these names that would throw: no `typeof` test or `try` keeps the program away from them. */
export function unguardedUses(references: References, names: readonly string[], text: string): Trail<Identifier>[] {
  const isTestedAnywhere = names.some((name) => references.free(name).some(({ parent }) => isTypeof(parent!.node)));
  // We cannot see who calls a function. If the file tests for these names anywhere, assume that the callers do.
  const isBehindTest = createGuardTest("module", isTestedAnywhere);
  const isSupplied = (name: string): boolean =>
    new RegExp(String.raw`\bglobal(?:This)?\.${name}\s*(?:\?\?|\|\|)?=(?!=)`).test(text);

  return names
    .filter((name) => references.free(name).length > 0 && !isSupplied(name))
    .flatMap((name) => references.free(name))
    .filter((use) => !isTypeof(use.parent!.node) && !isGuarded(use, false) && !isBehindTest(use))
    .sort((a, b) => a.node.start! - b.node.start!);
}
