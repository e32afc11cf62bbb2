// Mentions of renamed files outside module specifiers: in scripts, tools' settings, pages and Dockerfiles.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { withExtension } from "../../core/extensions";
import { commonFolder } from "../../core/paths";
import { createLocator } from "../../core/positions";
import { unlessRefused } from "../../core/refusals";
import type { Edit } from "../../edit/splice";
import { createRenameFollower } from "../../relocate/follow-renames";
import { isSearchable, isText } from "../../relocate/search/old-paths";
import type { Settings } from "../options";
import type { FileAccess } from "./file-access";
import type { Project } from "./project";
import { hasReadableScope } from "./selection";
import { hasStandIn } from "./stand-ins";

export interface MentionEdits {
  edits: ReadonlyMap<string, readonly Edit[]>;
  diagnostics: Diagnostic[];
}

export function followMentions(project: Project, access: FileAccess, { exclude, cwd }: Settings): MentionEdits {
  const { graph, sources, selection, outDir, destinations, described } = project;
  const standing = (file: string): boolean => {
    const module = graph.modules.get(file) ?? described.get(file);
    return module !== undefined && hasStandIn(module);
  };
  // Scripts go on naming a test by its old name, which the stand-in takes.
  const renames = [...destinations.renames].filter(([file]) => !(standing(file) && graph.modules.get(file)?.isTest));
  if (renames.length === 0) return { edits: new Map(), diagnostics: [] };

  const scopes = renames.map(([file]) => graph.scopeOf(file)?.root ?? selection.home);
  const root = commonFolder([...scopes, selection.home])!;
  const accept = (file: string): boolean => hasReadableScope(graph, file);
  const listed =
    outDir === undefined ? access.list({ cwd, inputs: [root], exclude, gitignore: true, accept }) : project.files;
  // For speed, skip imported code that does not contain the name of any renamed file.
  const stems = renames.map(([file]) => path.basename(withExtension(file, "")));
  const mayMention = (file: string): boolean =>
    !graph.modules.get(file)?.importers.size ||
    stems.some((stem) => stem === "index" || sources.read(file).text.includes(stem));
  const files = listed.filter(mayMention);
  const texts = files.filter(isSearchable).flatMap((file) => {
    const text = unlessRefused(() => sources.read(file).text);
    return text !== undefined && isText(text) ? { file, text } : [];
  });
  function follow(pairs: typeof renames) {
    const followIn = createRenameFollower({ fileSystem: graph.fileSystem, root, files, renames: new Map(pairs) });
    return pairs.length === 0 ? [] : texts.map(({ file, text }) => ({ file, text, ...followIn(file, text) }));
  }
  const all = follow(renames);
  const diagnose = (pairs: typeof renames): Diagnostic[] =>
    (pairs.length === renames.length ? all : follow(pairs)).flatMap(({ file, text, problems }) => {
      const locate = createLocator(text);
      return problems.map(([at, problem]): Diagnostic => ({ ...problem, severity: "warning", file, ...locate(at) }));
    });

  // An old name that still works is no problem, and nor is a tool's settings file that drops out of a pattern.
  const gone = renames.filter(([file]) => !standing(file));
  const code = gone.filter(([file]) => graph.modules.get(file)?.kept?.code !== "config-file");
  const found = diagnose(gone);
  const isOfList = (diagnostic: Diagnostic): boolean => diagnostic.code === "left-list";
  const ofLists = code.length < gone.length && found.some(isOfList) ? diagnose(code) : found;
  const edits = new Map(all.filter(({ edits }) => edits.length > 0).map(({ file, edits }) => [file, edits]));
  return { edits, diagnostics: [...found.filter((each) => !isOfList(each)), ...ofLists.filter(isOfList)] };
}

/** `own`, and those of `others` that touch none of the spans. */
export function mergeEdits(
  own: readonly Edit[],
  others: readonly Edit[] = [],
  spans: readonly { start: number; end: number }[] = [],
): Edit[] {
  const isFree = (edit: Edit): boolean =>
    ![...own, ...spans].some(({ start, end }) => start <= edit.end && edit.start <= end);
  return [...own, ...others.filter(isFree)];
}
