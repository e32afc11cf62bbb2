import path from "node:path";
import { writeAliasedSources } from "../everyday-tree.mjs";
import { installed, PACKAGE_ROOT, runFault, write } from "../tools.mjs";

const PLUGINS = {
  "Babel alone": [],
  respecify: [path.join(PACKAGE_ROOT, "dist/lib/index.cjs")],
  "module-resolver": [[installed("babel-plugin-module-resolver"), { alias: { "@": "./src" }, extensions: [".ts"] }]],
};
const names = Object.keys(PLUGINS);

export default {
  plugin: {
    title: "Babel with preset-env, preset-typescript and aliases, src of rxjs",
    rounds: 31,
    prepare(dir) {
      writeAliasedSources(dir, "rxjs");
      const presets = [installed("@babel/preset-env"), installed("@babel/preset-typescript")];
      write(dir, { "package.json": {}, "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } } });
      write(
        dir,
        Object.fromEntries(names.map((name, index) => [`babel${index}.json`, { presets, plugins: PLUGINS[name] }])),
      );
    },
    contenders: Object.fromEntries(
      names.map((name, index) => [
        name,
        [
          installed("@babel/cli/bin/babel.js"),
          "src",
          "-d",
          "dist",
          "-x",
          ".ts",
          "--config-file",
          `./babel${index}.json`,
        ],
      ]),
    ),
    unchecked: ["Babel alone"],
    faultOf: (dir) => runFault(dir, 'import rxjs from "./dist/rxjs/index.js"; rxjs.of(1).subscribe(assert);'),
  },
};
