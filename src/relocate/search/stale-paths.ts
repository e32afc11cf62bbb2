import path from "node:path";
import type { Problem } from "../../core/diagnostics";
import { extensionOf, isCode, withExtension } from "../../core/extensions";
import { childOf, isInside, nameOf, posixRelative, relativePath } from "../../core/paths";
import { decodeUrlPath, isRelative, splitPackageName } from "../../core/specifiers";
import { isComponent } from "../../formats/components";
import { isHtml } from "../../formats/html";
import { isMarkdown } from "../../formats/markdown";
import { isTestFile } from "../../project/builds";
import { OUTPUT_FOLDER } from "../../project/outputs";
import { baseAt, movedRootOf, type Importer, type MoveContext } from "../context";
import type { Mention } from "./mentions";
import { createPathGuesser, type PathGuess } from "./guess-path";

const PATTERN_FILE = /^(?:\.\w+ignore|\.gitattributes|CODEOWNERS)$/;
const IMPLIED = /^\.(?:[jt]sx?|json|d\.ts)$/;

export type StaleTest = (mention: Mention, file: Importer, text: string) => Problem | undefined;

/** Returns a function that tells whether a mention named something that is no longer there. */
export function createStaleTest(context: MoveContext): StaleTest {
  const guess = createPathGuesser(context);

  function test(value: string, { lead, isPath, end }: Mention, file: Importer, text: string): Problem | undefined {
    const scheme = value.startsWith("//") ? /\w+:$/.exec(lead)?.[0] : undefined;
    // A link that was dead before is not the move's doing.
    const linked = scheme ? guess.asUrl(value) : undefined;
    if (scheme) return linked?.isWhole ? checkGuess(context, linked, file, scheme + value) : undefined;
    const isPattern = PATTERN_FILE.test(nameOf(file.before)) && /^[!\s]*$/.test(lead);
    // Without a slash inside, such a pattern matches at any depth.
    if (isPattern && !/\/./.test(value) && !file.before.endsWith(".dockerignore"))
      return checkGuess(context, guess.asName(["**", ...value.split("/")]), file, `**/${value}`);
    // `/docs` is more often a route than a path, and `res.json(` is a call.
    const isBare = (/[}>)]$/.test(lead) ? /^[^./]+$/ : /^(?:[^./]+|\/[^./]+\/?)$/).test(value);
    if ((isBare && !isPath && !isPattern) || (!value.includes("/") && text[end] === "(")) return undefined;
    // As in `--compilers js:babel`.
    if (isBare && /^:[a-z]/i.test(text.slice(end, end + 2))) return undefined;

    if (!isPath && !isPattern && isOnlyName(context, value, lead, file)) return undefined;

    const reading = guess.asPath(value, file.before, text);
    // Tests make up trees of their own, whose top folders have the usual names.
    if (
      reading?.depth === 1 &&
      !reading.isWhole &&
      text[end] !== "$" &&
      isTestFile(context.packageRootOf(file.before), file.before)
    )
      return undefined;
    // A string such as "user.json" starts at a folder that the program or its tool supplies.
    const isTelling = path.extname(value) !== "" || /^\w[^/]*\/[^/]+\/./.test(value);
    const mayBeEnding = !reading?.isWhole && /["'}]$/.test(lead) && isTelling;
    // In prose and comments, a file that keeps its name may still be called by it.
    const keepsName = reading && nameOf(context.relocation.placeAt(reading.entry)) === value;
    if (keepsName && !isPath && (isMarkdown(file.before) || /^\s*(?:\/[/*]|[*#]).* $/.test(lead))) return undefined;
    const problem = checkGuess(context, (mayBeEnding && guess.asEnding(value)) || reading, file, value);
    if (problem || !context.outputs.mayName(value)) return problem;
    const starts = [path.dirname(file.before), context.packageRootOf(file.before)];
    return starts.flatMap((start) => context.outputs.doubt(path.join(start, value), value) ?? [])[0];
  }

  return (mention, file, text) => {
    const [group, list] = /\{([^{}]*,[^{}]*)\}/.exec(mention.value) ?? [];
    const values = list?.split(",").map((choice) => mention.value.replace(group!, () => choice)) ?? [mention.value];
    return values.flatMap((value) => test(decodeUrlPath(value), mention, file, text) ?? [])[0];
  };
}

/** Many folders have such files, and prose means them all. */
const USUAL_NAME = /^(?:package(?:-lock)?\.json|[jt]sconfig\.json|index\.\w+|readme\.md)$/i;

/** Whether text that looks like a path is likelier a route, a package, or the name of a kind of file. */
function isOnlyName({ isDependency }: MoveContext, value: string, lead: string, file: Importer): boolean {
  const isShort = path.posix.extname(value) === "" && !value.includes("*");
  const isInProgram = isCode(file.before) || isComponent(file.before) || isHtml(file.before);
  // A submodule keeps its first path as its name.
  if (lead === '[submodule "') return true;
  // A router's link may be relative too.
  if (isShort && /(?:Link| to)=["']$/.test(lead)) return true;
  // It may continue a folder's path, unless its template starts as a route does.
  const continues = /(?:\+\s*["'`]|[\w)]\})$/.test(lead) && !/["`]\/[^"`]+$/.test(lead);
  if (value.startsWith("/")) return isShort && isInProgram && !continues;
  // As a setting's value, or quoted in a file of data, even such a name is meant as one file.
  const isValue = /:\s*["']?$/.test(lead) || (!isInProgram && /(?:["']|^\s*-\s)$/.test(lead));
  if (USUAL_NAME.test(value)) return !isValue || isMarkdown(file.before);
  return isShort && !isRelative(value) && isDependency(splitPackageName(value)[0]);
}

function checkGuess(
  { relocation, root }: MoveContext,
  reading: PathGuess | undefined,
  file: Importer,
  value: string,
): Problem | undefined {
  if (!reading) return undefined;
  const { base, parts, entry, depth } = reading;
  const { after, placeAt } = relocation;
  const place = placeAt(entry);
  const subject = JSON.stringify(value);
  const suggestion = "Change it, if it means that path.";
  const [gone] = after.list(place) ? [] : relocation.entriesBelow(entry);
  if (gone) {
    const message = `${subject} names a folder that is gone: ${posixRelative(root, gone[0])} is now ${posixRelative(root, gone[1])}.`;
    return reading.isWhole || OUTPUT_FOLDER.test(parts[depth]!)
      ? { code: "stale-path", message, suggestion }
      : undefined;
  }

  const named = path.resolve(base, `./${parts.slice(0, depth).join("/")}`);
  const keepsForm = named !== entry && (extensionOf(place) === extensionOf(entry) || IMPLIED.test(extensionOf(place)));
  const wanted = keepsForm ? withExtension(place, named.slice(withExtension(entry, "").length)) : place;
  const isFromOwn = base === path.dirname(file.before) && reading.skipped === 0 && parts[0] !== "";
  const isDotted = reading.skipped === 0 && /^\.\.?$/.test(parts[0]!);
  // A package's root is wherever its package.json goes. In the project's root, CI and the like go on starting there.
  const home = movedRootOf(relocation, base);
  const newBase =
    home && (base !== root || isMarkdown(file.before)) && !value.includes("://")
      ? home
      : baseAt(relocation, base, file);
  const starts = isFromOwn ? [path.dirname(file.after), ...(isDotted ? [] : [newBase])] : [newBase];
  const leadsThere = (start: string): boolean => {
    const now = path.resolve(start, `./${parts.slice(0, depth).join("/")}`);
    return now === wanted || (keepsForm && childOf(now, "index") === wanted);
  };
  if (starts.some(leadsThere) || (isMarkdown(file.before) && leadsThere(root))) return undefined;

  const own = isDotted
    ? starts[0]
    : (base === root ? starts.toReversed() : starts).find((one) => isInside(one, wanted));
  const start = own ?? root;
  const kept = own ? value.split("/").slice(0, reading.skipped + Number(parts[0] === "")) : [];
  const spelt = isDotted ? relativePath(start, wanted) : posixRelative(start, wanted);
  const rest = parts.slice(parts[depth - 1] === "" ? depth - 1 : depth);
  const now = [...kept, spelt, ...rest].join("/");
  // The text is right as a path from the root.
  return now === value
    ? undefined
    : { code: "stale-path", message: `${subject} is now ${JSON.stringify(now)}.`, suggestion };
}
