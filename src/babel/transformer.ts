import type { Transformer, TransformerContext } from "./options";

/** Where a file's pass keeps the built-in behaviour. A string, as the CommonJS and ES module copies must agree on it. */
export const BUILT_IN_KEY = "respecify:built-in";

/** Returns the built-in behaviour (ignore comments, then rules, then the resolver), for use in a custom transformer. */
export function createDefaultTransformer(): (context: TransformerContext) => string | undefined {
  return (context) => {
    const builtIn = context.state.get(BUILT_IN_KEY) as Transformer;
    return builtIn(context) ?? undefined;
  };
}
