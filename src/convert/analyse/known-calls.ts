// What calls to the language's and Node's own functions do. Names are as `originOf` gives them.
import { words } from "../../core/words";
import { MUTATING_CALLS, PURE_CALLS, WRAPPING_CALLS } from "../../tools/libraries";
import { Effect } from "../facts";

export const STANDARD_GLOBALS = words(`undefined NaN Infinity Object Function Array String Number Boolean Symbol BigInt
  Math JSON Date RegExp Error TypeError RangeError SyntaxError ReferenceError EvalError URIError AggregateError Map Set
  WeakMap WeakSet WeakRef Promise Proxy Reflect Intl ArrayBuffer SharedArrayBuffer DataView Int8Array Uint8Array
  Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array BigInt64Array
  BigUint64Array parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURI decodeURIComponent Buffer
  URL URLSearchParams TextEncoder TextDecoder console setTimeout clearTimeout setInterval clearInterval setImmediate
  clearImmediate queueMicrotask structuredClone`);

export const COMMONJS_GLOBALS = words("require module exports __dirname __filename arguments");

const MUTATORS = words(`Object.assign Object.defineProperty Object.defineProperties Object.setPrototypeOf Object.freeze
  Object.seal Object.preventExtensions Reflect.set Reflect.defineProperty Reflect.deleteProperty Reflect.setPrototypeOf
  <util>.inherits`);

const PURE = new RegExp(
  "^(?:(?:Object|Array|String|Number|Boolean|Symbol|BigInt|Math|JSON|RegExp|Buffer)(?:\\.\\w+)?" +
    "|\\w*Error|(?:Weak)?(?:Map|Set)|\\w+Array|ArrayBuffer|URL|Text(?:En|De)coder|parse(?:Int|Float)|is(?:NaN|Finite)" +
    "|(?:en|de)codeURI\\w*|Object\\.prototype\\.\\w+\\.call|require\\.resolve" +
    "|<path>(?:\\.posix|\\.win32)?\\.(?!resolve|relative)\\w+|<util>\\.(?:format|debuglog)" +
    "|<events>(?:\\.EventEmitter)?)$",
);
/** These wrap a function, and do not call it. */
const WRAPPERS = /^<util>\.(?:promisify|callbackify|deprecate)$/;
const READERS =
  /^(?:Date(?:\.now)?|process\.(?:cwd|hrtime|uptime)|<(?:os|path)>\.\w+|<fs>\.(?:read\w*|exists|stat|realpath)Sync)$/;
const PRINTERS = /^(?:console\.\w+|process\.std(?:out|err)\.write)$/;

/** Methods of strings, arrays, functions and collections that change nothing. */
export const PURE_METHODS =
  words(`at bind charAt charCodeAt concat endsWith entries every exec filter find findIndex flat
  flatMap forEach get has hasOwnProperty includes indexOf join keys lastIndexOf map match padEnd padStart reduce repeat
  replace replaceAll slice some split startsWith substr substring test toFixed toLowerCase toString toUpperCase trim values`);

export const MUTATING_METHODS = words("add clear delete fill pop push reverse set shift sort splice unshift");

/** Whether the function changes its first argument, and nothing else. */
export function isMutator(origin: string | undefined): boolean {
  return origin !== undefined && (MUTATORS.has(origin) || MUTATING_CALLS.test(origin));
}

export function isWrapper(origin: string | undefined): boolean {
  return origin !== undefined && (WRAPPERS.test(origin) || WRAPPING_CALLS.test(origin));
}

/** Nothing if the function is not known. */
export function effectsOfCall(origin: string | undefined): number | undefined {
  if (origin === undefined) return undefined;
  if (PURE.test(origin) || PURE_CALLS.test(origin) || isWrapper(origin)) return 0;
  if (READERS.test(origin)) return Effect.readsWorld;
  return PRINTERS.test(origin) ? Effect.prints : undefined;
}
