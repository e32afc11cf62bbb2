import path from "node:path";
import { copy, installed, link, PACKAGE_ROOT, runFault, write } from "../tools.mjs";

const PLUGINS = {
  respecify: [path.join(PACKAGE_ROOT, "dist/cjs/index.cjs")],
  "Babel alone": [],
  "module-resolver": [[installed("babel-plugin-module-resolver"), { root: ["./src"], extensions: [".ts"] }]],
  "add-import-extension": [installed("babel-plugin-add-import-extension")],
};
const names = Object.keys(PLUGINS);

export default {
  plugin: {
    title: "Babel with the TypeScript preset, src of rxjs",
    rounds: 61,
    prepare(dir) {
      copy("rxjs/src", path.join(dir, "src"), /\.ts$/);
      link(dir, "tslib");
      const presets = [installed("@babel/preset-typescript")];
      write(dir, { "package.json": { type: "module" }, "tsconfig.json": {} });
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
    // The index of rxjs re-exports types without `export type`, which no compiler of single files can erase.
    faultOf: (dir) => runFault(dir, 'import { of } from "./dist/internal/observable/of.js"; of(1).subscribe(assert);'),
  },
};
