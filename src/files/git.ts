import fs from "node:fs";
import path from "node:path";
import { ancestors, posixRelative } from "../core/paths";

/**
 * What git ignores in a repository, by its own word: tracked files never, and the user's global patterns too. A folder
 * stands for all that it holds. Nothing if git is missing, or does not take the folder for a repository.
 */
export function askGitForIgnored(repository: string): Set<string> | undefined {
  return listByGit(repository, ["--others", "--ignored", "--exclude-standard", "--directory"]);
}

/** The files below a folder that git tracks; none outside a repository. Nothing if git gives no answer. */
export function askGitForTracked(folder: string): Set<string> | undefined {
  const repository = [...ancestors(folder)].find((above) => fs.existsSync(path.join(above, ".git")));
  if (repository === undefined) return new Set();
  return listByGit(repository, ["--", `:(literal)${posixRelative(repository, folder) || "."}`]);
}

function listByGit(repository: string, query: readonly string[]): Set<string> | undefined {
  // Within a hook, these would name another repository or index.
  const inherited = Object.entries(process.env).filter(([name]) => !/^GIT_(?:DIR|WORK_TREE|INDEX_FILE)$/.test(name));
  const { status, stdout } = process
    .getBuiltinModule("node:child_process")
    // A repository's config may name a monitor to start, and Windows looks for a program in `cwd` first.
    .spawnSync("git", ["-C", repository, "-c", "core.fsmonitor=", "ls-files", "-z", ...query], {
      cwd: path.dirname(process.execPath),
      env: { ...Object.fromEntries(inherited), GIT_CEILING_DIRECTORIES: path.dirname(repository) },
      encoding: "utf8",
      maxBuffer: Infinity,
      stdio: ["ignore", "pipe", "ignore"],
      windowsHide: true,
    });
  if (status !== 0) return undefined;
  return new Set(stdout.split("\0").flatMap((name) => (name ? path.resolve(repository, name) : [])));
}
