// What a config file may hold.
import { BUILD_OPTIONS } from "../../build/options";
import { option, type OptionsOf } from "../../core/options";
import { SEVERITY_OPTION } from "../../core/severity";
import { aString, objectOf, type Shape } from "../../core/validate";
import { CHECK_OPTIONS, FIX_OPTIONS } from "../../output/options";
import { MOVE_OPTIONS } from "../../relocate/options";

const FOR_MOVE = { alias: MOVE_OPTIONS.alias, exclude: MOVE_OPTIONS.exclude, ...SEVERITY_OPTION };

/** The keys that `move` reads, wherever it is run. */
export const MOVE_KEYS = { ...FOR_MOVE, move: option(objectOf(FOR_MOVE), "Options for `move` alone") };

/** Where two commands have an option of one name that differs, the top level means it for the first. */
export const SECTION_ONLY: Record<string, readonly string[]> = { check: ["strict"], build: ["strict", "entries"] };

type TopLevel = Omit<typeof BUILD_OPTIONS, keyof typeof CHECK_OPTIONS | keyof typeof FIX_OPTIONS> &
  Omit<typeof CHECK_OPTIONS, keyof typeof FIX_OPTIONS> &
  typeof FIX_OPTIONS &
  typeof MOVE_KEYS;

const SECTIONS: Record<string, Shape> = {
  fix: option(objectOf(FIX_OPTIONS), "Options for `fix` alone"),
  check: option(objectOf(CHECK_OPTIONS), "Options for `check` alone"),
  build: option(objectOf(BUILD_OPTIONS), "Options for `build` alone"),
};

export const CONFIG: Shape = objectOf({
  ...MOVE_KEYS,
  ...BUILD_OPTIONS,
  ...CHECK_OPTIONS,
  ...FIX_OPTIONS,
  ...SECTIONS,
  $schema: aString,
});

/** One file serves every command. Each takes the keys that it knows, and then those of its own section. */
export interface Config extends OptionsOf<TopLevel> {
  /** Options for `fix` alone. */
  fix?: OptionsOf<typeof FIX_OPTIONS>;
  /** Options for `check` alone. */
  check?: OptionsOf<typeof CHECK_OPTIONS>;
  /** Options for `build` alone. */
  build?: OptionsOf<typeof BUILD_OPTIONS>;
  $schema?: string;
}

/** Gives a config file its types. */
export function defineConfig(config: Config): Config {
  return config;
}
