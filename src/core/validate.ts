import { types } from "node:util";
import { RespecifyError } from "./error";
import { nearest } from "./nearest";

/** Describes what an option accepts. */
export interface Shape<Value = unknown> {
  /** For messages: "a string". */
  expected: string;
  /** Whether the value is of the right sort, without a look inside. */
  accepts(value: unknown): boolean;
  /** Checks the inside of an accepted value. */
  inspect?(value: never, path: string): void;
  required?: boolean;
  /** As a JSON schema. Absent where JSON cannot hold such a value. */
  schema?: object;
  /** Never set. It only carries the type. */
  readonly type?: Value;
}

type ValueOf<Described> = Described extends Shape<infer Value> ? Value : never;

/** Throws an error that names the option by its path. `null` means "not set". */
export function validate(value: unknown, shape: Shape, path = ""): void {
  if (value === undefined || value === null) {
    if (shape.required) refuseOption(path, `is missing. It must be ${shape.expected}.`);
  } else if (shape.accepts(value)) {
    shape.inspect?.(value as never, path);
  } else {
    refuseOption(path, `must be ${shape.expected}, but is ${describe(value)}.`);
  }
}

export function refuseOption(path: string, complaint: string, suggestion?: string): never {
  const message = `${path ? `The option \`${path}\`` : "The options object"} ${complaint}`;
  throw new RespecifyError({ code: "invalid-option", message, suggestion });
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !types.isRegExp(value);
}

function describe(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "a list";
  if (isRecord(value)) return "an object";
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

function primitive<Value>(type: "string" | "boolean" | "number", expected: string): Shape<Value> {
  return { expected, accepts: (value) => typeof value === type, schema: { type } };
}

export const aString = primitive<string>("string", "a string");
export const aBoolean = primitive<boolean>("boolean", "true or false");
export const aNumber = primitive<number>("number", "a number");
export const aFunction: Shape = { expected: "a function", accepts: (value) => typeof value === "function" };
export const aRegExp: Shape<RegExp> = { expected: "a RegExp", accepts: types.isRegExp };
export const anObject: Shape<object> = { expected: "an object", accepts: isRecord, schema: { type: "object" } };
export const anExtension: Shape<string> = {
  ...aString,
  expected: 'an extension such as ".mjs"',
  accepts: (value) => typeof value === "string" && /^\.[^/\\]+$/.test(value),
};
export const oneOrMany = either(aString, listOf(aString));

/** Names the type, where it is more exact than what can be checked, as for a function. */
export function typed<Value>(shape: Shape): Shape<Value> {
  return shape as Shape<Value>;
}

export function required<Value>(shape: Shape<Value>): Shape<Value> {
  return { ...shape, required: true };
}

export function oneOf<const Value>(...values: readonly Value[]): Shape<Value> {
  return {
    expected: values.map((value) => JSON.stringify(value)).join(" or "),
    accepts: (value) => values.includes(value as Value),
    schema: { enum: values },
  };
}

export function either<Shapes extends Shape[]>(...shapes: Shapes): Shape<ValueOf<Shapes[number]>> {
  const anyOf = shapes.flatMap(({ schema }) => schema ?? []);
  return {
    expected: shapes.map((shape) => shape.expected).join(", or "),
    accepts: (value) => shapes.some((shape) => shape.accepts(value)),
    inspect: (value, path) => shapes.find((shape) => shape.accepts(value))?.inspect?.(value, path),
    schema: anyOf.length > 1 ? { anyOf } : anyOf[0],
  };
}

export function listOf<Value>(item: Shape<Value>): Shape<readonly Value[]> {
  return {
    expected: "a list",
    accepts: Array.isArray,
    inspect: (list: unknown[], path) =>
      list.forEach((value, index) => validate(value, required(item), `${path}[${index}]`)),
    schema: item.schema && { type: "array", items: item.schema },
  };
}

/** An object with keys of the user's choosing. */
export function recordOf<Value>(item: Shape<Value>, key?: Shape): Shape<Readonly<Record<string, Value>>> {
  return {
    expected: anObject.expected,
    accepts: isRecord,
    inspect(record: Record<string, unknown>, path) {
      for (const [name, value] of Object.entries(record)) {
        if (key && !key.accepts(name))
          refuseOption(path, `has the key ${JSON.stringify(name)}, which must be ${key.expected}.`);
        validate(value, item, `${path}[${JSON.stringify(name)}]`);
      }
    },
    schema: item.schema && { type: "object", additionalProperties: fieldSchema(item) },
  };
}

/** An object with these keys and no others. */
export function objectOf<Fields extends Record<string, Shape>>(
  fields: Fields,
): Shape<{ [Name in keyof Fields]?: ValueOf<Fields[Name]> }> {
  const names = Object.keys(fields);
  return {
    expected: anObject.expected,
    accepts: isRecord,
    inspect(object: Record<string, unknown>, path) {
      const pathOf = (name: string): string => (path ? `${path}.${name}` : name);
      const unknown = Object.keys(object).find((name) => !names.includes(name));
      if (unknown !== undefined)
        refuseOption(
          pathOf(unknown),
          "is unknown.",
          `The nearest valid key is \`${nearest(unknown, names, Infinity)}\`.`,
        );
      for (const name of names) validate(object[name], fields[name]!, pathOf(name));
    },
    schema: {
      type: "object",
      properties: Object.fromEntries(names.map((name) => [name, fieldSchema(fields[name]!)])),
      required: names.filter((name) => fields[name]!.required),
      additionalProperties: false,
    },
  };
}

function fieldSchema({ schema, required, help }: Shape & { help?: string }): object | undefined {
  return schema && { description: help, ...(required ? schema : { anyOf: [schema, { type: "null" }] }) };
}
