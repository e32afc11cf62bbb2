// Tools find some files by their place alone, so no edit can tell them of a move.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isTypeScript } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { foldersAbove, posixRelative } from "../../core/paths";
import { count } from "../../core/words";
import { listOf, toolsOfConfig } from "../../tools/table";
import type { MoveContext } from "../context";
import type { Edits } from "../edit/project-editor";
import { findToolPlaces, type ToolPlace } from "../layout/tool-places";
import { warnOfLostNames, type LostName } from "./lost-names";

type Move = readonly [from: string, to: string];

/** A folder of tests also holds their helpers, which may go anywhere. */
const TEST_CALL =
  /(?<![\w$.])(?:describe|it|test|suite|specify|before|beforeEach|after|afterEach)\s*[.(]|\.test\(\s*["'`]/;

export function warnOfLeftPlaces(context: MoveContext, edits: Edits): Diagnostic[] {
  const { relocation } = context;
  const places = findToolPlaces(relocation, context.root);
  if (places.length === 0) return [];
  const folders = [...foldersAbove(relocation.entries.keys())].map((from): Move => [from, relocation.placeAt(from)]);
  const moves = [...relocation.entries, ...folders.filter(([from, to]) => from !== to)];
  const staying = (): Move[] =>
    [...context.files].flatMap((file) => (relocation.entries.has(file) ? [] : [[file, file]]));
  const [left, renamed] = [new Map<ToolPlace, Move[]>(), new Map<ToolPlace, Move[]>()];
  const names = new Map<string, LostName>();
  const newNames = new Set<string>();
  const emptied = new Map<ToolPlace, boolean>();
  const isEmptied = (place: ToolPlace): boolean =>
    cached(emptied, place, () =>
      [...context.files].every((file) => place.find("after", relocation.fileAt(file)) === undefined),
    );

  for (const alike of groupAlike(places)) {
    for (const move of alike.some(({ isShifted }) => isShifted) ? moves.concat(staying()) : moves) {
      const [from, to] = move;
      const held = alike.filter((one) => one.find("before", from) !== undefined);
      const [place] = held;
      // A package further up that took the file in all along does not stand in for its own.
      const next = alike.find(
        (one) =>
          (one.root === place?.root || !held.includes(one)) &&
          one.find("after", to) !== undefined &&
          !isForeign(one, move),
      );
      const [oldName, newName] = [place?.find("before", from), next?.find("after", to)];
      const called = next?.calledBy?.(newName!) ?? [];
      for (const name of called) newNames.add(name);
      if (!place || place.isWritten) continue;
      // A route that has moved below a parameter has no fixed name.
      place.calledBy?.(oldName!).forEach((name, at) => {
        names.set(name, { place, from, now: called[at], isCollective: next ? called.length === 0 : isEmptied(place) });
      });
      if (next ? !place.named || path.basename(from) === path.basename(to) : place.optional) continue;
      if (
        place.unlessFollowed &&
        [...edits.keys()].some((file) => toolsOfConfig(file, place.unlessFollowed).includes(place.tool))
      )
        continue;
      if (place.holdsTests && !TEST_CALL.test(relocation.before.readText(from) ?? "")) continue;
      cached(next ? renamed : left, place, () => []).push(move);
    }
  }
  for (const name of newNames) names.delete(name);
  return [
    ...[...left].map(([place, lost]) => describe(context, place, lost, false)),
    ...[...renamed].map(([place, lost]) => describe(context, place, lost, true)),
    ...warnOfLostNames(context, names, edits),
  ];
}

function isForeign({ lacks }: ToolPlace, [from, to]: Move): boolean {
  return lacks !== undefined && !isTypeScript(from) && isTypeScript(to);
}

/** A file may go from one place to another in which the same tool finds the same, even in another package. The deepest package comes first. */
function groupAlike(places: readonly ToolPlace[]): Iterable<ToolPlace[]> {
  const groups = new Map<string, ToolPlace[]>();
  for (const place of places) cached(groups, `${place.tool.name}\0${place.what}`, () => []).push(place);
  return [...groups.values()].map((group) => group.sort((a, b) => b.root.length - a.root.length));
}

function describe({ root }: MoveContext, place: ToolPlace, lost: readonly Move[], isRenamed: boolean): Diagnostic {
  const { tool, what, unless, from, holdsTests } = place;
  const [old, file] = lost[0]!;
  const others = lost.length > 1 ? ` The same goes for ${count(lost.length - 1, "other file")}.` : "";
  const was = posixRelative(root, old);
  const code = holdsTests ? "left-list" : "expected-path";
  const warn = (message: string, suggestion: string): Diagnostic => ({
    code,
    severity: "warning",
    file,
    message: message + others,
    suggestion,
  });
  if (isRenamed)
    return warn(
      `${tool.name} knows ${what} by name, and this was ${was}.`,
      "Give it its old name, or change whatever has recorded or uses that name.",
    );
  if (old === file)
    return warn(
      `${tool.name} now looks for ${what} beside the files that have moved, and not here.`,
      "Move it along with them.",
    );
  const settings = isForeign(place, lost[0]!)
    ? [place.lacks]
    : [unless ?? place.extendedBy, typeof from === "object" && "key" in from ? from.key : undefined];
  const remedy = settings
    .flatMap((names) => listOf(names).slice(0, 1))
    .map((name) => `\`${name}\``)
    .join(" or ");
  return warn(
    `${was} has left the place where ${tool.name} looks for ${what}.`,
    `Move it back, ${remedy ? `or set ${remedy}` : `if ${tool.name} should still find it`}.`,
  );
}
