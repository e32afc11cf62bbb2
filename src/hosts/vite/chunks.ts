import path from "node:path";
import { createFinisher } from "../../output/maps";
import { toOperation } from "../../output/file-result";
import { createOutputTree } from "../../output/tree";
import { decode } from "../../core/encoding";
import { RespecifyError } from "../../core/error";
import { isCode, isDeclaration, withExtension } from "../../core/extensions";
import { isInside } from "../../core/paths";
import type { Site } from "../../core/sites";
import { isRelative, splitSuffix } from "../../core/specifiers";
import type { Operation } from "../../files/plan";
import { runPlan } from "../../files/run";
import { kindOf } from "../../fs/file-system";
import { dialectOf, parseCode } from "../../scan/parse";
import { editsByCallback, toUpdateError, type Spec } from "../../edit/update-specifiers";
import { editAddresses, findWorkerFiles, type BundleFile } from "./addresses";
import type { UserDecider } from "./decide";
import type { BundleRecords, ExtMap, Options } from "./options";

/** One output of a build. */
export interface BundleOutput {
  folder: string;
  bundle: readonly BundleFile[];
  format: string;
}

/** Updates and renames the code files of one output. */
export async function finishChunks(
  { folder, bundle, format }: BundleOutput,
  options: Options,
  decide?: UserDecider,
): Promise<void> {
  const extMap = extensionsFor(options.extMap ?? {}, format);
  const writer = options.writer ?? true;
  const pathOf = ({ fileName }: BundleFile): string => path.resolve(folder, fileName);
  const code = bundle.filter(({ fileName }) => isCode(fileName) && !isDeclaration(fileName));
  const files = new Map(code.map((file) => [pathOf(file), file]));
  const workerFiles = new Set(findWorkerFiles(code).map(pathOf));
  const renamed = (file: string): string =>
    workerFiles.has(file) ? file : withExtension(file, extMap[path.extname(file)] ?? path.extname(file));
  const changed = code.filter((file) => renamed(pathOf(file)) !== pathOf(file));
  const newExtensions = new Map(changed.map((file) => [file, extMap[path.extname(file.fileName)]!]));
  const renames = changed.length > 0;
  if (renames && bundle.some(({ fileName }) => /\.html$|manifest\.json$/.test(fileName))) refuseApplication();
  const staying = new Set(bundle.filter((file) => !newExtensions.has(file)).map(pathOf));
  for (const file of changed.map(pathOf)) if (staying.has(renamed(file))) refuseCollision(file, renamed(file));

  const records: BundleRecords = {};
  function planChunks(): Operation[] {
    const tree = createOutputTree({ cwd: folder });
    const { fileSystem } = tree;

    /** A file that exists and is not part of this output keeps its name. */
    const isForeign = (file: string): boolean =>
      workerFiles.has(file) || (!files.has(file) && kindOf(fileSystem, file) !== undefined);

    function followExtMap(specifier: string, importer: string, site: Site): string {
      const isComputed = site.rest !== undefined;
      const [written, suffix] = isComputed ? [specifier, ""] : splitSuffix(specifier);
      if (!isRelative(written)) return specifier;
      if (!isComputed)
        return isForeign(path.resolve(path.dirname(importer), written)) ? specifier : renamed(written) + suffix;
      const reached = path.resolve(path.dirname(importer), site.value.slice(0, site.value.lastIndexOf("/") + 1));
      const entries = [...(fileSystem.list(reached)?.keys() ?? [])].filter(
        (name) => path.extname(name) === path.extname(written),
      );
      const mayReach = entries.map((name) => path.join(reached, name));
      return mayReach.some(isForeign) && !mayReach.some((file) => files.has(file)) ? specifier : renamed(written);
    }

    const createRewriter = (user: UserDecider | undefined) => {
      const finish = createFinisher(tree, true, (file) => isInside(folder, file));
      return (file: string) => {
        const source = tree.read(file);
        if (renames && source.text.includes("__vite__mapDeps")) refuseApplication();
        const ast = parseCode(source.text, { dialect: dialectOf(file), file });
        const decided: Spec[] = [];
        const edits = editsByCallback(ast, source.text, (spec, site) => {
          const result = followExtMap(user?.(spec, site, file, fileSystem) ?? spec.value, file, site);
          if (site.kind !== "url" || result !== spec.value) decided.push(spec);
          return result;
        });
        const addresses = renames ? editAddresses(ast, source.text, files.get(file)!, newExtensions) : [];
        edits.push(
          ...addresses.filter((edit) => !decided.some(({ start, end }) => start <= edit.start && edit.end <= end)),
        );
        return finish({ source, destination: renamed(file), edits });
      };
    };

    if (typeof writer === "function") {
      const rewrite = createRewriter(decide);
      for (const file of files.keys()) {
        try {
          const { after, before } = rewrite(file)[0]!;
          records[renamed(file)] = { code: decode(after ?? before!).text, error: undefined };
        } catch (error) {
          records[renamed(file)] = { code: tree.read(file).text, error: toUpdateError(error, file) };
        }
      }
    }
    const user = writer === true ? decide : undefined;
    const outputs = user || options.extMap ? [...files.keys()].flatMap(createRewriter(user)) : [];
    return outputs.filter(({ from, to, after }) => after || from !== to).map((output) => toOperation(output, true));
  }

  await runPlan(
    { cwd: folder },
    { id: "vite chunks", idempotent: true, makePlan: () => ({ operations: planChunks(), diagnostics: [] }) },
  );
  if (typeof writer === "function") await writer(records);
}

/** Either format may be `.js`, by the package's `type`. So `extMap` must not give an ES module `.cjs`, or the reverse. */
function extensionsFor(extMap: ExtMap, format: string): Record<string, string | undefined> {
  const [own, other] = /^(?:es|esm|module)$/.test(format) ? [".mjs", ".cjs"] : [".cjs", ".mjs"];
  return Object.fromEntries(Object.entries(extMap).map(([from, to]) => [from, to === other ? own : to]));
}

function refuseApplication(): never {
  const message =
    "`extMap` is for libraries: it cannot update the HTML, manifest or preload lists that name these files.";
  throw new RespecifyError({
    code: "invalid-option",
    message,
    suggestion: "Set `entryFileNames` and `chunkFileNames` instead.",
  });
}

function refuseCollision(file: string, destination: string): never {
  const message = `\`extMap\` would give this file the name of ${path.basename(destination)}, which the build also writes.`;
  throw new RespecifyError({ code: "collision", file, message, suggestion: "Give one of them another name." });
}
