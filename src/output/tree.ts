import path from "node:path";
import type { Program } from "@babel/types";
import type { Diagnostic } from "../core/diagnostics";
import { unlessRefused } from "../core/refusals";
import { extensionOf, isCode, isTypeScript, withDot } from "../core/extensions";
import type { Code } from "../link/wrong-format";
import { createCachedFileSystem, type Snapshot } from "../fs/file-system";
import { createTscOutput, type TscOutput } from "../project/tsc-output";
import { createTsconfigs, type Tsconfigs } from "../project/tsconfigs";
import { createResolver, type Resolver } from "../resolve/find/resolver";
import type { Tsconfig } from "../project/tsconfig";
import { dialectOf, parseCode, type Dialect } from "../scan/parse";
import { createOutliner, createScanner, type Outliner } from "../scan/scanner";
import { readSourceFile, type SourceFile } from "../core/source-file";
import type { Outline, TextSite } from "../scan/text-site";
import { toList, type InputOptions } from "./options";

/** The files of a project, and the means to read them, for one run of `fix`, `check` or `build`. */
export interface OutputTree {
  cwd: string;
  fileSystem: Snapshot;
  tsconfigs: Tsconfigs;
  /** The configs that the user named. */
  configs: Tsconfig[];
  tscOutput: TscOutput;
  resolver: Resolver;
  /** Findings are added here. */
  diagnostics: Diagnostic[];
  read(file: string): SourceFile;
  scan(source: Pick<SourceFile, "file" | "text">): TextSite[];
  /** A file of JavaScript, to be read further on demand. */
  codeOf(source: SourceFile): Code;
  /** For a look ahead at a file. One that cannot be scanned has none; it is refused in its own turn. */
  sitesOf(file: string): TextSite[];
  dialectOf(file: string): Dialect;
  isJavaScript(file: string): boolean;
  /** TypeScript that is no declaration. */
  isSource(file: string): boolean;
}

/** Files that are not on disk yet. */
export type VirtualTree = Pick<OutputTree, "fileSystem" | "read">;

export function createOutputTree(
  options: InputOptions & { cwd: string; src?: unknown },
  virtual?: VirtualTree,
): OutputTree {
  const { cwd } = options;
  const fileSystem = virtual?.fileSystem ?? createCachedFileSystem();
  const diagnostics: Diagnostic[] = [];
  const tsconfigs = createTsconfigs(fileSystem, (warning) => diagnostics.push(warning));
  const configs = toList(options.tsconfig).map((location) => tsconfigs.read(path.resolve(cwd, location)));
  const tscOutput = createTscOutput(fileSystem, tsconfigs, configs, cwd);
  const tsExt = extensionList(options.tsExt) ?? [".ts", ".tsx", ".mts", ".cts", ".mtsx", ".ctsx"];
  const jsExt = extensionList(options.jsExt) ?? [".js", ".jsx", ".mjs", ".cjs", ".mjsx", ".cjsx"];
  const scanner = createScanner(options.calls, true);
  let outliner: Outliner | undefined;
  const isSource = (file: string): boolean => tsExt.includes(extensionOf(file));
  const dialect = (file: string): Dialect =>
    !isSource(file) || isTypeScript(file) ? dialectOf(file) : file.endsWith("x") ? "tsx" : "ts";
  const isPatchingSources = options.src !== undefined;
  const read = virtual?.read ?? readSourceFile;
  const scan: OutputTree["scan"] = ({ text, file }) => scanner(text, file, dialect(file));

  return {
    cwd,
    fileSystem,
    tsconfigs,
    configs,
    tscOutput,
    resolver: createResolver({
      fileSystem,
      stage: isPatchingSources ? "source" : "output",
      tsconfig: isPatchingSources ? (importer) => tsconfigs.governing(importer, configs[0]) : tscOutput.tsconfigOf,
      relocate: isPatchingSources ? undefined : tscOutput.relocate,
      platforms: options.platforms ?? "auto",
      outDirOf: tscOutput.outDirOf,
      isSuperseded: isPatchingSources ? undefined : tscOutput.becameFolder,
      extensions:
        options.tsExt || options.jsExt ? [...jsExt, ...tsExt].filter((extension) => !isCode(extension)) : undefined,
    }),
    diagnostics,
    read,
    scan,
    codeOf({ text, file }) {
      let outline: Outline | undefined;
      let program: Program | undefined;
      return {
        text,
        outline: () => (outline ??= (outliner ??= createOutliner(options.calls))(text, file, "js")),
        program: () => (program ??= parseCode(text, { dialect: "js", file }).program),
      };
    },
    sitesOf: (file) => unlessRefused(() => scan(read(file))) ?? [],
    dialectOf: dialect,
    isJavaScript: (file) => jsExt.includes(extensionOf(file)),
    isSource,
  };
}

function extensionList(option: InputOptions["tsExt"]): string[] | undefined {
  return option === undefined
    ? undefined
    : toList(option).flatMap((list) => list.split(",").map((item) => withDot(item.trim())));
}
