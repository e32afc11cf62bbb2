// Asks Node about every import below a folder, and fails if one names no file. With `require`, by that loader's rules.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { init, parse } from "es-module-lexer";

await init;
const [folder, loader] = process.argv.slice(2);

function loads(specifier, file) {
  try {
    if (loader === "require") return Boolean(createRequire(file).resolve(specifier));
    const url = import.meta.resolve(specifier, pathToFileURL(file).href);
    return !url.startsWith("file:") || fs.statSync(fileURLToPath(url)).isFile();
  } catch {
    return false;
  }
}

const files = fs
  .readdirSync(folder, { recursive: true })
  .filter((name) => /\.m?js$/.test(name))
  .map((name) => path.resolve(folder, name));
const broken = files.flatMap((file) => parse(fs.readFileSync(file, "utf8"))[0].filter(({ n }) => n && !loads(n, file)));
if (broken.length > 0) {
  console.error(`Error: ${broken.length} imports name no file, such as "${broken[0].n}"`);
  process.exitCode = 1;
}
