import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { FINDING_CODES, FIXED_CODES } from "../../dist/esm/core/codes.mjs";
import { PAGES } from "../support/docs.mjs";
import { readFile, readTree, ROOT } from "../support/tree.mjs";

test("docs/diagnostics.md has one row with an anchor and a remedy for each code, and for no other", () => {
  const source = Object.values(readTree(path.join(ROOT, "src"))).join("\n");
  const row = /^\| <a id="([a-z-]+)"><\/a>`\1` +\| \S.* \| \S.* \|$/gm;
  const listed = [...readFile(ROOT, "docs/diagnostics.md").matchAll(row)].map(([, code]) => code);
  assert.deepEqual([...FINDING_CODES, ...FIXED_CODES].sort(), listed.toSorted());
  const used = new Set([...source.matchAll(/\bcode: "([a-z-]+)"/g)].map(([, code]) => code));
  assert.ok(used.size > 50);
  assert.deepEqual(
    {
      missing: [...used].filter((code) => !listed.includes(code)),
      unused: listed.filter((code) => !source.includes(`"${code}"`)),
      repeated: listed.filter((code, index) => listed.indexOf(code) !== index),
    },
    { missing: [], unused: [], repeated: [] },
  );
});

test("every link within the manual leads to a file and a heading", () => {
  const proseOf = (page) => readFile(ROOT, page).replace(/^```.*?^```$/gms, "");
  const anchorsOf = (page) =>
    [...proseOf(page).matchAll(/^#+ (.*)|<a id="(.*?)">/gm)].map(([, title, id]) =>
      (title ?? id)
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...PAGES, "CONTRIBUTING.md"].flatMap((page) => {
    const links = [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g),
    ];
    return links.flatMap(([link, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      const works = fs.existsSync(path.join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
      return works ? [] : `${page}: ${link}`;
    });
  });
  assert.deepEqual(broken, []);
});
