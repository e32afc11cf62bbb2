import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** The folders of `src`. Each may import only from those before it, so the Babel plugin loads nothing that writes. */
const LAYERS = [
  ..."core tools ast scan edit fs project node resolve formats link rewrite babel".split(" "),
  ..."files relocate output convert build commands hosts cli".split(" "),
];
const COMMANDS = ["build", "check", "fix", "move", "to-esm", "undo"];
const HOSTS = ["eslint", "typescript", "vite"];

const above = (layer) => LAYERS.slice(LAYERS.indexOf(layer) + 1);

function bar(files, barred, message, depth = 1) {
  const regex = `^(\\.\\./){${depth},}(${[...barred, "api", "index"].join("|")})(/|$)`;
  return { files, rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] } };
}

const layerRules = [
  ...LAYERS.map((layer) => bar([`src/${layer}/**`], above(layer), `Imports go down: ${LAYERS.join(" < ")}.`)),
  // The plugin has a `cli` folder of its own.
  bar(["src/babel/*/**"], above("babel"), "Imports go down.", 2),
  ...COMMANDS.map((name) => {
    const others = COMMANDS.filter((other) => other !== name).join("|");
    const rule = bar([`src/commands/${name}.ts`, `src/commands/${name}/**`], above("commands"), "Imports go down.");
    const sibling = { regex: `^\\.\\.?/(${others})(/|$)`, message: "No command imports another. Share a lower layer." };
    rule.rules["no-restricted-imports"][1].patterns.push(sibling);
    return rule;
  }),
  ...HOSTS.map((name) =>
    bar([`src/hosts/${name}/**`], [...above("convert"), ...HOSTS], "A host imports no command and no other host."),
  ),
];

const nodeGlobals =
  "AbortController AbortSignal Buffer URL clearInterval clearTimeout console fetch performance process setInterval setTimeout structuredClone";

export default defineConfig(
  { ignores: ["**/dist", "bootstrap/out"] },
  js.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(nodeGlobals.split(" ").map((name) => [name, "readonly"])) } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommended],
    // The public option types are interfaces, which users may extend, over types that a table gives.
    rules: { "@typescript-eslint/no-empty-object-type": ["error", { allowInterfaces: "with-single-extends" }] },
  },
  {
    files: ["src/**"],
    ignores: ["src/cli/**"],
    rules: {
      "no-console": "error",
      "no-restricted-properties": [
        "error",
        { object: "process", property: "exit" },
        { object: "process", property: "exitCode" },
      ],
    },
  },
  layerRules,
);
