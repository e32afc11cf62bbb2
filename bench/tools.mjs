// What the cases are made of: inputs, command lines, and checks of the output.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export const installed = (...parts) => path.join(import.meta.dirname, "node_modules", ...parts);
export const program = (name) => path.join(import.meta.dirname, "programs", name);
export const PACKAGE_ROOT = path.dirname(import.meta.dirname);
export const respecify = (...args) => [path.join(PACKAGE_ROOT, "dist/bin/respecify.cjs"), ...args];

export function peer(name, ...args) {
  const { bin } = JSON.parse(fs.readFileSync(installed(name, "package.json"), "utf8"));
  return [installed(name, typeof bin === "string" ? bin : Object.values(bin)[0]), ...args];
}

export function write(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

/** Copies the files of an installed folder whose names match. */
export function copy(folder, to, pattern) {
  const filter = (file) => fs.statSync(file).isDirectory() || pattern.test(path.basename(file));
  fs.cpSync(installed(folder), to, { recursive: true, filter });
}

export function link(dir, ...names) {
  for (const name of names) {
    fs.mkdirSync(path.dirname(path.join(dir, "node_modules", name)), { recursive: true });
    fs.symlinkSync(installed(name), path.join(dir, "node_modules", name), "junction");
  }
}

export function writeProject(dir, type = "module") {
  write(dir, {
    "package.json": { type },
    "tsconfig.json": { compilerOptions: { outDir: "dist", rootDir: "src" } },
  });
}

/** The ES modules of three packages, 1,896 files, `copies` times over. */
export function writeLargeTree(dir, copies = 1) {
  writeProject(dir);
  for (let index = 0; index < copies; index++) {
    const top = path.join(dir, "dist", index === 0 ? "" : `copy${index}`);
    for (const [name, folder] of [
      ["date-fns", "date-fns/esm"],
      ["rxjs", "rxjs/dist/esm"],
      ["mui", "@mui/material/modern"],
    ]) {
      copy(folder, path.join(top, name), /\.js$/);
    }
  }
  link(dir, "@babel/runtime", "@mui/system", "@mui/utils", "@mui/types", "@popperjs/core", "clsx", "prop-types");
  link(dir, "react", "react-dom", "react-is", "react-transition-group", "tslib");
}

/** Nothing if Node runs these arguments without fault; otherwise what went wrong, in one line. */
export function faultOf(dir, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: dir, encoding: "utf8" });
  if (status === 0) return undefined;
  const lines = (stderr + stdout).replaceAll(dir, ".").split("\n");
  return (lines.find((line) => /^\w*Error\b|error TS/.test(line)) ?? lines[0]).slice(0, 90);
}

export const importFault = (dir, loader = "import") =>
  faultOf(dir, "--experimental-import-meta-resolve", program("count-unloadable.mjs"), "dist", loader);

export const runFault = (dir, code) =>
  faultOf(dir, "--input-type=module", "-e", `import assert from "node:assert"; ${code}`);
