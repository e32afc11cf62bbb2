import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { move } from "babel-plugin-respecify/api";
import { createTree } from "../support/tree.mjs";
import { expectMarked } from "./support.mjs";

/** Each line is `[text, the new path that its one warning gives]`, or text that must get none. */
async function expectMentions(file, lines, renames, files) {
  const text = lines.map((line) => [line].flat()[0]).join("\n");
  const cwd = createTree({ "package.json": { repository: "github:me/kiln" }, ...files, [file]: text });
  const { diagnostics } = await move(Object.entries(renames), { cwd, dry: true });
  assert.deepEqual(
    diagnostics.map(({ code, line, message }) => `${code} ${line} ${/is now "?(.*?)"?\.$/.exec(message)?.[1]}`),
    lines.flatMap((line, index) => (Array.isArray(line) ? `stale-path ${index + 1} ${line[1]}` : [])),
  );
}

const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));

test("each way to write an old path gets one warning, with the new path", () =>
  expectMentions(
    "ci/steps.txt",
    [
      ["run: node src/utils/sum.js --fast", "lib/sum.js"],
      ["See **src/utils/sum**.", "lib/sum"],
      ["../src/utils/sum.js:12:3", "../lib/sum.js"],
      ["src\\utils\\sum.js", "lib/sum.js"],
      ["/^src\\/utils\\/sum\\.js$/", "lib/sum.js"],
      ['"first\\nsrc/utils/sum.js\\n"', "lib/sum.js"],
      ["$ROOT/src/utils/sum.js", "$ROOT/lib/sum.js"],
      ["COPY --from=build /app/src/utils/sum.js .", "/app/lib/sum.js"],
      ["src/utils/{other,sum}.js", "lib/sum.js"],
      ["https://github.com/me/kiln/blob/main/src/utils/sum.js#L3", "https://github.com/me/kiln/blob/main/lib/sum.js"],
      ["https://cdn.example/gh/me/kiln@main/tools/go.sh", "https://cdn.example/gh/me/kiln@main/scripts/go.sh"],
      ["fixture('[id].js')", "[slug].js"],
      ["paths: [tools/**]", "scripts/**"],
      ["cd tools", "scripts"],
      ["working-directory: tools", "scripts"],
      ["  - run: eslint --fix tools", "scripts"],
      ["readdirSync('tools')", "scripts"],
      "We use the eslint tools",
      ["'my app/[id].js'", "my app/[slug].js"],
      "the tools sum up, at /tools or /tools/",
      "load('sum.js', 'go.sh')",
      "src/utils/summary.js src/utils/other.js checksum.js sum.js",
      "pkg/src/utils/sum.js node_modules/p/src/utils/sum.js",
      "https://github.com/me/kiln/blob/v1.0.0/src/utils/sum.js https://github.com/you/oven/blob/main/src/utils/sum.js",
      "# respecify-ignore",
      "src/utils/sum.js",
    ],
    { "src/utils/sum.js": "lib/sum.js", tools: "scripts", "my app/[id].js": "my app/[slug].js" },
    empty("src/utils/sum.js", "src/utils/other.js", "pkg/src/utils/sum.js", "tools/go.sh", "my app/[id].js"),
  ));

test("a moved file's own relative paths, and the patterns of an ignore file", async () => {
  const files = empty("data/a.csv", "ci/stays.sh", "ci/fixtures/x.txt");
  await expectMentions(
    "ci/go.sh",
    [["cat ../data/a.csv", "../../data/a.csv"], "cat data/a.csv ../no/such"],
    { "ci/go.sh": "ci/unix/" },
    files,
  );
  const patterns = [["fixtures/", "**/samples/"], ["/data", "/input/data"], "data"];
  await expectMentions(".prettierignore", patterns, { "ci/fixtures": "ci/samples", data: "input/data" }, files);
});

test("with hundreds of names", () => {
  const names = Array.from({ length: 300 }, (_, index) => `src/n${index}.js`);
  return expectMentions(
    "a.txt",
    [["src/n299.js", "src/n299/index.js"], "src/n300.js src/n7"],
    { "src/*.js": "./{name}/index.js" },
    empty(...names),
  );
});

test("lock files, changelogs and binaries are not searched, and a chain is judged by the old text", () =>
  expectMarked(
    {
      ...Object.fromEntries(
        ["yarn.lock", "package-lock.json", "CHANGELOG.md", "a.js.map"].map((name) => [name, "src/a.js"]),
      ),
      "blob.dat": "ab\0\0 src/a.js",
      "src/a.js": "",
      "src/b.js": "",
      "README.md": "[a](src/«a|b».js)",
    },
    { "src/a.js": "src/b.js", "src/b.js": "src/c.js" },
  ));

test("what does not parse stops only a move that it may name", async () => {
  const files = {
    "a.js": "",
    "fixtures/open.js": "import { from './near';\n`",
    "fixtures/near.js": "",
    "fixtures/cut/package.json": '{ "name": ',
    "fixtures/cut/index.js": "require('p'); require('../../«a|b»');",
    "fixtures/loop/tsconfig.json": { extends: "./tsconfig.json" },
    "fixtures/loop/a.ts": "import 'p';",
  };
  await expectMarked(files, { "a.js": "b.js", fixtures: "samples" });
  const cwd = createTree({ ...files, "package.json": {} });
  await assert.rejects(move([["fixtures/near.js", "far.js"]], { cwd }), { code: "syntax-error", message: /open\.js/ });
  await assert.rejects(move([["fixtures/cut/index.js", "x.js"]], { cwd }), { code: "invalid-json" });
});

test("a file that git starts or stops to ignore", () =>
  expectMarked(
    {
      ".gitignore": "/conf/*.json\nlib\n*.local\n",
      "conf/key.json": "{}",
      "conf/a.local": "",
      "a.js": "",
      "lib/kept.js": "",
    },
    { conf: "settings", "a.js": "lib/a.js", "lib/kept.js": "kept.js" },
    {
      prepare(cwd) {
        execFileSync("git", ["init"], { cwd, stdio: "pipe" });
        execFileSync("git", ["add", "--force", "lib/kept.js"], { cwd });
      },
      warnings: ["stale-path .gitignore:1:1", "ignore-changed settings/key.json", "ignore-changed lib/a.js"],
    },
  ));
