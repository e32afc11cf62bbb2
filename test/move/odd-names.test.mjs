import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import vm from "node:vm";
import { move } from "babel-plugin-respecify/api";
import fc from "fast-check";
import { parseFragment } from "parse5";
import YAML from "yaml";
import { createTree } from "../support/tree.mjs";
import { expectMarked } from "./support.mjs";

const asUrl = (url, cwd) => fileURLToPath(new URL(url, pathToFileURL(`${cwd}/`)));
const attribute = (html) => {
  const { attrs } = parseFragment(html).childNodes[0];
  assert.equal(attrs.length, 1);
  return attrs[0].value;
};
const cssUrl = (css) => {
  const [, ...forms] = /url\((?:"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.)*)'|((?:[^\s"'()\\]|\\.)*))\)[^)]*$/.exec(css);
  return forms.find(Boolean).replace(/\\(.)/g, "$1");
};
const run = (code, cwd) => vm.runInNewContext(code, { require: String, join: path.join, __dirname: cwd, module: {} });
/** The one argument that the real shell hands to `cat`. */
function argumentOf(text, cwd) {
  const script = `cat() { test $# = 1 && printf %s "$1"; }; ${JSON.parse(text).scripts.a}`;
  const word = execFileSync("sh", ["-c", script], { cwd, encoding: "utf8" });
  assert.doesNotMatch(word, /^-/);
  return word;
}

/** For each file: its text, and how its real reader gets the path of `art/a.js` from it. */
const FORMATS = {
  "single.cjs": ["require('./art/a.js')", run],
  "template.cjs": ["require(`./art/a.js`)", run],
  "joined.cjs": ['join(__dirname, "art", "a.js")', run],
  "added.cjs": ["`${__dirname}/art/a.js`", run],
  "module.mjs": ['import "./art/a.js"', (text, cwd) => asUrl(run(text.slice("import".length)), cwd)],
  "quoted.css": ['a { b: url("art/a.js") }', (text, cwd) => asUrl(cssUrl(text), cwd)],
  "bare.css": ["a { b: url(art/a.js) }", (text, cwd) => asUrl(cssUrl(text), cwd)],
  "src.html": ["<img src='art/a.js'>", (text, cwd) => asUrl(attribute(text), cwd)],
  "bare.html": ["<img src=art/a.js>", (text, cwd) => asUrl(attribute(text), cwd)],
  "style.html": [`<p style="b:url('art/a.js')">`, (text, cwd) => asUrl(cssUrl(attribute(text)), cwd)],
  "script.html": [
    '<script>import "./art/a.js"</script>',
    (text, cwd) => asUrl(run(parseFragment(text).childNodes[0].childNodes[0].value.slice("import".length)), cwd),
  ],
  "block.vue": [
    "<script>require('./art/a.js')</script>",
    (text) => run(parseFragment(text).childNodes[0].childNodes[0].value),
  ],
  "page.mdx": ['import "./art/a.js"', (text, cwd) => asUrl(run(text.slice("import".length)), cwd)],
  "types.js": ['/** import("./art/a.js") */', (text) => run(/^\/\*\* import(.*?) \*\/$/.exec(text)[1])],
  "image.svelte": ['<img src="./art/a.js">', (text, cwd) => asUrl(attribute(text.replace(/[{}]/g, "?")), cwd)],
  "link.md": ["[a](art/a.js)", (text, cwd) => asUrl(/^\[a\]\(([^\s<>\\`]*)\)$/.exec(text)[1], cwd)],
  "plain.config.yml": ["a: [./art/a.js]", (text) => YAML.parse(text).a[0]],
  "quoted.config.yml": ["a: './art/a.js'", (text) => YAML.parse(text).a],
  "a.config.json": ['{"a":"./art/a.js"}', (text) => JSON.parse(text).a],
  "tsconfig.json": ['{"files":["art/a.js"]}', (text) => JSON.parse(text).files[0]],
};
const MANIFESTS = [
  ['{"name":"p","exports":"./art/a.js"}', (_, cwd) => createRequire(`${cwd}/`).resolve("p")],
  ...["art/a.js", "art/*.js", '"art/a.js"', "'art/a.js'"].map((word) => [
    JSON.stringify({ scripts: { a: `cat ${word}` } }),
    argumentOf,
  ]),
];
const PIECES = [..." \"'`$%#?&;<>()[]{}!*,:=@~|^-\t\n\\é", "${", "%20", "&amp;", "--", "</script", "a"];

test(
  "whatever a new name holds, each format gives that very path, or is left with a warning",
  { skip: process.platform === "win32" },
  async () => {
    const mended = new Set();
    let round = 0;
    async function check(name) {
      const formats = { ...FORMATS, "package.json": MANIFESTS[round++ % MANIFESTS.length] };
      const texts = Object.entries(formats).map(([file, [text]]) => [file, text]);
      const cwd = createTree({ ...Object.fromEntries(texts), [`${name}/a.js`]: "" });
      const { diagnostics } = await move([["art", name.replace(/\{[\w.]+\}/g, "{$&}")]], { cwd, alreadyMoved: true });
      for (const [file, [before, read]] of Object.entries(formats)) {
        const after = fs.readFileSync(path.join(cwd, file), "utf8");
        if (after === before) {
          assert.ok(
            diagnostics.some((one) => one.file === path.join(cwd, file)),
            `${file} is stale in silence`,
          );
        } else {
          assert.equal(path.resolve(cwd, read(after, cwd)), path.join(cwd, name, "a.js"), `${file}: ${after}`);
          mended.add(file + before);
        }
      }
    }
    const names = fc
      .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 3 })
      .map((parts) => `${parts.join("")}z`);
    await fc.assert(fc.asyncProperty(names, check), { seed: 22, numRuns: 36 });
    assert.equal(mended.size, Object.keys(FORMATS).length + MANIFESTS.length);
  },
);

test("a name in a script stays one argument, and its glob stays outside the quotes", async () => {
  const files = (script) => ({ "package.json": JSON.stringify({ scripts: { a: script } }), "notes/a.txt": "" });
  await expectMarked(files('cat «notes|"field notes"»/*.txt'), { notes: "field notes" });
  await expectMarked(files("cat «notes|./-n»/a.txt"), { notes: "-n" });
  const spaced = { "package.json": JSON.stringify({ scripts: { a: 'cat «"a b"|c»/*.txt' } }), "a b/a.txt": "" };
  await expectMarked(spaced, { "a b": "c" });
});
