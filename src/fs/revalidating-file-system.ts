import { disk, statOf, type FileSystem } from "./file-system";

/** The disk, for a host that outlives one build: what was read is kept for as long as its time stamps hold. */
export function createRevalidatingFileSystem(): FileSystem {
  return { list: revalidated(disk.list), readText: revalidated(disk.readText), realPath: disk.realPath };
}

function revalidated<Value>(read: (file: string) => Value | undefined): (file: string) => Value | undefined {
  const cache = new Map<string, { stamp: string; value: Value | undefined }>();
  return (file) => {
    const stats = statOf(file);
    if (!stats) return undefined;
    const stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const known = cache.get(file);
    if (known?.stamp === stamp) return known.value;
    // A second change within one tick of the file system's clock would leave the stamp as it is.
    const tick = stats.ctimeMs % 1000 === 0 ? 2500 : 50;
    const isSettled = Math.abs(Date.now() - stats.ctimeMs) > tick;
    const value = read(file);
    if (isSettled) cache.set(file, { stamp, value });
    return value;
  };
}
