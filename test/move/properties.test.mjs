import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { move } from "babel-plugin-respecify/api";
import fc from "fast-check";
import ts from "typescript";
import { createReferenceFinder } from "../../dist/esm/formats/find-references.mjs";
import { findManifestReferences } from "../../dist/esm/formats/manifests.mjs";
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

const find = createReferenceFinder();
const FRAGMENTS = {
  "a.scss": [
    "url(",
    "url( ",
    ")",
    "(",
    '"',
    "'",
    "./a",
    "\\",
    "/*",
    "*/",
    "//",
    "\n",
    "@import ",
    "@use ",
    "#{",
    "}",
    ";",
    "image-set(",
    " ",
  ],
  "a.svelte": [
    "<script",
    "</script>",
    "<style>",
    "</style>",
    "<img ",
    "src=",
    '"',
    "'",
    "./a",
    ">",
    "<",
    "{",
    "}",
    "<!--",
    "-->",
    "import(",
    " ",
  ],
  "a.astro": ["---", "\n", "<a ", "<script>", "</script>", "import './a';", "=", '"', "{", " "],
  "a.js": [
    "/**",
    "*/",
    "///",
    "<reference ",
    "path=",
    "@import ",
    "from ",
    "import(",
    "'./a'",
    "*",
    " ",
    "\n",
    "__dirname",
    ",",
    ")",
  ],
  "package.json": ["{", "}", "[", "]", '{"main":', '{"exports":', '"./a"', '"./a"}', '"', ",", "\\", "/*"],
};

function referencesIn(text, file) {
  const surroundings = {
    packageRoot: () => path.resolve("."),
    mayMatter: () => true,
    isNearMoves: () => true,
    present: file,
  };
  try {
    return file.endsWith(".json") ? findManifestReferences(text, file) : find(text, file, surroundings);
  } catch (error) {
    if (["syntax-error", "invalid-json", "too-deep"].includes(error.code)) return [];
    throw error;
  }
}

for (const [file, fragments] of Object.entries(FRAGMENTS)) {
  test(`on any text, the ranges found in ${file} hold their values and nothing else`, () => {
    let found = 0;
    const property = fc.property(fc.array(fc.constantFrom(...fragments), { maxLength: 14, size: "max" }), (parts) => {
      const text =
        file === "a.js" ? `/** ${parts.join("")} */` : file === "a.astro" ? `---\n${parts.join("")}` : parts.join("");
      for (const { value, start, end, frozen } of referencesIn(text, file)) {
        found++;
        const held = text.slice(start, end);
        assert.ok(start >= 0 && start <= end && end <= text.length);
        if (!frozen && !held.includes("\\")) assert.equal(held, value);
      }
    });
    fc.assert(property, { seed: 8, numRuns: 4000 });
    assert.ok(found > 0);
  });
}

// A scanner that took quadratic time would need hours for these.
test("a long run of any opening is scanned to its end", () => {
  for (const [file, fragments] of Object.entries(FRAGMENTS)) {
    for (const fragment of fragments) {
      const run = fragment.repeat(400_000 / fragment.length);
      const text = file === "a.js" ? `/** ${run.replaceAll("*/", "")} */` : run;
      assert.ok(referencesIn(text, file).every(({ end }) => end <= text.length));
    }
  }
});
