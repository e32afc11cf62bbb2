import { types } from "node:util";
import { RespecifyError } from "./error";
import { nearest } from "./nearest";

/** Describes what an option accepts. */
export interface Shape {
  /** For messages: "a string". */
  expected: string;
  /** Whether the value is of the right sort, without a look inside. */
  accepts(value: unknown): boolean;
  /** Checks the inside of an accepted value. */
  inspect?(value: never, path: string): void;
  required?: boolean;
}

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

export const aString: Shape = { expected: "a string", accepts: (value) => typeof value === "string" };
export const aBoolean: Shape = { expected: "true or false", accepts: (value) => typeof value === "boolean" };
export const aFunction: Shape = { expected: "a function", accepts: (value) => typeof value === "function" };
export const aRegExp: Shape = { expected: "a RegExp", accepts: types.isRegExp };
export const anObject: Shape = { expected: "an object", accepts: isRecord };
export const anExtension: Shape = {
  expected: 'an extension such as ".mjs"',
  accepts: (value) => typeof value === "string" && /^\.[^/\\]+$/.test(value),
};

export function required(shape: Shape): Shape {
  return { ...shape, required: true };
}

export function oneOf(...values: readonly unknown[]): Shape {
  return {
    expected: values.map((value) => JSON.stringify(value)).join(" or "),
    accepts: (value) => values.includes(value),
  };
}

export function either(...shapes: Shape[]): Shape {
  return {
    expected: shapes.map((shape) => shape.expected).join(", or "),
    accepts: (value) => shapes.some((shape) => shape.accepts(value)),
    inspect: (value, path) => shapes.find((shape) => shape.accepts(value))?.inspect?.(value, path),
  };
}

export function listOf(item: Shape): Shape {
  return {
    expected: "a list",
    accepts: Array.isArray,
    inspect: (list: unknown[], path) =>
      list.forEach((value, index) => validate(value, required(item), `${path}[${index}]`)),
  };
}

/** An object with keys of the user's choosing. */
export function recordOf(item: Shape, key?: Shape): Shape {
  return {
    ...anObject,
    inspect(record: Record<string, unknown>, path) {
      for (const [name, value] of Object.entries(record)) {
        if (key && !key.accepts(name))
          refuseOption(path, `has the key ${JSON.stringify(name)}, which must be ${key.expected}.`);
        validate(value, item, `${path}[${JSON.stringify(name)}]`);
      }
    },
  };
}

/** An object with these keys and no others. */
export function objectOf(fields: Record<string, Shape>): Shape {
  const names = Object.keys(fields);
  return {
    ...anObject,
    inspect(object: Record<string, unknown>, path) {
      const pathOf = (name: string): string => (path ? `${path}.${name}` : name);
      for (const name of Object.keys(object)) {
        if (names.includes(name)) continue;
        const hint = `The nearest valid key is \`${nearest(name, names, Infinity)}\` (all: ${names.join(", ")}).`;
        refuseOption(pathOf(name), "is unknown.", hint);
      }
      for (const name of names) validate(object[name], fields[name]!, pathOf(name));
    },
  };
}
