import type { Rule } from "eslint";
import { listenForMoves } from "./deferred-moves";
import { fullySpecified } from "./fully-specified";
import { moveFiles } from "./move-files";

listenForMoves();

// Named too, so that the result of `require` is the plugin itself.
export const meta = { name: "babel-plugin-respecify/eslint", namespace: "respecify" };
export const rules: Record<"move-files" | "fully-specified", Rule.RuleModule> = {
  "move-files": moveFiles,
  "fully-specified": fullySpecified,
};

export default { meta, rules };
