import { decode } from "../core/encoding";
import type { Step } from "./check-plan";
import type { Change, Operation } from "./plan";

export function changesOf(steps: readonly Step[], omitsText = false): Change[] {
  const changes = new Map<Operation, Change>();
  for (const { operation, replaced } of steps) {
    const change: Change = { type: operation.type, file: operation.file };
    changes.set(operation, change);
    if ("from" in operation) change.from = operation.from;
    if (omitsText || operation.type === "remove" || !operation.after) continue;
    const before = operation.type === "create" ? replaced : operation.before;
    if (before?.equals(operation.after)) continue;
    if (before) change.before = decode(before).text;
    change.after = decode(operation.after).text;
  }
  return [...changes.values()];
}
