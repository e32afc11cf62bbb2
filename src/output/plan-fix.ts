import { isInside } from "../core/paths";
import { withSeverities } from "../core/severity";
import type { Plan } from "../files/plan";
import { refuseCollisions } from "./collisions";
import { followRenamesInManifests } from "./manifest-renames";
import { findInputs, listInputs, rootsOf } from "./inputs";
import { findBrokenLinks } from "./stale-references";
import { createOutputNames } from "./names";
import type { FixOptions } from "./options";
import { toOperation } from "./file-result";
import { rewriteFiles } from "./rewrite-files";
import { createOutputTree } from "./tree";

export type FixSettings = FixOptions & { cwd: string };

export function planFix(options: FixSettings, isOurs: (file: string) => boolean = () => false): Plan {
  const tree = createOutputTree(options);
  const { cwd, fileSystem, diagnostics } = tree;
  const inputs = findInputs(tree, options);
  const { code, others, links } = listInputs(tree, inputs, options);
  const names = createOutputNames(tree, options, code, others, inputs.foreign);
  if (typeof options.debug === "function")
    options.debug(`Scanning ${names.files.length} files in ${inputs.patterns.join(", ")}`);

  // A file that a rename lands on is either refused or replaced, so there is no point in mending it.
  const leaving = names.files.filter((file) => names.destinationOf(file) !== file);
  const landings = new Set(leaving.map(names.destinationOf));
  if (landings.size > 0)
    names.files = names.files.filter((file) => !landings.has(file) || names.destinationOf(file) !== file);

  const roots = [cwd, ...rootsOf(inputs, tree)].map((root) => fileSystem.realPath(root));
  const outputs = rewriteFiles(tree, names, options, (file) =>
    roots.some((root) => isInside(root, fileSystem.realPath(file))),
  );
  const isInPlace = names.relocated(cwd) === cwd;
  if (!isInPlace) {
    const handled = new Set(outputs.map(({ from }) => from));
    for (const from of others) if (!handled.has(from)) outputs.push({ from, to: names.relocated(from) });
  }

  const unlinks = isInPlace && options.unlink !== false;
  const renames = new Map(
    unlinks ? outputs.filter(({ from, to, isNew }) => from !== to && !isNew).map(({ from, to }) => [from, to]) : [],
  );
  const manifests =
    renames.size > 0 ? followRenamesInManifests(fileSystem, renames, options.writeExports === true) : undefined;
  diagnostics.push(...(manifests?.diagnostics ?? []), ...findBrokenLinks(fileSystem, links, renames));
  refuseCollisions(
    tree,
    outputs.filter(({ to }) => !options.overwrite && !isOurs(to) && !renames.has(to)),
  );

  const findings = withSeverities(diagnostics, options);
  if (options.strict && findings.some(({ severity }) => severity === "error"))
    return { operations: [], diagnostics: findings };
  return {
    operations: [...outputs.map((output) => toOperation(output, unlinks)), ...(manifests?.operations ?? [])],
    diagnostics: findings,
  };
}
