/** The keys of `Source` whose values fit `Value`. */
type KeysFitting<Source, Value> = { [Key in keyof Source]-?: Source[Key] extends Value ? Key : never }[keyof Source];

/** How each property of a `Target` is taken from a `Source`: by its key there, or by a function. */
export type Schema<Source, Target, Extra = undefined> = readonly {
  [To in keyof Target]-?: {
    to: To;
    from: KeysFitting<Source, Target[To]> | ((input: { source: Source; extra: Extra }) => Target[To]);
  };
}[keyof Target][];

/** Builds one object from another. `extra` is handed to the schema's functions. */
export function transmute<Source, Target, Extra = undefined>(
  schema: Schema<Source, Target, Extra>,
  source: Source,
  extra?: Extra,
): Target {
  const entries = schema.map(({ to, from }) => [
    to,
    typeof from === "function" ? from({ source, extra: extra as Extra }) : source[from],
  ]);
  return Object.fromEntries(entries) as Target;
}
