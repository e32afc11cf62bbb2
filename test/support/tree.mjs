import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = path.resolve(fileURLToPath(new URL("../..", import.meta.url)));

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "respecify-test-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
let treeCount = 0;
// Records for `undo` and of builds stay out of the real cache.
process.env.XDG_CACHE_HOME = path.join(scratch, "cache");

/** `files` maps names to text, bytes or JSON; a list of names gives each an empty module. */
export function writeFiles(dir, files) {
  const entries = Array.isArray(files) ? files.map((name) => [name, "export {};"]) : Object.entries(files);
  for (const [name, content] of entries) {
    const file = path.join(dir, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  }
}

/** A fresh folder with these files. Its name is awkward on purpose, so that every test meets one. */
export function createTree(files = {}, name = "my app (é) [1]") {
  const dir = path.join(scratch, String(++treeCount), name);
  fs.mkdirSync(dir, { recursive: true });
  writeFiles(dir, files);
  return dir;
}

export function readFile(dir, name) {
  return fs.readFileSync(path.join(dir, name), "utf8");
}

/** Every regular file by its `/`-separated name. Read as latin1 by default, so that equal text means equal bytes. */
export function readTree(dir, encoding = "latin1") {
  const files = {};
  (function visit(prefix) {
    for (const entry of fs.readdirSync(path.join(dir, prefix), { withFileTypes: true })) {
      const name = prefix + entry.name;
      if (entry.isDirectory()) visit(`${name}/`);
      else if (entry.isFile()) files[name] = fs.readFileSync(path.join(dir, name), encoding);
    }
  })("");
  return files;
}

/** Copies a folder of an installed package, such as `rxjs/dist/esm`, into a tree. */
export function copyInstalled(folder, dir, to) {
  fs.cpSync(path.join(ROOT, "node_modules", folder), path.join(dir, to), { recursive: true });
}

/** Makes installed packages, or this one, loadable from a tree. */
export function linkInstalled(dir, ...names) {
  for (const name of names) {
    const link = path.join(dir, "node_modules", name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(name === "babel-plugin-respecify" ? ROOT : path.join(ROOT, "node_modules", name), link, "junction");
  }
}
