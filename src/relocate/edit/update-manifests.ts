import path from "node:path";
import { isInside } from "../../core/paths";
import { readTsconfig } from "../../project/tsconfig";
import { findManifestReferences, isPackageManifest, type ManifestReference } from "../../formats/manifests";
import { withSource, type Reference } from "../../formats/references";
import { readJsonSettings } from "../../formats/settings";
import { findSettingPaths } from "../../formats/setting-paths";
import { isForeignSetting } from "../../formats/tool-configs";
import { baseAt, type Followed, type Importer, type MoveContext, type Revision } from "../context";
import { follow } from "../follow/follow";
import { checkLists } from "../warn/lists";

const CONFIG_DIR = "${configDir}";

/** The references of a package.json or a tsconfig, those in other tools' settings too, each with its revision. */
export function followManifest(context: MoveContext, text: string, file: Importer): Followed[] {
  const own = findManifestReferences(text, file.before).map((reference): Followed => {
    const revision = isPackageManifest(file.before)
      ? followInPackage(context, reference, file)
      : followInTsconfig(context, reference, file);
    return [reference, revision];
  });
  const find = (content: string): Reference[] =>
    findSettingPaths(
      (readJsonSettings(content) ?? []).filter(isForeignSetting),
      file.before,
      path.dirname(file.before),
    );
  const foreign = withSource(find(text), { text, find });
  return checkLists(context, own.concat(foreign.map((reference) => [reference, follow(context, reference, file)])));
}

/** The configs that this one extends or references, whatever their names are. */
export function linkedConfigs({ before }: MoveContext, text: string, file: string): string[] {
  if (isPackageManifest(file)) return [];
  const links = findManifestReferences(text, file).filter(
    ({ field }) => field === "extends" || field === "references.path",
  );
  return links.flatMap(({ value }) => {
    const named = path.resolve(path.dirname(file), value);
    return [named, `${named}.json`].find((config) => before.fileSystem.readText(config) !== undefined) ?? [];
  });
}

function followInPackage(context: MoveContext, reference: ManifestReference, file: Importer): Revision {
  const revision = follow(context, reference, file);
  const root = path.dirname(file.after);
  const isConfined = ["exports", "imports", "files"].includes(reference.field);
  if (!isConfined || revision.value === undefined || isInside(root, path.resolve(root, revision.value)))
    return revision;
  const message = `${JSON.stringify(reference.value)} has left the package, and \`${reference.field}\` cannot name what is outside it.`;
  return {
    problem: { code: "left-package", message, suggestion: "Remove the entry, or keep the file in the package." },
  };
}

function followInTsconfig(context: MoveContext, reference: ManifestReference, file: Importer): Revision {
  const { value, field } = reference;
  if (value.startsWith(CONFIG_DIR)) {
    // In a shared base, it stands for the folder of whichever config extends it.
    if (path.basename(file.before) !== "tsconfig.json") return {};
    const revision = follow(context, { ...reference, value: value.replace(CONFIG_DIR, ".") }, file);
    return { ...revision, value: revision.value && `${CONFIG_DIR}/${revision.value.replace(/^\.\//, "")}` };
  }
  if (field !== "compilerOptions.paths") return follow(context, reference, file);

  const { baseUrl } = readTsconfig(context.before.fileSystem, file.before);
  const [before, after] = baseUrl
    ? [baseUrl, baseAt(context.relocation, baseUrl, file)]
    : [file.before, file.after].map((name) => path.dirname(name));
  // The targets are read as a TypeScript file in that folder would read them.
  return follow(context, reference, { before: path.join(before!, "_.ts"), after: path.join(after!, "_.ts") });
}
