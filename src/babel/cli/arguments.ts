import { parseArgs } from "node:util";
import { cached } from "../../core/lazy";
import { words } from "../../core/words";

const SHORT_FLAGS: Readonly<Record<string, string>> = {
  extensions: "x",
  "out-dir": "d",
  "out-file": "o",
  filename: "f",
  "source-maps": "s",
};

/** Every flag of Babel 7 and 8 that takes a value. The value is optional for each, so it never starts with `-`. */
const TAKES_VALUE =
  words(`filename presets plugins config-file env-name root-mode source-type ignore only compact auxiliary-comment-before
  auxiliary-comment-after source-maps source-map-target source-file-name source-root module-root module-id extensions
  out-file out-dir out-file-extension`);

/** The arguments of `@babel/cli` that decide where its output goes. */
export function parseCliArguments(argv: readonly string[]) {
  const options = Object.fromEntries(
    [...TAKES_VALUE].map((name) => [
      name,
      { type: "string", ...(SHORT_FLAGS[name] && { short: SHORT_FLAGS[name] }) } as const,
    ]),
  );
  // An empty word before each flag keeps the flag before it from taking it for a value.
  const args = argv.flatMap((word) => (/^-./.test(word) ? ["", word] : word));
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const flags = new Map<string, string[]>();
  for (const token of tokens)
    if (token.kind === "option") cached(flags, token.name, () => []).push(...(token.value ? [token.value] : []));

  const list = (name: string): string[] | undefined =>
    flags.get(name)?.length ? flags.get(name)!.flatMap((value) => value.split(",")) : undefined;
  // The options that it hands to Babel, as far as they decide whether a file is ignored.
  const configOptions = {
    configFile: flags.get("config-file")?.at(-1),
    envName: flags.get("env-name")?.at(-1),
    rootMode: flags.get("root-mode")?.at(-1),
    babelrc: flags.has("no-babelrc") ? false : undefined,
    ignore: list("ignore"),
    only: list("only"),
  };
  return {
    inputs: positionals.filter(Boolean),
    outDir: flags.get("out-dir")?.at(-1),
    outFile: flags.get("out-file")?.at(-1),
    outFileExtension: flags.get("out-file-extension")?.at(-1),
    keepFileExtension: flags.has("keep-file-extension"),
    relative: flags.has("relative"),
    copyFiles: flags.has("copy-files") || flags.has("D"),
    watch: flags.has("watch") || flags.has("w"),
    extensions: list("extensions"),
    configOptions: Object.fromEntries(Object.entries(configOptions).filter(([, value]) => value !== undefined)),
  };
}
