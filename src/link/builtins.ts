/** To load these prints a warning or changes the process. */
const NOISY = /^(?:_|sys$|punycode$|domain$|wasi$|sqlite$|repl$|trace_events$|inspector|quic$)/;

/** The names that a built-in module of the running Node exports; nothing if it cannot be asked quietly. */
export function builtinNames(specifier: string): string[] | undefined {
  const name = specifier.replace(/^node:/, "");
  const value = NOISY.test(name) ? undefined : process.getBuiltinModule(`node:${name}`);
  return value && Object.keys(value);
}
