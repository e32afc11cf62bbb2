import { toList, type InputOptions } from "../../output/options";

/** The arguments and `--target` together. With neither, the config file may supply them. */
export function withTargets<Options extends InputOptions>(options: Options, positionals: readonly string[]): Options {
  return positionals.length > 0 ? { ...options, target: [...positionals, ...toList(options.target)] } : options;
}
