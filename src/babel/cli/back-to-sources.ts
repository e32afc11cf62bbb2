import path from "node:path";
import type { Problem } from "../../core/diagnostics";
import { isCode } from "../../core/extensions";
import { relativePath } from "../../core/paths";
import type { Loader } from "../../core/sites";
import { splitPackageName } from "../../core/specifiers";
import { exportTargets, findScope, hasExports, importTargets } from "../../project/packages";
import type { Resolver } from "../../resolve/find/resolver";
import type { CliBuild } from "./build";

/** For a `#name`, or the package's own name, by which the output would load a file that the build compiles. */
export function describeWayBack(
  cli: CliBuild,
  resolver: Resolver,
  specifier: string,
  importer: string,
  loader: Loader,
): Problem | undefined {
  const output = specifier.startsWith(".") ? undefined : cli.outputFileOf(importer);
  const scope = output && findScope(resolver.fileSystem, path.dirname(output));
  if (!scope) return undefined;
  const field = specifier.startsWith("#") ? "imports" : "exports";
  const [name, subpath] = splitPackageName(specifier);
  if (field === "exports" && (name !== scope.manifest.name || !hasExports(scope))) return undefined;

  const conditions = ["node", loader];
  const [target] =
    field === "imports" ? importTargets(scope, specifier, conditions) : exportTargets(scope, subpath, conditions);
  if (!target?.startsWith("./")) return undefined;
  const named = path.resolve(scope.root, target);
  const found = resolver.resolveUnaliased(relativePath(path.dirname(importer), named), importer, loader);
  if (found.kind !== "file" || !isCode(found.file) || cli.destinationOf(found.file) === undefined) return undefined;
  // A build may put its output beside the sources.
  if (cli.outputFileOf(found.file) === named || !cli.compiles(found.file)) return undefined;
  return {
    code: "leads-to-source",
    message: `By \`${field}\` in package.json, ${JSON.stringify(specifier)} leads from the output back to ${target}.`,
    suggestion: "Point that entry at the built file, or write a relative path.",
  };
}
