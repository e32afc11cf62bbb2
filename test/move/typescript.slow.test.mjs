import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { move } from "babel-plugin-respecify/api";
import fc from "fast-check";
import ts from "typescript";
import { tsc } from "../support/run.mjs";
import { copyInstalled, createTree, readFile, writeFiles } from "../support/tree.mjs";

test("after any set of moves, TypeScript resolves each specifier to the same file", async () => {
  const name = fc
    .tuple(fc.constantFrom("", "src/", "src/a/", "src/b/", "src/a/b/", "c d/"), fc.constantFrom("a", "b", "index"))
    .map(([folder, stem]) => `${folder}${stem}.ts`);
  const names = fc.uniqueArray(name, { minLength: 7, maxLength: 7 });
  const resolveIn = (cwd, specifier, file) => {
    const options = {
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      paths: { "@/*": [`${cwd}/src/*`] },
      pathsBasePath: cwd,
    };
    const found = ts.resolveModuleName(specifier, path.join(cwd, file), options, ts.sys).resolvedModule;
    return found && path.relative(cwd, found.resolvedFileName).replaceAll(path.sep, "/");
  };
  const spellings = (from, to) => {
    const starts = [
      `./${path.posix.relative(path.posix.dirname(from), to)}`.replace("./../", "../"),
      to.replace(/^src/, "@"),
    ];
    return starts.flatMap((start) =>
      [".ts", ".js", ""].map((end) => start.replace(/\.ts$/, end)).concat(start.replace(/\/index\.ts$/, "")),
    );
  };
  let checked = 0;
  const property = fc.asyncProperty(
    names,
    names,
    fc.integer({ min: 1, max: 7 }),
    fc.boolean(),
    async (sources, wanted, count, byHand) => {
      const staying = sources.slice(count);
      const free = [...new Set([...wanted, ...sources])].filter((target) => !staying.includes(target));
      const targets = [...free.slice(0, count), ...staying];
      const cwd = createTree({
        "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
        "src/keep.txt": "",
      });
      writeFiles(cwd, sources);
      const imports = sources.map((from) =>
        sources.flatMap((to, index) =>
          spellings(from, to)
            .filter((text) => resolveIn(cwd, text, from) === to)
            .map((text) => ({ text, index })),
        ),
      );
      if (byHand) for (const file of sources) fs.rmSync(path.join(cwd, file));
      const codeOf = (index) => imports[index].map(({ text }) => `import "${text}";`).join("\n");
      writeFiles(cwd, Object.fromEntries((byHand ? targets : sources).map((file, index) => [file, codeOf(index)])));

      const renames = sources.slice(0, count).map((from, index) => [from, targets[index]]);
      assert.deepEqual((await move(renames, { cwd, alreadyMoved: byHand })).diagnostics, []);
      targets.forEach((file, position) => {
        const now = [...readFile(cwd, file).matchAll(/"(.*)"/g)].map((match) => match[1]);
        imports[position].forEach(({ text, index }, line) => {
          assert.equal(resolveIn(cwd, now[line], file), targets[index], `${text} became ${now[line]} in ${file}`);
          // What is still right stays, unless its file's own move has made a detour of it.
          const mayShrink = file !== sources[position] && text.startsWith("../") && now[line].length < text.length;
          if (resolveIn(cwd, text, file) === targets[index] && !mayShrink) assert.equal(now[line], text);
          if (text.startsWith("@") && targets[index].startsWith("src/")) assert.match(now[line], /^@/);
          checked++;
        });
      });
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 60 });
  assert.ok(checked > 5000);
});

test("rxjs with its operators moved type-checks as before", async () => {
  const compilerOptions = {
    noEmit: true,
    strict: true,
    target: "es2020",
    module: "esnext",
    moduleResolution: "bundler",
    types: [],
    skipLibCheck: true,
  };
  const cwd = createTree({ "package.json": {}, "tsconfig.json": { compilerOptions, include: ["src/**/*.ts"] } });
  copyInstalled("rxjs/src", cwd, "src");
  const errors = () => (tsc(cwd).output.match(/[\w.]+\(\d+,\d+\): error TS\d+/g) ?? []).sort();
  const errorsBefore = errors();
  const { changes } = await move([["src/internal/operators", "src/pipeable/ops"]], { cwd });
  assert.ok(changes.filter(({ after }) => after).length > 100);
  assert.deepEqual(errors(), errorsBefore);
});
