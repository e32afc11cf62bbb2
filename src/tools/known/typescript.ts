import type { Tool } from "../tool";

/** `project/` reads tsconfig.json itself. */
export const typescript: Tool = {
  name: "TypeScript",
  packages: "typescript",
  commands: {
    "tsc tsgo vue-tsc": {
      args: "paths",
      effect: "compiles",
      pathFlags: "-p --project --rootDir --baseUrl",
      outputFlags: "--outDir --outFile --declarationDir",
      valueFlags: "-t -m --types --jsx --moduleResolution",
    },
  },
  companions: { assets: "{name}{ext}.d.ts {name}{ext}.d.ts.map {name}.d{ext}.ts" },
  generates: "*.tsbuildinfo",
  syntax: { "export-star-as": "3.8", "top-level-await": "3.8", "import-attributes": "5.3", "string-names": "5.6" },
};
