import { createRequire } from "node:module";
import path from "node:path";

/** Returns a function that loads a dependency at its first call, so that a run pays only for what it uses. */
export function lazyRequire<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => (loaded ??= createRequire(import.meta.url)(name) as Module);
}

/** Computes a value at the first call, and keeps it. */
export function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}

/** The cached value for `key`, computed at the first request. */
export function cached<Key, Value>(cache: Map<Key, Value>, key: Key, compute: (key: Key) => Value): Value {
  let value = cache.get(key);
  if (value === undefined && !cache.has(key)) cache.set(key, (value = compute(key)));
  return value as Value;
}

/** A peer dependency: the project's own copy, or else the one beside this package; nothing if there is neither. */
export function requirePeer<Module>(name: string, cwd: string): Module | undefined {
  for (const from of [path.join(cwd, "package.json"), import.meta.url]) {
    try {
      return createRequire(from)(name) as Module;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  return undefined;
}
