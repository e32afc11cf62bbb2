/** Which of Node's two loaders reads a specifier. `import` takes a URL and guesses nothing; `require` takes a path. */
export type Loader = "import" | "require";

/** Every kind of place that names a module, with the loader that reads it. Both finders follow this table. */
export const SITE_KINDS = {
  /** `import a from "./a"` */
  import: "import",
  /** `export { a } from "./a"` */
  "export-named": "import",
  /** `export * from "./a"`, `export * as a from "./a"` */
  "export-all": "import",
  /** `import("./a")`, as an expression or as a type */
  "dynamic-import": "import",
  /** `require("./a")` */
  require: "require",
  /** `import a = require("./a")` */
  "import-equals": "require",
  /** `declare module "./a" {}` */
  "declare-module": "import",
  /** `require.resolve("./a")`, `jest.mock("./a")` and the user's own `calls` */
  "require-call": "require",
  /** `import.meta.resolve("./a")`, `vi.mock("./a")` */
  "import-call": "import",
  /** `new URL("./a.js", import.meta.url)`, and a bundler's pattern */
  url: "import",
} as const satisfies Record<string, Loader>;

export type SiteKind = keyof typeof SITE_KINDS;

/** One place that names a module. */
export interface Site {
  kind: SiteKind;
  /** The specifier. For a computed one, its fixed start. */
  value: string;
  /** For a computed specifier, the fixed text after each substitution: `` `./${a}/${b}.js` `` has `["/", ".js"]`. */
  rest?: readonly string[];
  /** An ignore comment stands before it. */
  ignored?: boolean;
  /** The program expects that it may fail: it stands in a `try` block, or mocks a virtual module. */
  optional?: boolean;
  /** For the kind `url`: it is a folder or a glob for a bundler, as in `require.context("@/icons")`. */
  isPattern?: boolean;
  /** It has no import attributes, and could be given some. */
  takesAttributes?: boolean;
  /** What an `import` or `export … from` takes from the module. `export *` has no list, and types are left out. */
  names?: readonly ImportedName[];
}

/** `import { name as alias }` or `export { name as alias } from`. A namespace has the name `*`. */
export interface ImportedName {
  name: string;
  alias: string;
}

/** `export { local as name }`, or a declaration that is exported. */
export interface OwnExport {
  name: string;
  local: string;
}

/** What is to become of a site. An absent field means no change. */
export interface Rewrite {
  /** The new specifier, or the new fixed start of a computed one. */
  value?: string;
  /** The new fixed end of a computed specifier. */
  end?: string;
  /** Add `with { type: "json" }`. */
  jsonAttribute?: boolean;
}

/** The variables that Node gives to CommonJS, and not to an ES module. */
export const COMMONJS_NAMES: readonly string[] = ["require", "module", "exports", "__dirname", "__filename"];

const IGNORE_COMMENT = /^[\s*!]*(?:@babel-plugin-transform-import-source-ignore|@?respecify-ignore)(?![\w-])/;

/** `text` is a comment without its delimiters. A reason may follow the keyword. */
export function isIgnoreComment(text: string): boolean {
  return text.includes("-ignore") && text.split("\n").some((line) => IGNORE_COMMENT.test(line));
}
