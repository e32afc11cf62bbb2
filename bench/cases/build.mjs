import path from "node:path";
import { copy, installed, link, peer, respecify, runFault, write } from "../tools.mjs";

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

export default {
  build: {
    title: "build, a dual package from the 250 sources of rxjs, with types checked",
    rounds: 7,
    prepare(dir) {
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
      link(dir, "typescript", "tslib");
    },
    contenders: {
      respecify: respecify("build", "--format", "esm,cjs", "--write-exports"),
      zshy: peer("zshy"),
      "tsc, one format": [installed("typescript/bin/tsc")],
    },
    unchecked: ["tsc, one format"],
    faultOf: (dir) => runFault(dir, USE),
  },
};
