/** Loading one of these prints a warning or changes the process. */
const NOISY = /^(?:_|sys$|punycode$|wasi$|sqlite$|repl$|trace_events$|inspector|quic$)/;
/** Listed by hand: loading `domain` changes every event emitter, and it is asked for often, as a folder's name. */
const DOMAIN_NAMES = ["Domain", "_stack", "active", "create", "createDomain"];

/** The names that a built-in module of the running Node exports; nothing if loading it has side effects. */
export function builtinNames(specifier: string): string[] | undefined {
  const name = specifier.replace(/^node:/, "");
  if (name === "domain") return DOMAIN_NAMES;
  const value = NOISY.test(name) ? undefined : process.getBuiltinModule(`node:${name}`);
  return value && Object.keys(value);
}
