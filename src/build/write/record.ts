// What our earlier builds of a package wrote. It lies in the user's cache folder, so neither npm nor git sees it.
import fs from "node:fs";
import path from "node:path";
import { crc32 } from "node:zlib";
import { relativePath, resolveFrom } from "../../core/paths";
import { isRecord } from "../../core/validate";
import { cacheFolder } from "../../files/cache-folder";
import { uniqueToken } from "../../files/disk";
import { disk, statOf } from "../../fs/file-system";
import type { Emitted } from "../emitted-tree";
import type { BuildOptions } from "../options";

const VERSION = 1;
const LIFETIME = 90 * 24 * 60 * 60_000;

/** The options that give the same output again. */
export type Recipe = Pick<BuildOptions, "format" | "layout" | "outDir" | "cjsDefault">;

/** Paths are absolute here, and start from the package's folder in the file. */
export interface BuildRecord {
  /** The checksum of each file, as it was written. */
  files: Map<string, string>;
  /** For each tsconfig, its last build. */
  recipes: Map<string, Recipe>;
}

/** Whether a file that exists is as we wrote it. */
export function isAsRecorded(files: BuildRecord["files"], file: string): boolean {
  return files.has(file) && files.get(file) === checksumOf(fs.readFileSync(file));
}

function checksumOf(bytes: Buffer): string {
  return `${bytes.length.toString(36)}-${crc32(bytes).toString(36)}`;
}

/** A record that is missing, damaged or of another version is an empty one. */
export function readRecord(root: string): BuildRecord {
  let stored: Record<string, unknown> = {};
  try {
    const json: unknown = JSON.parse(fs.readFileSync(recordFile(root), "utf8"));
    if (isRecord(json) && json.version === VERSION && json.package === identityOf(root)) stored = json;
  } catch {
    // The other evidence still counts.
  }
  const byPath = <Value>(entries: unknown): Map<string, Value> =>
    new Map(
      Object.entries(isRecord(entries) ? entries : {}).map(([name, value]) => [
        resolveFrom(root, name),
        value as Value,
      ]),
    );
  return { files: byPath(stored.files), recipes: byPath(stored.recipes) };
}

/** Adds a build to the record. If it cannot be written, the next build only has less evidence. */
export function updateRecord(root: string, written: Emitted, config: string | undefined, recipe: Recipe): void {
  const { files, recipes } = readRecord(root);
  for (const file of files.keys()) if (!written.has(file) && !statOf(file)) files.delete(file);
  for (const [file, bytes] of written) files.set(file, checksumOf(bytes));
  if (config !== undefined) recipes.set(config, recipe);
  const byName = (entries: Map<string, unknown>): object =>
    Object.fromEntries([...entries].map(([file, value]) => [relativePath(root, file), value]));
  const json = { version: VERSION, package: identityOf(root), files: byName(files), recipes: byName(recipes) };
  let temporary: string | undefined;
  try {
    const file = recordFile(root);
    if (!statOf(file)) dropOldRecords(path.dirname(file));
    temporary = `${file}.${uniqueToken()}`;
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    fs.writeFileSync(temporary, JSON.stringify(json), { mode: 0o600 });
    fs.renameSync(temporary, file);
  } catch {
    if (temporary !== undefined && statOf(temporary)) fs.rmSync(temporary, { force: true });
  }
}

function recordFile(root: string): string {
  return path.join(cacheFolder("builds"), `${checksumOf(Buffer.from(disk.realPath(root)))}.json`);
}

/** Another project that takes this one's place on the disk must not inherit its record. */
function identityOf(root: string): string {
  const { ino, birthtimeMs, ctimeMs } = statOf(root) ?? {};
  // Where the file system keeps no time of birth, Node gives that of the last change.
  return `${disk.realPath(root)} ${ino} ${process.platform === "linux" && birthtimeMs === ctimeMs ? "" : birthtimeMs}`;
}

function dropOldRecords(folder: string): void {
  for (const name of disk.list(folder)?.keys() ?? []) {
    const file = path.join(folder, name);
    if ((statOf(file)?.mtimeMs ?? Infinity) < Date.now() - LIFETIME) fs.rmSync(file, { force: true });
  }
}
