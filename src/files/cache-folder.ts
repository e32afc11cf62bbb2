import os from "node:os";
import path from "node:path";

/** A folder of ours in the user's cache. It may not exist yet. */
export function cacheFolder(name: string): string {
  return path.join(userCache(), "respecify", name);
}

function userCache(): string {
  const { XDG_CACHE_HOME: chosen, LOCALAPPDATA: local } = process.env;
  if (chosen && path.isAbsolute(chosen)) return chosen;
  if (process.platform === "win32") return local ?? path.join(os.homedir(), "AppData", "Local");
  return path.join(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}
