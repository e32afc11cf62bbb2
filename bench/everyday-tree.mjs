// What people run tsc-alias on: the output of a real `tsc`, with `paths` and declarations.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { copy, installed, link, write } from "./tools.mjs";

/** A copy of rxjs's sources in `src/<name>`, with each import that climbs written through `@/`. */
export function writeAliasedSources(dir, name) {
  const src = path.join(dir, "src");
  const top = path.join(src, name);
  copy("rxjs/src", top, /\.ts$/);
  for (const entry of fs.readdirSync(top, { recursive: true }).filter((file) => file.endsWith(".ts"))) {
    const file = path.join(top, entry);
    const aliased = (_, specifier) =>
      `from '@/${path.relative(src, path.resolve(path.dirname(file), specifier)).replaceAll(path.sep, "/")}'`;
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(/from '(\.\.(?:\/[^']*)?)'/g, aliased));
  }
  link(dir, ...(fs.existsSync(path.join(dir, "node_modules/tslib")) ? [] : ["tslib"]));
}

/** Four copies give 2,000 emitted files, and as many maps if those are asked for. */
export function writeEverydayTree(dir, { copies = 4, maps = false } = {}) {
  for (let index = 0; index < copies; index++) writeAliasedSources(dir, `copy${index}`);
  const compilerOptions = {
    ...{ target: "es2022", module: "esnext", moduleResolution: "bundler", types: [], noCheck: true },
    ...{ rootDir: "src", outDir: "dist", baseUrl: ".", paths: { "@/*": ["src/*"] } },
    ...{ declaration: true, sourceMap: maps, declarationMap: maps },
  };
  write(dir, { "package.json": { type: "module" }, "tsconfig.json": { compilerOptions, include: ["src"] } });
  execFileSync(process.execPath, ["--max-old-space-size=8192", installed("typescript/bin/tsc")], { cwd: dir });
}
