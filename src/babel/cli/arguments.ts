import { words } from "../../core/words";

/** The arguments of `@babel/cli` that decide where its output goes. */
export interface CliArguments {
  inputs: string[];
  outDir?: string;
  outFile?: string;
  outFileExtension?: string;
  keepFileExtension: boolean;
  relative: boolean;
  copyFiles: boolean;
  watch: boolean;
  extensions?: string[];
  /** The options that it hands to Babel, as far as they decide whether a file is ignored. */
  configOptions: Record<string, unknown>;
}

const SHORT_FLAGS: Readonly<Record<string, string>> = {
  x: "extensions",
  d: "out-dir",
  o: "out-file",
  f: "filename",
  s: "source-maps",
  D: "copy-files",
  w: "watch",
};

/** Every flag of Babel 7 and 8 that takes a value. The value is optional for each, so it never starts with `-`. */
const TAKES_VALUE =
  words(`filename presets plugins config-file env-name root-mode source-type ignore only compact auxiliary-comment-before
  auxiliary-comment-after source-maps source-map-target source-file-name source-root module-root module-id extensions
  out-file out-dir out-file-extension`);

/** Reads them as commander does: `--flag value`, `--flag=value`, `-x value`, `-xvalue`, `-Dx value`, and `--`. */
export function parseCliArguments(argv: readonly string[]): CliArguments {
  const flags = new Map<string, string[]>();
  const inputs: string[] = [];
  const pending = [...argv];

  function record(name: string, attached?: string): void {
    const isNextAValue = TAKES_VALUE.has(name) && attached === undefined && !/^-./.test(pending[0] ?? "--");
    const value = isNextAValue ? pending.shift() : attached;
    flags.set(name, [...(flags.get(name) ?? []), ...(value === undefined ? [] : [value])]);
  }

  for (let argument = pending.shift(); argument !== undefined; argument = pending.shift()) {
    const long = /^--([^=]+)(?:=(.*))?$/s.exec(argument);
    if (argument === "--") {
      inputs.push(...pending.splice(0));
    } else if (long) {
      record(long[1]!, long[2]);
    } else if (/^-./.test(argument)) {
      const name = SHORT_FLAGS[argument[1]!] ?? argument[1]!;
      const remainder = argument.slice(2) || undefined;
      record(name, TAKES_VALUE.has(name) ? remainder : undefined);
      if (remainder && !TAKES_VALUE.has(name)) pending.unshift(`-${remainder}`);
    } else {
      inputs.push(argument);
    }
  }

  const list = (name: string): string[] | undefined =>
    flags.get(name)?.length ? flags.get(name)!.flatMap((value) => value.split(",")) : undefined;
  const configOptions = {
    configFile: flags.get("config-file")?.at(-1),
    envName: flags.get("env-name")?.at(-1),
    rootMode: flags.get("root-mode")?.at(-1),
    babelrc: flags.has("no-babelrc") ? false : undefined,
    ignore: list("ignore"),
    only: list("only"),
  };
  return {
    inputs,
    outDir: flags.get("out-dir")?.at(-1),
    outFile: flags.get("out-file")?.at(-1),
    outFileExtension: flags.get("out-file-extension")?.at(-1),
    keepFileExtension: flags.has("keep-file-extension"),
    relative: flags.has("relative"),
    copyFiles: flags.has("copy-files"),
    watch: flags.has("watch"),
    extensions: list("extensions"),
    configOptions: Object.fromEntries(Object.entries(configOptions).filter(([, value]) => value !== undefined)),
  };
}
