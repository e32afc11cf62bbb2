import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { toEsm } from "babel-plugin-respecify/api";
import { stdoutOf } from "../support/run.mjs";
import { copyInstalled, createTree, readFile, readTree, ROOT, writeFiles } from "../support/tree.mjs";
import { holdsCommonJs } from "./differential.mjs";

const LOAD = `import fs from "node:fs";
const load = async (name) => (await import(\`./pkg/\${name}.\${fs.existsSync(\`pkg/\${name}.js\`) ? "js" : "cjs"}\`)).default;\n`;

const PROBES = {
  semver: `const semver = await load("index");
const versions = ["1.2.3", "1.2.3-beta.1", "v2.0.0", "0.0.1", "x"];
for (const range of ["^1.2.0", "~0.0.1 || >=2", "1.x", "1.2.3 - 2", "bad"])
  console.log(versions.map((v) => semver.satisfies(v, range)), semver.validRange(range), semver.maxSatisfying(versions, range));
console.log(Object.keys(semver), semver.inc("1.2.3", "preminor", "rc"), semver.subset("^1.2", "1.x"), semver.gtr("3.0.0", "^1"), new semver.Range("^1") instanceof await load("classes/range"));`,
  express: `const express = await load("index");
const app = express().use(express.json()).use(express.static("pkg"));
app.use("/api", express.Router().post("/:id", (req, res) => res.status(201).cookie("a", "b").json([req.params, req.query, req.body])));
const server = app.listen(0, "127.0.0.1", async () => {
  const post = { method: "POST", body: '{"n":1}', headers: { "content-type": "application/json" } };
  for (const [url, init] of [["/api/7?q[a]=1", post], ["/LICENSE"], ["/missing"]]) {
    const response = await fetch(\`http://127.0.0.1:\${server.address().port}\${url}\`, init);
    console.log(response.status, response.headers.get("set-cookie"), await response.text());
  }
  console.log(Object.keys(express));
  server.close();
});`,
  lodash: `// These depend on chance or time, are methods of a wrapper, or write to a string, which throws in strict mode.
const UNSTEADY = /^(?:fill|unset|now|random|sample|sampleSize|shuffle|defer|delay|toIterator|toJSON|value|valueOf|wrapper\\w+|commit|next|plant)$/;
const inputs = () => [[[3, 1, [2, 1]], 2], [{ a: { b: 1 }, c: Buffer.from("x") }, "a.b", 5], ["Foo bar-baz", 3], [[{ n: 2 }, { n: 1 }], "n"], [4, 2]];
for (const name of new Set(fs.readdirSync("pkg").map((file) => /^([a-z]\\w+)\\.c?js$/.exec(file)?.[1]).filter(Boolean).sort())) {
  const method = await load(name);
  if (typeof method !== "function" || UNSTEADY.test(name)) console.log(name, Object.keys(method));
  else for (const values of inputs()) {
    try { console.log(name, JSON.stringify(method(...values))); } catch (error) { console.log(name, error.name); }
  }
}`,
};
const BUNDLES = ["fp", "fp.js", "index.js", "core.js", "core.min.js", "lodash.js", "lodash.min.js"];
const total = { files: 0, clean: 0 };

for (const [name, probe] of Object.entries(PROBES)) {
  test(`${name} gives the same results after conversion`, async () => {
    const dir = createTree();
    copyInstalled(name, dir, "pkg");
    fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(dir, "node_modules"), "junction");
    for (const bundle of name === "lodash" ? BUNDLES : [])
      fs.rmSync(path.join(dir, "pkg", bundle), { recursive: true });
    writeFiles(dir, { "probe.mjs": LOAD + probe });
    const run = () =>
      stdoutOf(dir, "probe.mjs") +
      (name === "semver" ? stdoutOf(dir, "pkg/bin/semver.js", "-r", "^1", "1.5.0", "2.0.0") : "");
    const before = run();
    const { counts } = await toEsm({ cwd: path.join(dir, "pkg"), input: "." });
    assert.deepEqual(run().split("\n"), before.split("\n"));

    const code = Object.entries(readTree(path.join(dir, "pkg"))).filter(([file]) =>
      /^(?!node_modules).*\.c?js$/.test(file),
    );
    total.files += code.length;
    total.clean += code.filter(([file, text]) => !holdsCommonJs(file, text)).length;
    const row = `| \`${name}\` .*| ${counts.clean} *| ${counts.withRequire} *| ${counts.kept} *|`.replaceAll(
      "|",
      "\\|",
    );
    assert.match(readFile(ROOT, "docs/to-esm-reference.md"), new RegExp(row));
  });
}

test("at least 90% of their files hold no CommonJS", () => {
  assert.ok(total.clean / total.files >= 0.9, JSON.stringify(total));
});
