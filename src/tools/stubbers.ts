/** A library that loads a module afresh, or with stand-ins for what it imports. Its first argument is a specifier. */
export interface Stubber {
  /** Its package. */
  name: string;
  /** How its calls are written, if not as calls of the package's own export. */
  calls?: RegExp;
  /** Its second argument has specifiers for keys, spelt as the loaded module spells them, or as the caller would. */
  keysFrom?: "module" | "caller";
  /** Its second argument may be the specifier of the stand-in. */
  takesReplacement?: boolean;
  /** It also drops from the cache all that the module loads. */
  isDeep?: boolean;
  /** It works on ES modules, and not on the cache of `require`. */
  imports?: boolean;
}

export const STUBBERS: readonly Stubber[] = [
  { name: "proxyquire", keysFrom: "module" },
  { name: "esmock", keysFrom: "caller", imports: true },
  { name: "require-inject", keysFrom: "caller" },
  { name: "mock-require", takesReplacement: true },
  { name: "rewire" },
  { name: "mockery" },
  { name: "quibble" },
  { name: "import-fresh" },
  { name: "decache", isDeep: true },
  { name: "clear-module" },
  { name: "node:test", calls: /\bmock\.module$/, imports: true },
  { name: "testdouble", calls: /^(?:td|testdouble)\.replace(?:Esm)?$/ },
  { name: "tap", calls: /^t(?:ap)?\.mock(?:Require|Import)?$/, keysFrom: "caller" },
];
