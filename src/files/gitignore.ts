import fs from "node:fs";
import path from "node:path";
import type { Ignore } from "ignore";
import { cached, lazyRequire } from "../core/lazy";
import { ancestors, toPosix } from "../core/paths";
import { disk } from "../resolve/file-system";

const loadIgnore = lazyRequire<(options: { ignorecase: boolean }) => Ignore>("ignore");

interface RuleSet {
  folder: string;
  rules: Ignore;
}

/**
 * Returns a test of whether git ignores an entry, given that it does not ignore the entry's folder. Rules count from
 * the repository's root downward; without a repository, from `top`.
 */
export function createGitignore(top: string): (file: string, isFolder: boolean) => boolean {
  const repository = [...ancestors(top)].find((folder) => fs.existsSync(path.join(folder, ".git")));
  const ruleSets = new Map<string, RuleSet[]>();
  const rulesIn = (folder: string): RuleSet[] =>
    cached(ruleSets, folder, () => {
      const isTop = folder === (repository ?? top) || folder === path.dirname(folder);
      const names = folder === repository ? [".gitignore", ".git/info/exclude"] : [".gitignore"];
      const own = names.flatMap((name) => {
        const text = disk.readText(path.join(folder, name));
        return text ? { folder, rules: loadIgnore()({ ignorecase: false }).add(text) } : [];
      });
      return [...own, ...(isTop ? [] : rulesIn(path.dirname(folder)))];
    });

  return (file, isFolder) => {
    // The nearest file that has a word to say decides.
    for (const { folder, rules } of rulesIn(path.dirname(file))) {
      const name = toPosix(file.slice(folder.length)).replace(/^\//, "") + (isFolder ? "/" : "");
      if (/^\.+\//.test(name) || /^\.+$/.test(name)) continue;
      const { ignored, unignored } = rules.test(name);
      const parent = name.replace(/[^/]+\/?$/, "");
      // The folder was entered all the same: it was named as an input, or a nearer file took the rule back.
      if (ignored && parent !== "" && rules.ignores(parent)) continue;
      if (ignored || unignored) return ignored;
    }
    return false;
  };
}
