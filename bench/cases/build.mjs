import fs from "node:fs";
import path from "node:path";
import { copy, installed, link, PACKAGE_ROOT, peer, respecify, runFault, write } from "../tools.mjs";

const SUBPATHS = ["ajax", "fetch", "operators", "testing", "webSocket"];

/** Each subpath of rxjs, with a target from the path of its index file. */
const entries = (targetOf) =>
  Object.fromEntries([[".", targetOf("index")], ...SUBPATHS.map((name) => [`./${name}`, targetOf(`${name}/index`)])]);

const USE = `import { createRequire } from "node:module";
  for (const load of [(name) => import(name), createRequire(process.cwd() + "/")]) {
    const [{ of }, { map }] = [await load("rxjs"), await load("rxjs/operators")];
    let got;
    of(1).pipe(map((n) => n + 1)).subscribe((n) => (got = n));
    assert.equal(got, 2);
  }`;

/** tsdown does not run on Node 20. `npm run test:modern` installs this one. */
const MODERN_NODE = path.join(PACKAGE_ROOT, "test/modern/node_modules/node/bin", path.basename(process.execPath));

const TSDOWN = {
  entry: Object.values(entries((stem) => `src/${stem}.ts`)),
  unbundle: true,
  format: ["esm", "cjs"],
  // By itself it would find the TypeScript 5 that is installed beside it.
  dts: { generator: "tsgo", tsgo: { moduleUrl: import.meta.resolve("typescript7") } },
  // rxjs passes types on without the `type` keyword, which a bundler takes for missing exports.
  inputOptions: { shimMissingExports: true },
  sourcemap: true,
  exports: true,
};

function writeRxjs(dir) {
  copy("rxjs/src", path.join(dir, "src"), /^(?!umd\.).*\.ts$/);
  write(dir, {
    "package.json": {
      name: "rxjs",
      version: "7.8.2",
      files: ["dist"],
      exports: entries((stem) => `./dist/${stem}.js`),
      zshy: { exports: entries((stem) => `./src/${stem}.ts`) },
    },
    "tsconfig.json": {
      compilerOptions: {
        strict: true,
        stripInternal: true,
        sourceMap: true,
        target: "es2022",
        useDefineForClassFields: false,
        lib: ["esnext", "dom"],
        types: [],
        module: "esnext",
        moduleResolution: "bundler",
        declaration: true,
        rootDir: "src",
        outDir: "dist",
      },
      include: ["src"],
    },
  });
  link(dir, "tslib");
}

export default {
  build: {
    title: "build, a dual package from the 250 sources of rxjs, with types checked",
    rounds: 7,
    prepare(dir) {
      writeRxjs(dir);
      link(dir, "typescript");
    },
    contenders: {
      respecify: respecify("build", "--format", "esm,cjs", "--write-exports"),
      zshy: peer("zshy"),
      "tsc, one format": [installed("typescript/bin/tsc")],
    },
    unchecked: ["tsc, one format"],
    faultOf: (dir) => runFault(dir, USE),
  },
  "build-ts7": {
    title: "build, the same package with TypeScript 7, on Node 24",
    node: MODERN_NODE,
    prepare(dir) {
      writeRxjs(dir);
      fs.symlinkSync(installed("typescript7"), path.join(dir, "node_modules/typescript"), "junction");
      // The one line that the DOM types of TypeScript 7 refuse.
      const socket = path.join(dir, "src/internal/observable/dom/WebSocketSubject.ts");
      fs.writeFileSync(socket, fs.readFileSync(socket, "utf8").replace("serializer!(x!)", "$& as string"));
      write(dir, { "tsdown.config.mjs": `export default ${JSON.stringify(TSDOWN)};` });
    },
    contenders: {
      respecify: respecify("build", "--format", "esm,cjs", "--write-exports"),
      "tsdown, types not checked": peer("tsdown"),
      "tsc, one format": peer("typescript7"),
    },
    unchecked: ["tsc, one format"],
    faultOf: (dir) => runFault(dir, USE),
  },
};
