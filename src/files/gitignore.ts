import path from "node:path";
import type { Ignore } from "ignore";
import { cached, lazyRequire } from "../core/lazy";
import { ancestors, childOf, toPosix } from "../core/paths";
import { disk, statOf, type FileSystem } from "../fs/file-system";
import { askGitForIgnored } from "./git";

const loadIgnore = lazyRequire<(options: { ignorecase: boolean }) => Ignore>("ignore");

/** Whether an entry is ignored, given that its folder is not. */
export type IgnoreTest = (file: string, isFolder: boolean) => boolean;

interface RuleSet {
  folder: string;
  rules: Ignore;
}

/** Asks git where there is a repository. Elsewhere, and within an ignored folder, the patterns decide. */
export function createGitignore(top: string): IgnoreTest {
  const matchesPattern = createIgnorePatterns(top);
  const answers = new Map<string, Set<string> | undefined>();
  const ignoredIn = (folder: string): Set<string> | undefined =>
    cached(answers, folder, () => {
      if (isRepository(folder)) return askGitForIgnored(folder);
      const ignored = folder === path.dirname(folder) ? undefined : ignoredIn(path.dirname(folder));
      return ignored?.has(folder) ? undefined : ignored;
    });
  return (file, isFolder) => ignoredIn(path.dirname(file))?.has(file) ?? matchesPattern(file, isFolder);
}

function isRepository(folder: string): boolean {
  return statOf(childOf(folder, ".git")) !== undefined;
}

/** By the ignore files alone. They count from the repository's root downward; without a repository, from `top`. */
export function createIgnorePatterns(top: string, fileSystem: FileSystem = disk): IgnoreTest {
  const repository = [...ancestors(top)].find(isRepository);
  const ruleSets = new Map<string, RuleSet[]>();
  const rulesIn = (folder: string): RuleSet[] =>
    cached(ruleSets, folder, () => {
      const isTop = folder === (repository ?? top) || folder === path.dirname(folder);
      const names = folder === repository ? [".gitignore", ".git/info/exclude"] : [".gitignore"];
      const own = names.flatMap((name) => {
        const text = fileSystem.readText(path.join(folder, name));
        return text ? { folder, rules: loadIgnore()({ ignorecase: false }).add(text) } : [];
      });
      return [...own, ...(isTop ? [] : rulesIn(path.dirname(folder)))];
    });

  return (file, isFolder) => {
    // The deepest .gitignore with a matching pattern wins.
    for (const { folder, rules } of rulesIn(path.dirname(file))) {
      const name = toPosix(file.slice(folder.length)).replace(/^\//, "") + (isFolder ? "/" : "");
      if (/^\.+\//.test(name) || /^\.+$/.test(name)) continue;
      const { ignored, unignored } = rules.test(name);
      const parent = name.replace(/[^/]+\/?$/, "");
      // The match is only for an ignored parent folder, which an input or a deeper .gitignore has let in.
      if (ignored && parent !== "" && rules.ignores(parent)) continue;
      if (ignored || unignored) return ignored;
    }
    return false;
  };
}
