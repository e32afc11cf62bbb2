import path from "node:path";
import {
  declarationExtensionOf,
  extensionOf,
  isCode,
  isDeclaration,
  isTypeScript,
  withExtension,
} from "../core/extensions";
import { childOf, isInside, nameOf, parentOf } from "../core/paths";
import type { Loader } from "../core/sites";
import { kindOf, type FileSystem } from "../fs/file-system";
import { readManifest } from "../project/packages";

/** How a path came to mean a file. */
export type Form =
  /** It is the file's name. */
  | "exact"
  /** It has another extension than the file: `./a.js` for `a.ts`. */
  | "swapped"
  | "extensionless"
  /** It names a folder with an index file. */
  | "index"
  /** It names a folder whose package.json has an entry point. */
  | "main"
  /** The file is one of its React Native variants. */
  | "platform";

export interface Match {
  file: string;
  form: Form;
}

/** Which file wins when several could be meant. */
export interface LookupOrder {
  /** Extensions to try. Each pass tries the file, then the folder, before the next pass starts. */
  passes: readonly (readonly string[])[];
  /** For an extension as written, the extensions that it may stand for, best first. */
  swaps: Readonly<Record<string, readonly string[]>>;
  /** The package.json fields that name a folder's entry point. */
  mainFields: readonly string[];
  /** Whether a file with no extension at all is as good as a module of that name. */
  bareFiles: boolean;
}

const DECLARATIONS = [".d.ts", ".d.mts", ".d.cts"];
const CODE = [".js", ".mjs", ".cjs", ".jsx", ".ts", ".tsx", ".mts", ".cts"];

/** Node's `require`, to the letter. */
export const NODE_ORDER: LookupOrder = {
  passes: [[".js", ".json", ".node"]],
  swaps: {},
  mainFields: ["main"],
  bareFiles: true,
};

/** Built JavaScript: what Node would load comes first. */
const OUTPUT_ORDER: LookupOrder = {
  ...NODE_ORDER,
  passes: [...NODE_ORDER.passes, CODE.slice(1), DECLARATIONS],
  swaps: {
    ".js": [".js", ".ts", ".tsx", ".jsx"],
    ".mjs": [".mjs", ".mts"],
    ".cjs": [".cjs", ".cts"],
    ".jsx": [".jsx", ".tsx"],
  },
};

/** JavaScript that a build will compile, so `.jsx` and `.ts` files rank with `.js`. */
const SOURCE_ORDER: LookupOrder = {
  ...OUTPUT_ORDER,
  passes: [[".js", ".jsx", ".ts", ".tsx", ".json", ".node"], [".mjs", ".cjs", ".mts", ".cts"], DECLARATIONS],
};

/** As TypeScript, except that a declaration never hides a file that can be loaded. */
const TYPESCRIPT_ORDER: LookupOrder = {
  passes: [[".ts", ".tsx", ".js", ".jsx"], [".mts", ".cts", ".mjs", ".cjs", ".json", ".node"], DECLARATIONS],
  swaps: {
    ".js": [".ts", ".tsx", ".js", ".jsx"],
    ".jsx": [".tsx", ".ts", ".jsx", ".js"],
    ".mjs": [".mts", ".mjs"],
    ".cjs": [".cts", ".cjs"],
  },
  mainFields: ["main"],
  bareFiles: false,
};

const DECLARATION_ORDER: LookupOrder = {
  passes: [
    [".ts", ".tsx", ".d.ts"],
    [".d.mts", ".d.cts", ".mts", ".cts"],
    [".js", ".jsx", ".mjs", ".cjs", ".json"],
  ],
  swaps: {
    ".js": [".ts", ".tsx", ".d.ts"],
    ".jsx": [".tsx", ".d.ts"],
    ".mjs": [".mts", ".d.mts"],
    ".cjs": [".cts", ".d.cts"],
  },
  mainFields: ["types", "typings", "main"],
  bareFiles: false,
};

/** Whether the files at hand are yet to be compiled, or are what Node loads. */
export type TreeKind = "source" | "output";

export function orderFor(importer: string, loader: Loader, stage: TreeKind): LookupOrder {
  const declaration = isDeclaration(importer);
  const javaScriptOrder = stage === "source" ? SOURCE_ORDER : OUTPUT_ORDER;
  const order = declaration ? DECLARATION_ORDER : isTypeScript(importer) ? TYPESCRIPT_ORDER : javaScriptOrder;
  // Where both formats of a dual package share a folder, prefer the importer's own extension.
  const own = extensionOf(importer);
  if (own !== ".d.mts" && own !== ".d.cts" && (own !== ".mjs" || loader !== "import")) return order;
  return { ...order, passes: order.passes.map((pass, index) => (index === 0 ? [own, ...pass] : pass)) };
}

/** The file that an absolute path means. With `folderOnly`, the path is not tried as a file's name. */
export function lookup(
  fileSystem: FileSystem,
  named: string,
  order: LookupOrder,
  folderOnly = false,
): Match | undefined {
  const siblings = folderOnly ? undefined : fileSystem.list(parentOf(named));
  const name = nameOf(named);
  const written = path.extname(name);
  const stem = name.slice(0, name.length - written.length);
  const sibling = (start: string, extensions: readonly string[], form: Form): Match | undefined => {
    const extension = extensions.find((ending) => siblings?.get(start + ending) === "file");
    if (extension === undefined) return undefined;
    const file = named.slice(0, named.length - name.length) + start + extension;
    return { file, form: file === named ? "exact" : form };
  };

  const direct =
    sibling(stem, order.swaps[written] ?? [], "swapped") ??
    (written || order.bareFiles ? sibling(name, [""], "exact") : undefined);
  if (direct) return direct;
  for (const pass of order.passes) {
    const match = sibling(name, pass, "extensionless") ?? lookupFolder(fileSystem, named, order, pass);
    if (match) return match;
  }
  if (order === NODE_ORDER) return undefined;
  // Last, a code extension that names no file stands for any other: `./a.ts` in output, `./a.mjs` for `a.ts`.
  return isCode(name) ? sibling(stem, [...CODE, ...DECLARATIONS], "swapped") : sibling(name, [""], "exact");
}

/** Node's LOAD_AS_DIRECTORY, for one pass. */
function lookupFolder(
  fileSystem: FileSystem,
  folder: string,
  order: LookupOrder,
  pass: readonly string[],
): Match | undefined {
  const entries = fileSystem.list(folder);
  if (!entries) return undefined;
  const manifest = entries.has("package.json") ? readManifest(fileSystem, folder) : undefined;
  for (const field of order.mainFields) {
    const main = manifest?.[field];
    if (typeof main !== "string" || main === "") continue;
    const entry = path.resolve(folder, main);
    const written = path.extname(entry);
    const stem = entry.slice(0, entry.length - written.length);
    const swapped = (order.swaps[written] ?? []).map((extension) => stem + extension);
    const completed = [entry, path.join(entry, "index")].flatMap((start) => pass.map((extension) => start + extension));
    const file = [...swapped, entry, ...completed].find((candidate) => kindOf(fileSystem, candidate) === "file");
    if (file) return { file, form: "main" };
  }
  const extension = pass.find((ending) => entries.get(`index${ending}`) === "file");
  return extension === undefined ? undefined : { file: childOf(folder, `index${extension}`), form: "index" };
}

/** A variant such as `tap.ios.ts` or `tap/index.native.js`, which Metro finds only if the specifier has no extension. */
export function lookupVariant(
  fileSystem: FileSystem,
  named: string,
  platforms: readonly string[],
  plain?: Match,
): Match | undefined {
  if (plain && plain.form !== "index" && plain.form !== "extensionless") return undefined;
  const starts = plain?.form === "extensionless" ? [named] : [named, path.join(named, "index")];
  const endings = [...platforms, "native"].flatMap((platform) => CODE.map((extension) => `.${platform}${extension}`));
  const file = starts
    .flatMap((start) => endings.map((ending) => start + ending))
    .find((variant) => kindOf(fileSystem, variant) === "file");
  return file === undefined ? undefined : { file, form: "platform" };
}

/** A package is built already, so the file that `require` would load counts; a declaration needs one with types. */
export function lookupInPackage(
  fileSystem: FileSystem,
  named: string,
  folderOnly: boolean,
  importer: string,
): Match | undefined {
  const runtime =
    lookup(fileSystem, named, NODE_ORDER, folderOnly) ??
    lookup(fileSystem, named, orderFor("", "require", "output"), folderOnly);
  if (!isDeclaration(importer)) return runtime;
  if (runtime && kindOf(fileSystem, withExtension(runtime.file, declarationExtensionOf(runtime.file)))) return runtime;
  const types = lookup(fileSystem, named, orderFor(importer, "import", "output"), folderOnly);
  return types && isDeclaration(types.file) ? types : runtime;
}

/** A listing checks the case of a file's own name; this checks the folders on the way to it from the importer. */
export function hasExactCase(fileSystem: FileSystem, folder: string, importer: string): boolean {
  for (let current = folder; !isInside(current, importer); current = parentOf(current)) {
    const [parent, name] = [parentOf(current), nameOf(current)];
    if (parent === current) break;
    const entries = fileSystem.list(parent);
    const isSameButForCase = (entry: string): boolean => entry.toLowerCase() === name.toLowerCase();
    if (entries && !entries.has(name) && [...entries.keys()].some(isSameButForCase)) return false;
  }
  return true;
}
