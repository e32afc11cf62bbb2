import type { Problem } from "../../core/diagnostics";
import type { Rewrite } from "../../core/sites";
import type { Resolver } from "../find/resolver";

/** What specifiers are to become. */
export interface Completion {
  resolver: Resolver;
  /**
   * The path that a file of the project will have when Node loads it, or nothing if it will not be built.
   * Without this, specifiers keep their extensions as written, and only aliases are replaced. `isExact` says that the
   * specifier is the file's own name.
   */
  outputOf?: (file: string, importer: string, isExact: boolean) => string | undefined;
  /** The folder that the importer's own output will be in. Default: where the importer is. */
  folderOf?: (importer: string) => string;
  /** Complete deep imports into packages. */
  packages: boolean;
  /** Leave a `require` short where that loads the right file. */
  keepShortRequires?: boolean;
  /** The output goes to a bundler, for which a package's folder may hold a better file than the one that Node loads. */
  isForBundler?: boolean;
  /** The output goes to a host that resolves for itself. A runner loads the sources where they lie. */
  host?: "runner" | "other";
  /** The result is written to the sources, which a compiler or a framework has yet to read. */
  editsSources?: boolean;
  /** Where to keep decisions that hold for other importers too; nothing if this one's may differ. */
  decisionsFor?: (importer: string, specifier: string) => Map<string, Decision> | undefined;
  /** The declarations at hand were emitted with the code, so an alias to one of them supplies more than types. */
  isEmitted?: (declaration: string) => boolean;
}

export interface Decision extends Rewrite {
  /** What the user's aliases, rules or transformer gave, before the resolver completed it. */
  chosen?: string;
  /** Why the site was left as it is. */
  problem?: Problem;
  /** The user asked for the site to stay, so nothing is added to it either. */
  isLeftAlone?: boolean;
}
