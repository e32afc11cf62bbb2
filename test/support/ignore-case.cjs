// A preload that makes Node's synchronous file calls ignore letter case, as on Windows and macOS.
const fs = require("node:fs");
const path = require("node:path");

const { readdirSync, existsSync } = fs;
const nativeRealPath = fs.realpathSync.native;

function onDisk(file) {
  if (typeof file !== "string" || existsSync(file)) return file;
  const [folder, name] = [onDisk(path.dirname(path.resolve(file))), path.basename(file)];
  const names = existsSync(`${folder}/.`) ? readdirSync(folder) : [];
  return path.join(folder, names.find((found) => found.toLowerCase() === name.toLowerCase()) ?? name);
}

const CALLS = "access chmod exists lstat mkdir open opendir readdir readFile readlink rm rmdir stat unlink writeFile";
for (const call of CALLS.split(" ").map((name) => `${name}Sync`)) {
  const original = fs[call];
  fs[call] = (file, ...rest) => original(onDisk(file), ...rest);
}
for (const call of ["copyFileSync", "linkSync", "renameSync"]) {
  const original = fs[call];
  fs[call] = (from, to, ...rest) =>
    original(onDisk(from), path.join(onDisk(path.dirname(to)), path.basename(to)), ...rest);
}

// On those systems, only the native call corrects the case.
fs.realpathSync = (file) => {
  const real = nativeRealPath(onDisk(file));
  return real.toLowerCase() === path.resolve(file).toLowerCase() ? path.resolve(file) : real;
};
fs.realpathSync.native = (file) => nativeRealPath(onDisk(file));
