/** The keys of `Source` whose values fit `Value`. */
type KeysFitting<Source, Value> = { [Key in keyof Source]-?: Source[Key] extends Value ? Key : never }[keyof Source];

/** What a function of a schema is given. */
export interface TransmuterArgs<Source, Extra = undefined> {
  source: Source;
  extra: Extra;
}

/** A function that gives one property of a `Target`. */
export type Transmuter<Source, Target, To extends keyof Target, Extra = undefined> = (
  input: TransmuterArgs<Source, Extra>,
) => Target[To];

/** How one property of a `Target` is taken from a `Source`: by its key there, or by a function. */
type Mapping<Source, Target, Extra> = {
  [To in keyof Target]-?: { to: To; from: KeysFitting<Source, Target[To]> | Transmuter<Source, Target, To, Extra> };
}[keyof Target];

/** A list of mappings, or one of them: `Schema<A, B>` and `Schema<A, B>[]` both describe a list. */
export type Schema<Source, Target, Extra = undefined> =
  | readonly Mapping<Source, Target, Extra>[]
  // The index signature lets `Schema<A, B>[number]` name a mapping.
  | (Mapping<Source, Target, Extra> & { readonly [index: number]: Mapping<Source, Target, Extra> });

/** Builds one object from another. `extra` is handed to the schema's functions. */
export function transmute<Source, Target, Extra = undefined>(
  schema: Schema<Source, Target, Extra> | readonly Schema<Source, Target, Extra>[],
  source: Source,
  extra?: Extra,
): Target {
  const mappings = [schema].flat(2) as Mapping<Source, Target, Extra>[];
  const entries = mappings.map(({ to, from }) => [
    to,
    typeof from === "function" ? from({ source, extra: extra as Extra }) : source[from],
  ]);
  return Object.fromEntries(entries) as Target;
}
