// What another project sees of a package, asked of real Node and real TypeScript.
import path from "node:path";
import ts from "typescript";
import { stdoutOf } from "../support/run.mjs";
import { readFile, writeFiles } from "../support/tree.mjs";

const PROBE = `import fs from "node:fs";
import { createRequire } from "node:module";
const { paths, earlier } = JSON.parse(fs.readFileSync("probe.json", "utf8"));
const require = createRequire(import.meta.url);
const attempt = async (load) => { try { return await load(); } catch (error) { return String(error.code ?? error.name); } };
const result = {};
for (const path of paths) {
  // Keys may be added. None that was there may be lost, or change its type.
  const shapeOf = (value, before) => {
    const keys = before?.keys ? Object.keys(before.keys) : Object.keys(value ?? {}).filter((key) => !/^(?:default|__esModule|module.exports)$/.test(key));
    const typeOf = (key) => { try { return typeof value[key]; } catch { return "throws"; } };
    const isThere = (key) => key in Object(value);
    return { type: typeof value, keys: Object.fromEntries(keys.filter(isThere).map((key) => [key, typeOf(key)])) };
  };
  const before = earlier?.[path];
  result[path] = {
    require: await attempt(() => shapeOf(require(path), before?.require)),
    names: await attempt(async () => shapeOf(await import(path), before?.names)),
    default: await attempt(async () => shapeOf((await import(path)).default, before?.default)),
  };
}
fs.writeFileSync("result.json", JSON.stringify(result));
process.exit();`;

/** For each path: the value of `require`, the named imports, and the default import. */
export function surfaceOf(dir, paths, earlier) {
  writeFiles(dir, { "probe.mjs": PROBE, "probe.json": { paths, earlier } });
  stdoutOf(dir, "probe.mjs");
  return JSON.parse(readFile(dir, "result.json"));
}

const parsed = new Map();

export function createProgram(dir, files, more) {
  const options = {
    noEmit: true,
    strict: true,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es5.d.ts"],
    types: [],
    ...more,
  };
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (!/\/typescript\/lib\/|\/@types\/node\/|\/undici-types\//.test(name)) return getSourceFile(name, ...rest);
    if (!parsed.has(name)) parsed.set(name, getSourceFile(name, ...rest));
    return parsed.get(name);
  };
  return ts.createProgram(
    files.map((file) => path.join(dir, file)),
    options,
    host,
  );
}

/** The errors in these files, and in the declarations below `folder`. */
export function typeErrorsOf(dir, files, more, folder = dir) {
  const program = createProgram(dir, files, more);
  const own = program
    .getSourceFiles()
    .filter(
      ({ fileName }) =>
        files.includes(path.relative(dir, fileName)) || !path.relative(folder, fileName).startsWith(".."),
    );
  return own
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(
      ({ file, code, messageText }) =>
        `${path.relative(dir, file.fileName)}: TS${code} ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
}
