// The few facts that the Babel plugin and the scanner need. They import this file, and never the whole table.
import { words } from "../core/words";
import { JEST_CALLS } from "./known/jest";
import { VITEST_CALLS } from "./known/vitest";

/** The objects whose methods take a specifier first. With `chains`, those that match return the object again. */
export const MOCK_CALLS: readonly { object: string; methods: string; loader: "import" | "require"; chains?: RegExp }[] =
  [JEST_CALLS, VITEST_CALLS];

/** Modules that a test runner supplies itself, whatever is installed under that name. */
export const RUNNER_MODULES: readonly string[] = ["@jest/globals"];

/** What a program is, by the name that it gives to Babel as its caller. */
export const BABEL_CALLERS = {
  runner: /jest|^@babel\/(?:register|node)$/,
  /** A bundler that chooses among `a.ios.js`, `a.android.js` and `a.js`. */
  native: /^metro$/,
  bundler: /loader$|rollup|^parcel$/,
};

/** A package that depends on one of these, or has a field of that name, is for React Native. */
export const NATIVE_PACKAGES: readonly string[] = ["react-native", "expo"];

/** The platforms that a React Native file may have a variant for, besides `native`. */
export const PLATFORMS = ["ios", "android", "web", "windows", "macos"];

/** The extensions that bundlers are commonly told to try, beyond those of code. */
export const BUNDLER_EXTENSIONS = [".vue", ".svelte", ".astro", ".css", ".scss", ".less"];

/** Relative imports of the types that SvelteKit and React Router generate. */
export const GENERATED_TYPES = /\/(?:\$types(?:\.js|\.d\.ts)?$|\+types(?:\/|$))/;

/** What a development server gives out under `/`: its own modules, and folders beside package.json or its page. */
export const DEV_SERVER = { ownPrefix: "/@", page: "index.html", folders: ["", "public", "static"] };

/** Jest's setting that maps specifiers to other modules, and where Jest looks for it. */
export const NAME_MAPPER = {
  caller: /jest/,
  key: "moduleNameMapper",
  root: "<rootDir>",
  configs: /^jest\.config\.(?:[cm]?[jt]s|json)$/,
  manifestKey: "jest",
  /** In a command line whose words are parted by NUL. */
  flag: /\0(?:--config[=\0]|-c\0)([^\0]+)/,
};

/** Calls by which a bundler loads many files. The first argument is a folder, a glob or a list of globs. */
export const PATTERN_CALLS: readonly string[] = [
  "require.context",
  "import.meta.webpackContext",
  "import.meta.glob",
  "import.meta.globEager",
  "import.meta.globEagerDefault",
];

const BABEL_TRANSFORMS = words(`arrow-functions async-generator-functions async-to-generator block-scoped-functions
  block-scoping class-properties class-static-block classes computed-properties decorators destructuring dotall-regex
  duplicate-keys duplicate-named-capturing-groups-regex dynamic-import explicit-resource-management
  exponentiation-operator export-namespace-from flow-strip-types for-of function-name json-strings literals
  logical-assignment-operators member-expression-literals modules-commonjs named-capturing-groups-regex new-target
  nullish-coalescing-operator numeric-separator object-rest-spread object-super optional-catch-binding optional-chaining
  parameters private-methods private-property-in-object property-literals react-display-name react-jsx
  react-pure-annotations regenerator regexp-modifiers reserved-words runtime shorthand-properties spread sticky-regex
  template-literals typeof-symbol unicode-escapes unicode-property-regex unicode-regex unicode-sets-regex`);

/** Whether a plugin of this name is one of Babel's, which reads no specifier and adds imports only as new statements. */
export function isBabelTransform(name: string): boolean {
  return BABEL_TRANSFORMS.has(/^(?:transform|proposal)-(.*)/.exec(name)?.[1] ?? "");
}
