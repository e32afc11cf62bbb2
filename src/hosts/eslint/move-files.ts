import path from "node:path";
import type { Rule, SourceCode } from "eslint";
import { describeProblem } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { posixRelative } from "../../core/paths";
import { createMatcher } from "../../files/matcher";
import { escapeBraces } from "../../relocate/moves/tokens";
import { statOf } from "../../fs/file-system";
import { isFixing, requestMove } from "./deferred-moves";
import { createPlacement, findConfigFolder } from "./placement";

interface Options {
  files: Record<string, string>;
  root?: string;
  exclude?: string[];
}

export const moveFiles: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Require files to be where the project's layout wants them" },
    schema: [
      {
        type: "object",
        properties: {
          files: { type: "object", additionalProperties: { type: "string", minLength: 1 } },
          root: { type: "string" },
          exclude: { type: "array", items: { type: "string" } },
        },
        required: ["files"],
        additionalProperties: false,
      },
    ],
    messages: {
      misplaced: "This file belongs at {{target}}. `eslint --fix` moves it.",
      occupied: "This file belongs at {{target}}, but a file of that name exists.",
      problem: "{{text}}",
    },
  },

  create(context) {
    const options = context.options[0] as Options | undefined;
    if (!options) return {};
    const file = path.resolve(context.cwd, context.physicalFilename);
    const root = path.resolve(findConfigFolder(context.cwd), options.root ?? ".");
    const { exclude = [] } = options;
    const isExcluded = createMatcher(exclude, root);
    const placeOf = createPlacement(options.files, root);

    function check(loc: { line: number; column: number }): void {
      const target = isExcluded(file) ? undefined : placeOf(file);
      if (target === undefined) return;
      const [present, rival] = [statOf(file), statOf(target)];
      const isOccupied = rival && rival.ino !== present?.ino && placeOf(target) === undefined;
      if (isFixing() && present && !isOccupied && !isDisabled(context.sourceCode, context.id, loc.line)) {
        return requestMove({ root, rename: [file, escapeBraces(target)], exclude });
      }
      context.report({
        loc,
        messageId: isOccupied ? "occupied" : "misplaced",
        data: { target: posixRelative(root, target) },
      });
    }

    return {
      // The root of any language's tree.
      [context.sourceCode.ast.type as string](node: Rule.Node) {
        // Not before the comments at the top, so that one of them can switch the rule off.
        const first = node.type === "Program" ? node.body[0]?.loc?.start : undefined;
        const loc = first ?? node.loc?.end ?? { line: 1, column: 0 };
        try {
          check(loc);
        } catch (error) {
          if (!(error instanceof RespecifyError)) throw error;
          context.report({ loc, messageId: "problem", data: { text: describeProblem(error.diagnostics[0]!) } });
        }
      },
    };
  },
};

interface Directive {
  type: string;
  value: string;
  node: { loc: { start: { line: number }; end: { line: number } } };
}

/** ESLint drops a disabled report only afterwards, when the move would have been asked for already. */
function isDisabled(sourceCode: SourceCode, ruleId: string, line: number): boolean {
  const { directives = [] } =
    (sourceCode as { getDisableDirectives?(): { directives: Directive[] } }).getDisableDirectives?.() ?? {};
  let isOff = false;
  for (const { type, value, node } of directives) {
    if (value.trim() !== "" && !value.split(",").some((name) => name.trim().replace(/["']/g, "") === ruleId)) continue;
    if (
      type === "disable-line"
        ? node.loc.start.line === line
        : type === "disable-next-line" && node.loc.end.line === line - 1
    )
      return true;
    if ((type === "disable" || type === "enable") && node.loc.start.line <= line) isOff = type === "disable";
  }
  return isOff;
}
