// Whether a build made a file that lies in the output folder. Only such a file is overwritten or removed.
import fs from "node:fs";
import path from "node:path";
import {
  declarationExtensionOf,
  isCode,
  isDeclaration,
  runtimeExtensionOf,
  withExtension,
} from "../../core/extensions";
import { cached, once } from "../../core/lazy";
import { ancestors, isInNodeModules, isInside, parentOf, posixRelative, rebase } from "../../core/paths";
import { findMapComment, readInlineMap } from "../../edit/map-comment";
import { parseMap } from "../../edit/source-map";
import { askGitForTracked } from "../../files/git";
import { createIgnorePatterns } from "../../files/gitignore";
import { createMatcher } from "../../files/matcher";
import { findManifestReferences } from "../../formats/manifests";
import { createCachedFileSystem, kindOf, statOf } from "../../fs/file-system";
import { outDirsOf } from "../../project/tsconfig";
import type { Build } from "../build";
import type { Emitted } from "../emitted-tree";
import { isBundle, outputFolderOf } from "../package/entries";
import { createModuleIndex } from "../package/modules";
import { outDirsOfSetup, rootOf } from "../setup";
import { isAsRecorded, readRecord } from "./record";

export interface Evidence {
  exists(file: string): boolean;
  isRecorded(file: string): boolean;
  /** For a file that this build writes with other content. */
  mayOverwrite(file: string): boolean;
  /** For a file that this build does not write. */
  mayRemove(file: string): boolean;
}

/** The usual names. One counts only together with what the project says of the folder. */
const OUTPUT_NAME = /^(?:dist|lib|build|out|output|cjs|commonjs|esm?)$/;
const COMPILED = /^Object\.defineProperty\(exports, "__esModule"|^exports\.__esModule = true|^\/\/# sourceMappingURL=/m;

export function isCompilerOutput(file: string): boolean {
  return isCode(file.replace(/\.map$/, "")) || file.endsWith(".tsbuildinfo");
}

/** The files that would get other content, and may be the user's own. */
export function findForeignFiles(written: Emitted, { mayOverwrite, exists }: Evidence): string[] {
  const changes = (file: string): boolean => !fs.readFileSync(file).equals(written.get(file)!);
  return [...written.keys()].filter((file) => exists(file) && !mayOverwrite(file) && changes(file));
}

/** `written` is all that this build writes. Each question is put to git, or to the files, only when it comes up. */
export function gatherEvidence(build: Build, written: Emitted): Evidence {
  const { setup, rootDir } = build;
  const root = rootOf(setup);
  const fileSystem = createCachedFileSystem();
  // A listing does not show that a write to `a.js` would replace `A.js`.
  const exists = (file: string): boolean =>
    kindOf(fileSystem, file) === "file" || (!!fileSystem.list(parentOf(file)) && !!statOf(file)?.isFile());
  const record = once(() => readRecord(root).files);
  const inputs = once(() => new Set([...build.inputs, ...(setup.config?.files ?? [])]));
  /** `tsc` is kept from reading the output folder, even where `include` points into it. */
  const isIncludedByName = once(() => {
    const isInOutput = (pattern: string): boolean =>
      outDirsOfSetup(setup).some((outDir) => isInside(outDir, path.dirname(pattern)));
    return createMatcher(setup.config?.include.filter(isInOutput), root);
  });
  const isInput = (file: string): boolean => inputs().has(file) || (isDeclaration(file) && isIncludedByName()(file));
  const writesDeclarations = once(() => [...written.keys()].some(isDeclaration));
  const modules = once(() => createModuleIndex(setup, written, build.pathMap, (file) => outputFolderOf(setup, file)));
  const tracked = new Map<string, Set<string> | undefined>();
  const isIgnored = once(() => createIgnorePatterns(root));
  const manifest = path.join(root, "package.json");
  const references = once(() =>
    findManifestReferences(fileSystem.readText(manifest) ?? "{}", manifest).map(({ field = "", value }) => ({
      field,
      value,
      file: path.resolve(root, value),
    })),
  );

  const referencesTo = (file: string): ReturnType<typeof references> =>
    references().filter((one) => one.file === file || one.file === withExtension(file, ""));

  /** An entry that stands for a module of this build names that module's former output. */
  const isNamed = (file: string): boolean =>
    isInput(file) ||
    referencesTo(file).some(
      ({ field, value }) =>
        isBundle(field, value) || !writesSameKind(file, modules().filesOf(modules().stemOf(file) ?? "")),
    );

  /** Only a map that leads to this project's sources: a vendored library comes with its own. */
  function hasOwnMap(file: string): boolean {
    const url = file.endsWith(".map") ? undefined : findMapComment(fileSystem.readText(file) ?? "")?.url;
    const json = (url && readInlineMap(url)?.json) || fileSystem.readText(file.replace(/(?:\.map)?$/, ".map"));
    const { sources = [], sourceRoot } = (json && parseMap(json)) || {};
    const isSource = (name: string | null): boolean => {
      const source = path.resolve(path.dirname(file), sourceRoot ?? "", name ?? "");
      return isInside(rootDir, source) && !outDirsOfSetup(setup).some((outDir) => isInside(outDir, source));
    };
    return sources.some(isSource);
  }

  /** Where the build makes no declarations, such a pair was written by hand. */
  function hasCounterpart(file: string): boolean {
    const code = file.replace(/\.map$/, "");
    const other = withExtension(code, isDeclaration(code) ? runtimeExtensionOf(code) : declarationExtensionOf(code));
    return isCode(code) && exists(code) && exists(other) && !isInput(other) && writesDeclarations();
  }

  const hasUsualName = (file: string): boolean => OUTPUT_NAME.test(posixRelative(root, file).split("/")[0]!);
  const isIgnoredByGit = (file: string): boolean =>
    [...ancestors(file)].some((one) => one !== root && isInside(root, one) && isIgnored()(one, one !== file));

  /** --out-dir alone is not enough: it may be a slip. */
  function isCalledOutput(file: string, outDir: string): boolean {
    const isConfigured = (folder: string): boolean => isInside(folder, file) && !isInside(folder, setup.folder);
    if ((setup.config && outDirsOf(setup.config).some(isConfigured)) || isInside(path.join(setup.folder, "dist"), file))
      return true;
    const isInManifest = references().some((one) => isInside(outDir, one.file) && !one.field.startsWith("scripts"));
    return [isInManifest, hasUsualName(file), isIgnoredByGit(file)].filter(Boolean).length >= 2;
  }

  function isInOutputPlace(file: string): boolean {
    const outDir = outDirsOfSetup(setup).find((folder) => isInside(folder, file));
    if (outDir === undefined || !isCalledOutput(file, outDir)) return false;
    const real = fileSystem.realPath(outDir);
    const known = cached(tracked, real, askGitForTracked);
    return known ? !known.has(rebase(file, outDir, real)) : isIgnoredByGit(file);
  }

  const showsBuild = (file: string): boolean =>
    file.endsWith(".tsbuildinfo") || hasOwnMap(file) || hasCounterpart(file);
  /** As in a fresh clone of a project that commits its output. */
  const holdsEarlierBuild = once(
    () =>
      record().size === 0 &&
      [...written].some(
        ([file, bytes]) => bytes.length > 20 && isCode(file) && exists(file) && fs.readFileSync(file).equals(bytes),
      ),
  );

  return {
    exists,
    isRecorded: (file) => record().has(file),
    mayOverwrite(file) {
      if (record().has(file)) return true;
      if (isInput(file) || isPackageRoot(file, fileSystem.readText(file))) return false;
      const isStartedByScript = referencesTo(file).some(({ field }) => field.startsWith("scripts"));
      if (isInOutputPlace(file) && (!isStartedByScript || hasUsualName(file) || isIgnoredByGit(file))) return true;
      return (
        !isInNodeModules(file) &&
        (showsBuild(file) || COMPILED.test(fileSystem.readText(file) ?? "") || holdsEarlierBuild())
      );
    },
    mayRemove(file) {
      if (isAsRecorded(record(), file)) return true;
      if (!isCompilerOutput(file) || isNamed(file.replace(/\.map$/, ""))) return false;
      return isInOutputPlace(file) || (!isInNodeModules(file) && showsBuild(file));
    },
  };
}

function writesSameKind(file: string, outputs: readonly string[]): boolean {
  return outputs.some((output) => isDeclaration(output) === isDeclaration(file));
}

function isPackageRoot(file: string, text = ""): boolean {
  return path.basename(file) === "package.json" && /"name"\s*:/.test(text);
}
