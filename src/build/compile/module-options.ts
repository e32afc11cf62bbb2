// Makes `tsc` emit ES modules, and changes nothing else about how it reads the project.
import path from "node:path";
import type { Tsconfig } from "../../project/tsconfig";
import { formatOfFolder, type Format } from "../formats";
import type { Tsc } from "./tsc";

export function usesNodeModules({ compilerOptions }: Tsconfig): boolean {
  return /^node/i.test(String(compilerOptions.module));
}

export function keepsJsx({ compilerOptions }: Tsconfig): boolean {
  return /^(?:preserve|react-native)$/i.test(String(compilerOptions.jsx));
}

function moduleOf({ compilerOptions: { module, target = "es5" } }: Tsconfig, tsc: Tsc): string {
  return String(module ?? (!tsc.isAtLeast(6) && /^es[35]$/i.test(String(target)) ? "commonjs" : "es6")).toLowerCase();
}

/** What the config emits for a `.ts` file; nothing for AMD and its kin. */
export function ownFormat(config: Tsconfig, tsc: Tsc): Format | undefined {
  if (usesNodeModules(config)) return formatOfFolder(path.dirname(config.file));
  const module = moduleOf(config, tsc);
  return module === "commonjs" ? "cjs" : /^(?:es|preserve)/.test(module) ? "esm" : undefined;
}

/** Every option that follows from `module` is set to what it was. Only `preserve` keeps `import x = require()`. */
export function optionsForEsModules(config: Tsconfig, tsc: Tsc): Record<string, unknown> {
  const own = config.compilerOptions;
  const module = moduleOf(config, tsc);
  const common = { module: tsc.isAtLeast(5, 4) ? "preserve" : "esnext" };
  if (!usesNodeModules(config)) {
    if (tsc.isAtLeast(6)) return common;
    const moduleResolution = own.moduleResolution ?? (module === "commonjs" ? "node" : "classic");
    return { ...common, moduleResolution, esModuleInterop: own.esModuleInterop ?? false };
  }
  // `tsc` allows Node's resolution only with Node's choice of format. `bundler` reads `exports` in the same way.
  const impliedTarget = { node16: "es2022", node18: "es2022", node20: "es2023" }[module] ?? "esnext";
  const conditions = Array.isArray(own.customConditions) ? (own.customConditions as unknown[]) : [];
  return {
    ...common,
    ...(tsc.isAtLeast(5) && { moduleResolution: "bundler", customConditions: ["node", ...conditions] }),
    target: own.target ?? impliedTarget,
    moduleDetection: own.moduleDetection ?? "force",
    esModuleInterop: own.esModuleInterop ?? true,
  };
}
