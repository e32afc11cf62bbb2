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
}

export const STUBBERS: readonly Stubber[] = [
  { name: "proxyquire", keysFrom: "module" },
  { name: "esmock", keysFrom: "caller" },
  { name: "require-inject", keysFrom: "caller" },
  { name: "mock-require", takesReplacement: true },
  { name: "rewire" },
  { name: "quibble" },
  { name: "import-fresh" },
  { name: "decache" },
  { name: "clear-module" },
  { name: "node:test", calls: /\bmock\.module$/ },
  { name: "testdouble", calls: /^td\.replace(?:Esm)?$/ },
  { name: "tap", calls: /^t\.mock(?:Require|Import)$/, keysFrom: "caller" },
];
