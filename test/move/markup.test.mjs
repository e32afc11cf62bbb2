import { test } from "node:test";
import { expectMarked } from "./support.mjs";

test("HTML, from the page's folder and from the site's root", () =>
  expectMarked(
    {
      "index.html": `<!doctype html><link rel=icon href=/«|my%20img/»i.png?v=1&amp;w=2><SCRIPT type="module" SRC="/src/«|app/»boot.js"></SCRIPT>
        <img srcset="/«|my%20img/»i.png 1x, 'x.png' 2x" style="background: url(./src/«|app/»bg.png)"><a href="/boot">a route</a>
        <template><a href='«about|pages/about»#top'></a></template><style>a { b: url("src/«|app/»bg.png") }</style>
        <script type="module">import "./src/«|app/»boot.js"; import "/src/«|app/»boot";</script><script>{{ not code</script>`,
      "about.html": `<a href="«|../»index.html"></a><a href="./no-such-route"></a><img src="{{ url }}"><a href="/">`,
      "public/i.png": "",
      "src/boot.js": "",
      "src/bg.png": "",
    },
    {
      "about.html": "pages/about.html",
      "public/i.png": "public/my img/i.png",
      "src/boot.js": "src/app/boot.js",
      "src/bg.png": "src/app/bg.png",
    },
  ));

test("a file that enters the public folder keeps its URL, and one that leaves it is reported", () =>
  expectMarked(
    { "index.html": `<img src="/a.png">\n<img src="/b.png">`, "a.png": "", "public/b.png": "", "public/c.png": "" },
    { "a.png": "public/a.png", "public/b.png": "art/b.png" },
    { warnings: ["not-followed index.html:2:10"] },
  ));

test("Markdown's links, images, definitions and HTML, but not its code", () =>
  expectMarked(
    {
      "README.md": `[a](«docs|guide»/a.md#top "docs") ![i](<./«docs/my i|guide/my%20i».png>) [all](/«docs|guide»/) <img src="«docs|guide»/my%20i.png">\r
[short](./«docs|guide»/a) [built](«docs|guide»/a.html) [web](https://example.com/docs/a.md)\r
\r
[ref]:\r
  «docs|guide»/a.md\r
\r
\`\`\`md\r
[a](docs/a.md)\r
\`\`\`\r\n`,
      "docs/a.md": "[up](../«|notes/»b.md) [here](my%20i.png) [gone](../nowhere.md)",
      "docs/my i.png": "",
      "b.md": "[a](«docs|../guide»/a.md) [top](#top)",
      "CHANGELOG.md": "Added docs/a.md; see [it](«docs|guide»/a.md).",
    },
    { docs: "guide", "b.md": "notes/b.md" },
    { warnings: ["stale-path README.md:8:5"] },
  ));

test("MDX imports and exports, but not prose or samples", () =>
  expectMarked(
    {
      "a.mdx": `---\ntitle: A\n---\nimport A, {\n  b,\n} from "./«|ui/»A.jsx";\nexport { c } from './«|ui/»A';\n\nimport duties are high\n\n~~~js\nimport A from "./A.jsx";\n~~~\n`,
      "A.jsx": "",
    },
    { "A.jsx": "ui/A.jsx" },
    { warnings: ["stale-path a.mdx:12:15"] },
  ));

test("relative paths in front matter follow their files", () =>
  expectMarked(
    {
      "posts/a.md":
        "---\r\nlayout: ../«art|img»/a.png\r\nimages:\r\n  - '../«art|img»/a.png'\r\nnext: ./b.md\r\n---\r\n",
      "art/a.png": "",
    },
    { art: "img" },
  ));
