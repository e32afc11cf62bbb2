import { createRequire } from "node:module";
import path from "node:path";
import { messageOf, RespecifyError } from "../core/error";
import { aString, isRecord, objectOf, validate, type Shape } from "../core/validate";
import { workingDirectory } from "../files/options";
import type { CommonOptions } from "../files/plan";
import { disk, statOf } from "../resolve/file-system";
import { readJson } from "../resolve/json";
import { FIX_OPTIONS, type InputOptions } from "../output/options";
import { BUILD_OPTIONS } from "./build/options";

const NAMES = ["js", "mjs", "cjs", "json"].map((extension) => `respecify.config.${extension}`);

/** One file serves `fix`, `check` and `build`; each takes the keys that it knows. */
const CONFIG = objectOf({
  ...FIX_OPTIONS,
  ...BUILD_OPTIONS,
  $schema: aString,
});

/** Checks the options against `shapes`, and fills in those that are not set from the config file. */
export function withConfigFile<Options extends CommonOptions & Pick<InputOptions, "config">>(
  options: Options,
  shapes: Record<string, Shape>,
): Options & { cwd: string } {
  validate(options, objectOf(shapes));
  const cwd = workingDirectory(options);
  const file = findConfigFile(cwd, options.config);
  const stored = Object.entries(file === undefined ? {} : readConfigFile(file)).filter(([key]) => key in shapes);
  const entries = [...stored, ...Object.entries(options)].filter(([, value]) => value !== undefined && value !== null);
  return { ...(Object.fromEntries(entries) as Options), cwd };
}

function findConfigFile(cwd: string, option: InputOptions["config"]): string | undefined {
  if (option === false) return undefined;
  if (typeof option !== "string")
    return NAMES.map((name) => path.join(cwd, name)).find((file) => statOf(file)?.isFile());
  const file = path.resolve(cwd, option);
  if (statOf(file)?.isFile()) return file;
  throw new RespecifyError({ code: "invalid-config", file, message: "There is no such config file." });
}

function readConfigFile(file: string): Record<string, unknown> {
  const config = file.endsWith(".json") ? readJson(disk, file) : loadModule(file);
  try {
    validate(config, { ...CONFIG, required: true });
  } catch (error) {
    throw new RespecifyError((error as RespecifyError).diagnostics.map((reason) => ({ ...reason, file })));
  }
  return config as Record<string, unknown>;
}

/** Every supported Node can `require` an ES module. */
function loadModule(file: string): unknown {
  try {
    const loaded: unknown = createRequire(file)(file);
    return isRecord(loaded) && "default" in loaded ? loaded.default : loaded;
  } catch (error) {
    const message = `The config file does not load: ${messageOf(error).split("\n")[0]}`;
    const suggestion = "(It must be saved as UTF-8, and have no top-level await.)";
    throw new RespecifyError({ code: "invalid-config", file, message, suggestion }, { cause: error });
  }
}
