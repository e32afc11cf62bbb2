import { execFileSync } from "node:child_process";
import path from "node:path";
import {
  copy,
  faultOf,
  importFault,
  installed,
  peer,
  program,
  respecify,
  runFault,
  write,
  writeLargeTree,
  writeProject,
} from "../tools.mjs";
import { writeEverydayTree } from "../everyday-tree.mjs";

const PEERS = {
  "tsc-esm-fix": peer("tsc-esm-fix", "--target", "dist"),
  "tsc-alias": peer("tsc-alias", "--resolve-full-paths"),
};

export const largeTreeFault = (dir) =>
  importFault(dir) ??
  runFault(
    dir,
    'import { addDays } from "./dist/date-fns/index.js"; import { of } from "./dist/rxjs/index.js"; of(addDays(0, 1)).subscribe(assert);',
  );

export const everydayTreeFault = (dir) =>
  importFault(dir) ?? runFault(dir, 'import { of } from "./dist/copy0/index.js"; of(1).subscribe(assert);');

/** Tells the floor which files to write. */
function listChanges(dir) {
  const { changes } = JSON.parse(
    execFileSync(process.execPath, respecify("fix", "--dry", "--json"), { cwd: dir, maxBuffer: 1 << 28 }),
  );
  write(dir, { "changed.json": changes.map(({ file }) => path.relative(dir, file).replaceAll("\\", "/")) });
}

const everyday = (title, maps) => ({
  title,
  rounds: 21,
  prepare(dir) {
    writeEverydayTree(dir, { maps });
    listChanges(dir);
  },
  contenders: {
    respecify: respecify("fix"),
    // tsc-alias leaves the maps as they are.
    ...(maps && { "respecify --no-source-map": respecify("fix", "--no-source-map") }),
    "tsc-alias": PEERS["tsc-alias"],
    floor: [program("floor.cjs")],
  },
  unchecked: ["floor"],
  faultOf: everydayTreeFault,
});

export default {
  everyday: everyday("fix, tsc output with aliases and declarations", false),
  "everyday-maps": everyday("fix, the same with source maps and declaration maps", true),
  published: {
    title: "fix, 1,896 published files",
    rounds: 21,
    prepare(dir) {
      writeLargeTree(dir);
      listChanges(dir);
    },
    contenders: {
      respecify: respecify("fix"),
      "respecify --no-interop": respecify("fix", "--no-interop"),
      ...PEERS,
      floor: [program("floor.cjs")],
    },
    unchecked: ["floor"],
    faultOf: largeTreeFault,
  },
  declarations: {
    title: "fix, 250 declarations of rxjs",
    prepare(dir) {
      writeProject(dir);
      copy("rxjs/dist/types", path.join(dir, "dist"), /\.d\.ts$/);
      write(dir, { "use.ts": 'import { of } from "./dist/index.js"; of(1);' });
    },
    contenders: { respecify: respecify("fix"), ...PEERS },
    faultOf: (dir) =>
      faultOf(
        dir,
        installed("typescript/bin/tsc"),
        "use.ts",
        "--noEmit",
        "--module",
        "nodenext",
        "--skipDefaultLibCheck",
      ),
  },
  rename: {
    title: "fix --ext .cjs, 3,729 files of core-js",
    rounds: 5,
    prepare(dir) {
      writeProject(dir);
      copy("core-js", path.join(dir, "dist"), /\.js$/);
    },
    // tsc-alias renames no files.
    contenders: {
      respecify: respecify("fix", "--ext", ".cjs"),
      "tsc-esm-fix": [...PEERS["tsc-esm-fix"], "--ext", ".cjs"],
    },
    faultOf: (dir) => runFault(dir, 'import "./dist/index.cjs"; assert(Set.prototype.union);'),
  },
  small: {
    title: "fix, three files",
    rounds: 21,
    prepare(dir) {
      writeProject(dir);
      write(dir, {
        "dist/main.js": 'import "./a"; import "./b";',
        "dist/a.js": 'import "./b";',
        "dist/b/index.js": "",
      });
    },
    contenders: { respecify: respecify("fix"), "node -e 0": ["-e", "0"] },
    unchecked: ["node -e 0"],
    faultOf: (dir) => faultOf(dir, "dist/main.js"),
  },
};
