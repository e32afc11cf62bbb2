import { createRequire } from "node:module";
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { messageOf, RespecifyError } from "../../core/error";
import { isTypeScript } from "../../core/extensions";
import { isRecord, validate, type Shape } from "../../core/validate";
import { disk, statOf } from "../../fs/file-system";
import { readJson } from "../../fs/json";

const NAMES = ["js", "mjs", "cjs", "json", "ts", "mts", "cts"].map((extension) => `respecify.config.${extension}`);

/** `option` is that of the command: a file, or `false` for none. */
export function findConfigFile(folder: string, option: string | false | undefined): string | undefined {
  if (option === false) return undefined;
  if (typeof option !== "string")
    return NAMES.map((name) => path.join(folder, name)).find((file) => statOf(file)?.isFile());
  const file = path.resolve(folder, option);
  if (statOf(file)?.isFile()) return file;
  throw new RespecifyError({ code: "invalid-config", file, message: "There is no such config file." });
}

/** A warning if this Node cannot load the file. One that the user named is tried anyway: a loader may be at work. */
export function warnIfUnloadable(file: string, option: string | false | undefined): Diagnostic | undefined {
  const stripsTypes = Boolean((process.features as { typescript?: unknown }).typescript);
  if (!isTypeScript(file) || stripsTypes || typeof option === "string") return undefined;
  const message = `Node ${process.versions.node} does not run TypeScript, so this config file was not read.`;
  const suggestion = "Use Node 22.18 or later, or write it as respecify.config.mjs.";
  return { code: "config-not-loaded", severity: "warning", file, message, suggestion };
}

/** Every supported Node can `require` an ES module. */
export function loadConfigFile(file: string): unknown {
  if (file.endsWith(".json")) return readJson(disk, file);
  try {
    const loaded: unknown = createRequire(file)(file);
    return isRecord(loaded) && "default" in loaded ? loaded.default : loaded;
  } catch (error) {
    const message = `The config file does not load: ${messageOf(error).split("\n")[0]}`;
    const suggestion = isTypeScript(file)
      ? '(TypeScript needs Node 22.18 or later. In a package of "type": "commonjs", name the file .mts.)'
      : "(It must be saved as UTF-8, and have no top-level await.)";
    throw new RespecifyError({ code: "invalid-config", file, message, suggestion }, { cause: error });
  }
}

export function validateConfig(config: unknown, shape: Shape, file: string): void {
  try {
    validate(config, { ...shape, required: true });
  } catch (error) {
    throw new RespecifyError((error as RespecifyError).diagnostics.map((reason) => ({ ...reason, file })));
  }
}
