import path from "node:path";

/**
 * What git ignores in a repository, by its own word: tracked files never, and the user's global patterns too. A folder
 * stands for all that it holds. Nothing if git is missing, or does not take the folder for a repository.
 */
export function askGitForIgnored(repository: string): Set<string> | undefined {
  // Within a hook, these would name another repository or index.
  const inherited = Object.entries(process.env).filter(([name]) => !/^GIT_(?:DIR|WORK_TREE|INDEX_FILE)$/.test(name));
  const query = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const { status, stdout } = process
    .getBuiltinModule("node:child_process")
    // A repository's config may name a monitor to start, and Windows looks for a program in `cwd` first.
    .spawnSync("git", ["-C", repository, "-c", "core.fsmonitor=", ...query], {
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
