import fs from "node:fs";
import path from "node:path";
import { RespecifyError, type Reason } from "../core/error";
import { cached } from "../core/lazy";
import { foldCase, foldersAbove, posixRelative } from "../core/paths";
import type { AgeTest } from "./age";
import type { Bounds } from "./bounds";
import { entryAt, holds } from "./disk";
import type { Operation } from "./plan";

/** A file's mode and owner. Thousands of whole `Stats`, each with four dates, would keep the collector busy. */
export type Model = Pick<fs.Stats, "mode"> & Partial<Pick<fs.Stats, "uid" | "gid">>;

const modelOf = ({ mode, uid, gid }: fs.Stats): Model => ({ mode, uid, gid });

function withMode(model: Model | undefined, mode: number | undefined): Model | undefined {
  return mode === undefined ? model : { ...model, mode: fs.constants.S_IFREG | (mode & 0o7777) };
}

/** An operation that was held against the disk. Its paths lead through no link. */
export interface Step {
  operation: Operation;
  /** The path that is given up. */
  source?: string;
  /** The path that is filled. */
  target?: string;
  /** What to write there. Without it, `source` is renamed. */
  content?: Buffer;
  /** The entry whose mode and owner the content takes. */
  model?: Model;
  /** The content that is replaced at `target`. */
  replaced?: Buffer;
}

interface Check {
  bounds: Bounds;
  isUntouched?: AgeTest;
  refuse(reason: Reason): undefined;
  show(file: string): string;
}

/** The steps that change something. Throws with every reason why the plan cannot be carried out. */
export function checkPlan(
  operations: readonly Operation[],
  bounds: Bounds,
  cwd: string,
  isUntouched?: AgeTest,
): Step[] {
  const reasons: Reason[] = [];
  const check: Check = {
    bounds,
    isUntouched,
    refuse: (reason) => void reasons.push(reason),
    show: (file) => posixRelative(cwd, file),
  };
  const steps = operations.flatMap((operation) => toStep(operation, check) ?? []);
  checkClaims(steps, check);
  const changing = checkTargets(steps, check);
  if (reasons.length > 0) throw new RespecifyError(reasons);
  return changing;
}

function toStep(operation: Operation, check: Check): Step | undefined {
  const edited = operation.type === "edit" ? entryAt(operation.file) : undefined;
  const file = locate(operation.file, edited?.isSymbolicLink() ?? false, check);
  if (file === undefined) return undefined;
  if (operation.type === "create") {
    const model = operation.modeFrom === undefined ? undefined : modelOf(fs.statSync(operation.modeFrom));
    return { operation, target: file, content: operation.after, model: withMode(model, operation.mode) };
  }
  if (operation.type === "remove") {
    const entry = entryAt(file);
    if (!entry?.isDirectory()) return entry && { operation, source: file };
    return check.refuse({ code: "collision", file, message: "A folder stands where a file was to be removed." });
  }

  const origin = operation.type === "edit" ? operation.file : operation.from;
  const { before, after } = operation;
  const entry = edited ?? entryAt(origin);
  const exists = entry !== undefined && (!entry.isSymbolicLink() || fs.existsSync(origin));
  const isAsRead = (bytes: Buffer): boolean =>
    exists && ((entry.size === bytes.length && check.isUntouched?.(origin, entry)) || holds(origin, entry, bytes));
  if (!entry || (before && !isAsRead(before))) {
    const message = `The file was ${entry ? "changed" : "removed"} while the command was at work.`;
    return check.refuse({ code: "changed-on-disk", file: origin, message, suggestion: "Run the command again." });
  }
  const own = modelOf(entry.isSymbolicLink() && (after || operation.type === "copy") ? fs.statSync(origin) : entry);
  const model = withMode(own, operation.type === "edit" ? operation.mode : undefined)!;
  if (operation.type === "copy") return { operation, target: file, content: after ?? fs.readFileSync(origin), model };

  const content = after && (!before?.equals(after) || model.mode !== own.mode) ? after : undefined;
  const source = operation.type === "edit" ? file : locate(origin, false, check);
  if (source === undefined) return undefined;
  if (source !== file) return { operation, source, target: file, content, model };
  return content && { operation, target: file, content, model, replaced: before ?? fs.readFileSync(file) };
}

function locate(file: string, followLink: boolean, { bounds, refuse }: Check): string | undefined {
  const isLink = followLink && fs.existsSync(file);
  const located = isLink ? fs.realpathSync(file) : bounds.locate(file);
  if (bounds.allows(located)) return located;
  const message =
    located === file
      ? "The path lies outside the project's files."
      : `The path leads through a symbolic link to ${located}, outside the project.`;
  return refuse({ code: "outside-project", file, message, suggestion: "Leave it out with --exclude." });
}

/** No path is filled twice or given up twice, and no file is also to be a folder. */
function checkClaims(steps: readonly Step[], { bounds, refuse, show }: Check): void {
  const keyOf = steps.length > 1 && ignoresCase(bounds.root) ? foldCase : (file: string): string => file;
  const nameOf = ({ operation }: Step): string => show("from" in operation ? operation.from : operation.file);
  const targets = new Map<string, Step>();
  const sources = new Set<string>();
  for (const step of steps) {
    const given = step.replaced ? step.target : step.source;
    if (given !== undefined && sources.size === sources.add(given).size) {
      refuse({ code: "collision", file: given, message: "The file is to be changed in two ways at once." });
    } else if (step.target !== undefined) {
      const rival = targets.get(keyOf(step.target));
      if (!rival) targets.set(keyOf(step.target), step);
      else {
        const message = `Both ${nameOf(rival)} and ${nameOf(step)} would become ${show(step.operation.file)}.`;
        refuse({ code: "collision", file: step.operation.file, message, suggestion: "Give each a name of its own." });
      }
    }
  }
  for (const folder of foldersAbove([...targets.values()].map((step) => step.target!))) {
    if (targets.has(keyOf(folder))) {
      refuse({ code: "collision", file: folder, message: "The path would have to be both a file and a folder." });
    }
  }
}

/** Each target is free, becomes free, or may be overwritten. Returns the steps that change something. */
function checkTargets(steps: readonly Step[], { refuse, show }: Check): Step[] {
  const sources = new Map<string, string[]>();
  for (const { source } of steps) if (source) cached(sources, foldCase(source), () => []).push(source);
  const isGivenUp = (file: string, entry: fs.Stats): boolean =>
    (sources.get(foldCase(file)) ?? []).some((source) => source === file || entryAt(source)?.ino === entry.ino);
  const becomesFree = (file: string, entry: fs.Stats): boolean => {
    if (isGivenUp(file, entry)) return true;
    const inside = entry.isDirectory() ? fs.readdirSync(file).map((name) => path.join(file, name)) : [];
    return inside.length > 0 && inside.every((child) => becomesFree(child, entryAt(child)!));
  };

  for (const folder of foldersAbove(steps.flatMap((step) => (step.replaced ? [] : (step.target ?? []))))) {
    const entry = entryAt(folder);
    if (entry && !entry.isDirectory() && !isGivenUp(folder, entry)) {
      refuse({ code: "collision", file: folder, message: "A file stands where a folder is needed." });
    }
  }
  return steps.flatMap((step): Step | Step[] => {
    const { operation, source, target, content } = step;
    const entry = target === undefined || step.replaced ? undefined : entryAt(target);
    if (!entry || becomesFree(target!, entry)) return step;
    if (!("overwrite" in operation && operation.overwrite) || entry.isDirectory()) {
      const subject = "from" in operation ? `${show(operation.from)} cannot become ${show(operation.file)}: ` : "";
      const message = `${subject}${subject ? "a" : "A"} ${entry.isDirectory() ? "folder" : "file"} of that name exists.`;
      refuse({ code: "collision", file: operation.file, message, suggestion: "Remove it, or choose another name." });
      return [];
    }
    if (!entry.isFile() || !content || "isLink" in operation) return [{ operation, source: target }, step];
    const replaced = fs.readFileSync(target!);
    const changesMode = operation.type === "create" && operation.mode !== undefined && step.model!.mode !== entry.mode;
    if (changesMode || !replaced.equals(content)) return { ...step, model: step.model ?? modelOf(entry), replaced };
    return source === undefined ? [] : { operation, source };
  });
}

/** Asks for an entry of the folder by another spelling. */
function ignoresCase(folder: string): boolean {
  const names = fs.readdirSync(folder);
  const name = names.find((found) => /[a-z]/.test(found) && !names.includes(found.toUpperCase()));
  return name !== undefined && entryAt(path.join(folder, name.toUpperCase())) !== undefined;
}
