import path from "node:path";
import type { Diagnostic, Problem } from "../../core/diagnostics";
import { unlessRefused } from "../../core/refusals";
import { isTypeScript } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { ancestors, isInside, posixRelative, rebase } from "../../core/paths";
import { createLocator } from "../../core/positions";
import { isRelative } from "../../core/specifiers";
import { count } from "../../core/words";
import { isComponent } from "../../formats/components";
import { isPackageManifest } from "../../formats/manifests";
import type { FileList } from "../../formats/references";
import { kindOf } from "../../fs/file-system";
import { isTestFile } from "../../project/builds";
import { findNamedScope } from "../../project/packages";
import { createPackTest } from "../../project/published";
import { isCompilable } from "../../project/tsconfig";
import { isIncluded } from "../../project/tsconfig-files";
import { createTsconfigs, type Tsconfigs } from "../../project/tsconfigs";
import { readIfValid } from "../../project/workspaces";
import type { Followed, Importer, MoveContext, Revision } from "../context";
import { picomatch } from "../../fs/glob";

type Reach = NonNullable<Revision["reach"]>;
type Move = readonly [from: string, to: string];

/** The same decisions, with a warning on each path or glob that covered a file which its list no longer covers. */
export function checkLists(context: MoveContext, decisions: Followed[], importer?: Importer): Followed[] {
  const lists = new Map<FileList, Followed[]>();
  for (const decision of decisions)
    if (decision[0].list && decision[1].reach) cached(lists, decision[0].list, () => []).push(decision);
  if (lists.size === 0) return decisions;

  const revised = new Map<Followed, Revision>();
  for (const [list, members] of lists) {
    const covers = (side: "before" | "after", file: string): Followed | undefined => {
      const last = members.findLast(([, { reach }]) => matches(reach!, side, file, list));
      return last?.[0].negated ? undefined : last;
    };
    for (const member of members) {
      const reach = member[1].reach!;
      if (member[0].negated || (reach.glob === "" && list.holds === "matches" && !list.takes)) continue;
      const lost = context.relocation
        .entriesBelow(reach.before)
        .filter(([from, to]) => to !== rebase(from, reach.before, reach.after) && context.files.has(from))
        .filter(([from]) => !(list.isOfSources && isTest(context, from)))
        .flatMap(([from, to]): Move[] => {
          if (list.holds !== "packages") return [[from, to]];
          return isPackageManifest(from) ? [[path.dirname(from), path.dirname(to)]] : [];
        })
        .filter(([from, to]) => covers("before", from) === member && !covers("after", to));
      if (lost.length === 0) continue;
      const problem = member[1].problem ?? describeLoss(context, list.name, lost);
      revised.set(member, importer && goesAlong(context, member, importer) ? {} : { ...member[1], problem });
    }
  }
  return decisions.map((one) => [one[0], revised.get(one) ?? one[1]]);
}

/** Whether all that a bundler's glob matched moves as the glob's file does, though their folder stays for other files. */
function goesAlong({ files, relocation }: MoveContext, [glob, { reach }]: Followed, importer: Importer): boolean {
  if (glob.kind !== "glob" || glob.bases || !isRelative(glob.value)) return false;
  const home = path.resolve(importer.after, path.relative(importer.before, reach!.before));
  return [...files]
    .filter((file) => matches(reach!, "before", file, glob.list!))
    .every((file) => relocation.fileAt(file) === rebase(file, reach!.before, home));
}

/** Nobody misses a test in a published package or in a report of coverage. */
function isTest({ packageRootOf }: MoveContext, file: string): boolean {
  return isTestFile(packageRootOf(file), file);
}

const matchers = new Map<string, (name: string) => boolean>();

function matches(reach: Reach, side: "before" | "after", file: string, { holds, takes }: FileList): boolean {
  const start = reach[side];
  if (!isInside(start, file)) return false;
  if (takes) return takes(posixRelative(start, file));
  if (reach.glob === "") return holds !== "packages" || file === start;
  const isMatch = cached(matchers, reach.glob, (glob) => picomatch()(glob.replace(/(?<=.)\/$/, ""), { dot: true }));
  // A glob that matches a folder takes what is in it.
  const entries = holds === "files" ? [...ancestors(file)].filter((entry) => entry.length > start.length) : [file];
  return entries.some((entry) => isMatch(posixRelative(start, entry)));
}

function describeLoss({ root }: MoveContext, name: string, lost: readonly Move[]): Problem {
  const [from, to] = lost[0]!.map((file) => posixRelative(root, file));
  const others = lost.length > 1 ? `, and ${count(lost.length - 1, "other")} likewise` : "";
  const message = `${from} was covered by ${name}, but is not as ${to}${others}.`;
  return { code: "left-list", message, suggestion: "Add the new path, if it should still be covered." };
}

/** A tsconfig may inherit its lists, or have none, so TypeScript's own rules are asked. A file may join another tsconfig. */
export function warnOfLeftTsconfigs(context: MoveContext, configs: readonly string[]): Diagnostic[] {
  const { relocation } = context;
  const [before, after] = [context.before, context.after].map(({ fileSystem }) => createTsconfigs(fileSystem));
  const includes = (tsconfigs: Tsconfigs, config: string, file: string): boolean | undefined =>
    unlessRefused(() => {
      const tsconfig = tsconfigs.read(config);
      const isSource = isTypeScript(file) || isComponent(file) || isCompilable(tsconfig, file);
      return isSource && isIncluded(tsconfig, file);
    });
  const byFolder = new Map<string, string[]>();
  for (const config of configs) cached(byFolder, path.dirname(relocation.fileAt(config)), () => []).push(config);
  const joinsAnother = ([from, to]: Move): boolean =>
    [...ancestors(to)]
      .flatMap((folder) => byFolder.get(folder) ?? [])
      .some((config) => includes(after!, relocation.fileAt(config), to) && !includes(before!, config, from));

  return configs.flatMap((config) => {
    const file = relocation.fileAt(config);
    const lost = relocation
      .entriesBelow(path.dirname(config))
      .filter(([from, to]) => context.files.has(from) && includes(before!, config, from) && !includes(after!, file, to))
      .filter(([from, to]) => to !== rebase(from, path.dirname(config), path.dirname(file)))
      .filter((move) => !joinsAnother(move));
    return warnOfLoss(context, file, "include", lost);
  });
}

/** Files that npm packed, and that no package packs after the move. What git starts to ignore has its own warning. */
export function warnOfUnpublished(context: MoveContext, manifests: readonly string[]): Diagnostic[] {
  const { before, fileAt, entriesBelow } = context.relocation;
  const after = context.after.fileSystem;
  const tests = new Map<string, (file: string) => boolean>();
  const isPackedAfter = (file: string): boolean => {
    const scope = findNamedScope(after, path.dirname(file));
    return scope !== undefined && cached(tests, scope.root, () => createPackTest(after, scope))(file);
  };
  return manifests.flatMap((file) => {
    const scope = { root: path.dirname(file), manifest: readIfValid(before, path.dirname(file)) };
    const list = scope.manifest.files ? file : path.join(scope.root, ".npmignore");
    if (scope.manifest.private === true || !kindOf(before, list)) return [];
    const wasPacked = createPackTest(before, scope);
    const lost = entriesBelow(scope.root).filter(
      ([from, to]) => context.files.has(from) && wasPacked(from) && !isPackedAfter(to) && !isTest(context, from),
    );
    return warnOfLoss(context, fileAt(list), list === file ? "files" : undefined, lost);
  });
}

/** Without `key`, the list is .npmignore. */
function warnOfLoss(context: MoveContext, file: string, key: string | undefined, lost: readonly Move[]): Diagnostic[] {
  if (lost.length === 0) return [];
  const text = context.after.fileSystem.readText(file) ?? "";
  const at = text.search(new RegExp(`"${key}"\\s*:`));
  const problem = describeLoss(context, key ? `\`${key}\`` : "what .npmignore lets npm publish", lost);
  return [{ ...problem, severity: "warning", file, ...(at >= 0 && createLocator(text)(at)) }];
}
