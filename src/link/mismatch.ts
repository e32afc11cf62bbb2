// Where Node's view of CommonJS or JSON differs from the one that bundlers and compilers give.
import type { CommonJsExports } from "../node/commonjs-exports";
import type { Uses } from "./uses";

/** Which of the two views the author wrote for. TypeScript has Node's under `node16` and `nodenext`. */
export type InteropView = "node" | "lenient";

/** What the author meant to get. */
export type Meant =
  /** `module.exports[key]`, which Node does not see. */
  | "property"
  /** `exports.default`, where Node gives `module.exports`. */
  | "default"
  /** The same if it has the named exports that the code also reads from it. If not, the code is written for Node. */
  | "default-or-exports"
  /** `module.exports`, where Node gives a namespace. */
  | "exports"
  /** A namespace with every property of `module.exports`. */
  | "namespace"
  /** The same, with `exports.default` as its default. */
  | "namespace-with-default"
  /** By `export *`, every property, where Node sees none or only some. */
  | "all"
  /** A name that the module does not have under either view. */
  | "nothing";

/** `module` is the compiler option, as a tsconfig spells it. */
export function viewOfModuleOption(module: unknown): InteropView {
  return /^node/i.test(String(module)) ? "node" : "lenient";
}

export interface Mismatch {
  meant: Meant;
  /** A property that the code needs. At run time it shows which object is the right one. */
  key?: string;
  /** The named exports that the code reads from a default; or, for `export *`, the names that Node does not see. */
  keys?: string[];
  /** Some uses hand the value to a helper, which must still get the whole `module.exports`. */
  hasHelper?: boolean;
  /** Whether the code is known to get a wrong value. Otherwise it may, and the mend is harmless if it does not. */
  isCertain: boolean;
}

/** `name` is what is imported, or `*` for a namespace. `getUses` may be costly, and is called only if it matters. */
export function findMismatch(
  target: CommonJsExports,
  name: string,
  getUses: () => Uses,
  view: InteropView,
  isDynamic: boolean,
  hidesSomeNames: () => boolean,
): Mismatch | undefined {
  if (name === "*") return ofNamespace(target, getUses(), view, isDynamic, hidesSomeNames);
  if (name === "default") return target.defaultMark === "none" ? undefined : ofDefault(target, getUses(), view);
  if (target.names.has(name) || name === "module.exports") return undefined;
  return { meant: target.mayHide(name) ? "property" : "nothing", key: name, isCertain: true };
}

/** Whether `export *` gets nothing from a module that does have properties. */
export function hidesAllNames(target: CommonJsExports): boolean {
  const isBlind = [...target.names].every((name) => name === "default" || name === "__esModule");
  return target.isJson || (isBlind && target.mayHide(""));
}

function ofDefault(target: CommonJsExports, uses: Uses, view: InteropView): Mismatch | undefined {
  if (target.defaultMark === "none" || uses.reads.has("default") || uses.reads.has("__esModule")) return undefined;
  if (uses.handlesInterop && (!uses.isCalledByName || uses.isTested)) return undefined;
  const isCertain = target.defaultMark === "certain";
  const read = [...uses.reads.keys()].filter((key) => !(key in Object.prototype));
  const keys = read.filter((one) => target.names.has(one) || (target.mayHide(one) && target.seemsToDefine(one)));
  if (uses.handlesInterop) return { meant: "default", keys, hasHelper: true, isCertain: false };
  if (uses.isCalled) return { meant: "default", keys, isCertain };
  if (view === "node") return undefined;
  const key = read.find((one) => !keys.includes(one));
  if (key !== undefined) return { meant: "default", key, keys, isCertain: isCertain && !uses.reads.get(key)!.isTested };
  if (!uses.escapes || uses.isWritten) return undefined;
  if (keys.length === 0) return { meant: "default", isCertain };
  return { meant: "default-or-exports", keys, isCertain: isCertain && keys.every(target.seemsToAttach) };
}

function ofNamespace(
  target: CommonJsExports,
  uses: Uses,
  view: InteropView,
  isDynamic: boolean,
  hidesSomeNames: () => boolean,
): Mismatch | undefined {
  const ofItsDefault = uses.reads.get("default");
  if (uses.handlesInterop || ofItsDefault?.handlesInterop || ofItsDefault?.reads.has("default")) return undefined;
  const wrongDefault = ofItsDefault && ofDefault(target, ofItsDefault, view);
  if (wrongDefault?.meant === "default") return { meant: "namespace-with-default", isCertain: wrongDefault.isCertain };
  // As in `ns.default ?? ns`, which never gives the namespace.
  if (ofItsDefault?.isTested) return undefined;
  if (uses.isCalled || uses.isWritten) return { meant: "exports", isCertain: true };

  const isHidden = (key: string): boolean =>
    key !== "default" && !target.names.has(key) && !ofItsDefault?.reads.has(key) && target.mayHide(key);
  const key = [...uses.reads.keys()].find(isHidden);
  if (key !== undefined) {
    const isCertain = !uses.reads.get(key)!.isTested && (hidesAllNames(target) || target.seemsToDefine(key));
    return { meant: ofItsDefault ? "namespace" : "exports", key, isCertain };
  }
  if (!uses.escapes || ofItsDefault) return undefined;
  // As in `lazy(() => import("./a"))`.
  if (isDynamic && view === "lenient" && target.defaultMark === "certain")
    return { meant: "namespace-with-default", isCertain: false };
  return hidesAllNames(target) || hidesSomeNames() ? { meant: "namespace", isCertain: false } : undefined;
}
