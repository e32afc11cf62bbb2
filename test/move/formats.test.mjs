import { test } from "node:test";
import { expectMarked } from "./support.mjs";

test("JSDoc and triple-slash references, but not their likeness elsewhere", () =>
  expectMarked(
    {
      "t.d.ts": "",
      "main.js": `/// <reference path="«t|x/t».d.ts" />
        /// <reference types="./«t|x/t»" />
        /** @type {import("./«t|x/t»").A} */
        /**
         * @import { A,
         *   B } from './«t|x/t».js'
         */
        const s = "/** @type {import('./t')} */", u = \`
        /// <reference path="./t.d.ts" />\`;
        // import("./t")
        /* require("./t") */`,
    },
    { "t.d.ts": "x/t.d.ts" },
    { warnings: [8, 9, 10, 11].map((line) => `stale-path main.js:${line}`) },
  ));

test("style sheets", () =>
  expectMarked(
    {
      "i.png": "",
      "b.css": "",
      "a.css": `@import "«b|x/b».css" screen; @IMPORT url(./«b|x/b».css);
        a { background: url( «i|x/my\\ i».png?v=1#f ), URL('«i|x/my i».png'), image-set("«i|x/my i».png" 1x); content: "i.png url(i.png)" }
        b { composes: c from "./«b|x/b».css"; mask: url(#i), url(/«i|x/my\\ i».png), url(//h/i.png), url("data:a;i.png") }
        /* url(i.png) */`,
    },
    { "i.png": "x/my i.png", "b.css": "x/b.css" },
    { warnings: [2, 2, 3, 4].map((line) => `stale-path a.css:${line}`) },
  ));

test("Sass partials and index files, and Less", () =>
  expectMarked(
    {
      "_vars.scss": "",
      "vars.js": "",
      "theme/_index.scss": "",
      "m.less": "",
      "a.scss": `// it's url(m.less)
        @use "sass:math"; @use "«vars|x/vars»" with ($a: "vars"); @forward "./«theme|x/theme»";
        @import "«_vars|x/_vars»", "«vars|x/vars».scss";`,
      "a.less": '@import (reference) "«m|x/m»";',
    },
    { "_vars.scss": "x/_vars.scss", theme: "x/theme", "m.less": "x/m.less" },
    { warnings: ["stale-path a.scss:1:13"] },
  ));

test("Vue, Svelte and Astro", () =>
  expectMarked(
    {
      "a.ts": "",
      "i.png": "",
      "A.vue": `<template><img src="./«i|x/i».png" :alt="a > b"> import('./a') {{ a<b }}</template>
        <!-- <script>import './a'</script> -->
        <script src="./«a|x/a».ts"></script>
        <script setup lang="ts" generic="T extends Map<a, b>">import type { T } from './«a|x/a»';</script>
        <style lang="scss">a { b: url(./«i|x/i».png) }</style>`,
      "B.svelte": `<script module>import './«a|x/a»';</script><script type="application/ld+json">{"a":</script>
        <button on:click={() => a > b} />{#await import('./«a|x/a»')}it's{/await}<style>a { b: url(«i|x/i».png) }</style>`,
      "C.astro": `---\nimport a from './«a|x/a»';\nconst s: string = "<script>";\n---\n<script>import './«a|x/a»';</script>`,
    },
    { "a.ts": "x/a.ts", "i.png": "x/i.png" },
    { warnings: ["stale-path A.vue:1", "stale-path A.vue:2"] },
  ));

test("package.json", () =>
  expectMarked(
    {
      "package.json": {
        name: "lib",
        description: "lib/a.js",
        main: "«lib|src»/a",
        bin: { tool: "./«lib|src»/a.js" },
        browser: { "./«lib|src»/a.js": "./«lib|src»/b.js", lib: false },
        exports: { ".": [{ import: "./«lib|src»/a.js" }], "./*": "./«lib|src»/*.js", "./out": "./out.js" },
        files: ["/«lib|src»", "!«lib|src»/**/*.map", "dist"],
        dependencies: { local: "file:«lib|src»", lib: "1" },
        scripts: { start: "node «lib|src»/a.js" },
      },
      "lib/a.js": "",
      "lib/b.js": "",
      "out.js": "",
    },
    { lib: "src", "out.js": "out.js" },
    { warnings: ["stale-path package.json:3"] },
  ));

test("tsconfig.json, moved and not", async () => {
  await expectMarked(
    {
      "tsconfig.json": `{ // kept
        "extends": ["./«base|conf/base»"], "references": [{ "path": "«src|lib»" }],
        "compilerOptions": { "rootDir": "./«src|lib»/", "outDir": "dist", "types": ["src"] },
        "include": ["«src|lib»/**/*", "\${configDir}/«src|lib»"], }`,
      "base.json": { include: ["«**|../**»/*.ts"], compilerOptions: { paths: { "~/*": ["«./src|../lib»/*"] } } },
      "src/tsconfig.json": { extends: "../«base|conf/base».json", files: ["a.ts"], compilerOptions: { outDir: "out" } },
      "src/a.ts": "",
    },
    { src: "lib", "base.json": "conf/base.json" },
  );
});

test("a folder that is dissolved is not mistaken for its parent", () =>
  expectMarked(
    { "tsconfig.json": { exclude: ["old"] }, "old/a.ts": "" },
    { "old/a.ts": "a.ts" },
    { warnings: ["not-followed tsconfig.json"] },
  ));
