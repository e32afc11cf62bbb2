import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** Each folder of `src`, with the folders that it may import from. */
const LAYERS = {
  core: [],
  resolve: ["core"],
  babel: ["resolve", "core"],
  text: ["resolve", "core"],
  project: ["text", "resolve", "core"],
  commands: ["project", "text", "resolve", "core"],
  cli: ["commands", "project", "text", "resolve", "core"],
  integrations: ["commands", "project", "text", "resolve", "core"],
};

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const barred = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const pattern = {
    regex: `^(\\.\\./)+((${barred.join("|")})/|api$)`,
    message: `src/${layer} may import from: ${allowed.join(", ") || "itself only"}.`,
  };
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] } };
});

const nodeGlobals =
  "AbortController AbortSignal Buffer URL clearInterval clearTimeout console fetch performance process setInterval setTimeout structuredClone";

export default defineConfig(
  { ignores: ["**/dist", "bootstrap/out"] },
  js.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(nodeGlobals.split(" ").map((name) => [name, "readonly"])) } },
  { files: ["**/*.ts"], extends: [typescript.configs.recommended] },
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
