import path from "node:path";
import { cached } from "../../core/lazy";
import type { GraphEdge, GraphEdges, MoveOptions } from "../options";
import type { Relocation } from "./relocation";

/** What the caller has said about one file's specifiers. */
export interface Hints {
  /** The file that each one meant, from the graph. */
  targets: Map<string, string>;
  /** What each one is to become. */
  replacements: Map<string, string>;
}

/** By each file's old path. */
export function collectHints(
  { graph, additionalRequests }: MoveOptions,
  cwd: string,
  relocation: Relocation,
): Map<string, Hints> {
  const hints = new Map<string, Hints>();
  const absolute = (file: string): string => {
    const named = path.resolve(cwd, file);
    return path.join(relocation.before.realPath(path.dirname(named)), path.basename(named));
  };
  const hintsOf = (file: string): Hints => cached(hints, file, () => ({ targets: new Map(), replacements: new Map() }));
  const edgesIn = (edges: GraphEdges | undefined): [string, GraphEdge][] => {
    const lists: [string, readonly GraphEdge[]][] = edges instanceof Map ? [...edges] : Object.entries(edges ?? {});
    return lists.flatMap(([file, list]) => (list ?? []).map((edge): [string, GraphEdge] => [file, edge]));
  };

  for (const [file, { id, userRequest }] of edgesIn(graph?.dependencies))
    hintsOf(absolute(file)).targets.set(userRequest, absolute(id));
  for (const [file, { id, userRequest }] of edgesIn(graph?.dependents))
    hintsOf(absolute(id)).targets.set(userRequest, absolute(file));
  const origins = new Map([...relocation.entries].map(([from, to]) => [to, from]));
  for (const [name, requests] of Object.entries(additionalRequests ?? {})) {
    const file = absolute(name);
    // A moved file may be named by either of its paths.
    const { replacements } = hintsOf(relocation.entries.has(file) ? file : (origins.get(file) ?? file));
    for (const [request, replacement] of Object.entries(requests ?? {})) replacements.set(request, replacement);
  }
  return hints;
}
