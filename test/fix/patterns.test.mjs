import assert from "node:assert/strict";
import { test } from "node:test";
import { stdoutOf } from "../support/run.mjs";
import { ESM, fixed } from "./support.mjs";

test("an alias is replaced in a bundler's folders and globs, and in a URL", () => {
  const { tree, output, dir } = fixed({
    ...ESM,
    "tsconfig.json": { compilerOptions: { rootDir: "src", outDir: "dist", paths: { "@/*": ["./src/*"] } } },
    "src/ui/main.ts": "",
    "src/icons/a.svg": "",
    "dist/icons/a.svg": "star",
    "dist/ui/main.js": `import fs from "node:fs";
console.log(fs.readFileSync(new URL("@/icons/a.svg", import.meta.url), "utf8"));`,
    "dist/ui/context.cjs": 'require.context("@/icons", true);\nrequire.context("@/gone");',
    "dist/ui/glob.js": 'import.meta.glob(["@/icons/*.svg", "!@/icons/a.svg"]);',
  });
  assert.equal(stdoutOf(dir, "dist/ui/main.js"), "star\n");
  assert.equal(tree["dist/ui/context.cjs"], 'require.context("../icons", true);\nrequire.context("@/gone");');
  assert.equal(tree["dist/ui/glob.js"], 'import.meta.glob(["../icons/*.svg", "!../icons/a.svg"]);');
  assert.match(output, /"@\/gone" names no file/);
});

test("a folder whose name starts with # wins over a fragment", () => {
  const log = (text) => `console.log("${text}");`;
  const { dir, output } = fixed(
    {
      ...ESM,
      "dist/#old/tag.js": log("tag"),
      "dist/#old/index.js": log("old"),
      "dist/a.js": log("a"),
      "dist/index.js":
        'import "./#old/tag"; import "./#old"; import "./a#x/y"; export const f = () => import("./#old/gone");',
    },
    "dist",
    "--ext",
    ".mjs",
  );
  assert.equal(stdoutOf(dir, "dist/index.mjs"), "tag\nold\na\n");
  assert.match(output, /"\.\/#old\/gone" names no file/);
});
