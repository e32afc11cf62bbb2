// Types of the compile-time macros, under their default names.

interface ImportMeta {
  /** Becomes the transformed specifier when Babel compiles the file. The argument must be a literal. */
  transform(specifier: string): string;
}

declare namespace NodeJS {
  interface Require {
    /** Becomes the transformed specifier when Babel compiles the file. The argument must be a literal. */
    transform(specifier: string): string;
  }
}
