/**
 * The functions that converted files may need, without their names. They have the names that `tsc` gives its own,
 * since Node looks for `__exportStar(require(…))` to find what a file passes on. They keep to ES5, as a target may.
 */
export const HELPERS = {
  __importDefault: `(from) {
  return from && from.__esModule ? from : { default: from };
}`,
  // With the exports as its prototype, a namespace also has the methods of an exported instance.
  __importStar: `(from, isWhole) {
  if (!isWhole && from && from.__esModule) return from;
  var namespace = Object.create(Object(from), { default: { enumerable: true, value: from } });
  Object.keys(Object(from)).forEach(function (name) {
    if (name !== "default") Object.defineProperty(namespace, name, { enumerable: true, get: function () { return from[name]; } });
  });
  return namespace;
}`,
  __exportStar: `(from, to) {
  Object.keys(from).forEach(function (name) {
    if (name === "default" || Object.prototype.hasOwnProperty.call(to, name)) return;
    Object.defineProperty(to, name, { enumerable: true, configurable: true, get: function () { return from[name]; } });
  });
}`,
  // Node's lexer would drop a name whose getter calls a function, so these are defined out of its sight.
  __exportEarly: `(to, getters) {
  getters.forEach(function (pair) {
    Object.defineProperty(to, pair[0], { enumerable: true, configurable: true, get: pair[1] });
  });
}`,
  __unwrapCommonJs: `(namespace) {
  return namespace.default && namespace.default.__esModule ? namespace.default : namespace;
}`,
} as const;

export type Helper = keyof typeof HELPERS;
