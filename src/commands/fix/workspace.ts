import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { extensionOf, isCode, isDeclaration, isTypeScript } from "../../core/extensions";
import { createCachedFileSystem, type Snapshot } from "../../resolve/file-system";
import { createOutputLayout, type OutputLayout } from "../../resolve/output-layout";
import { createProjects, type Projects } from "../../resolve/projects";
import { createResolver, type Resolver } from "../../resolve/resolver";
import type { Tsconfig } from "../../resolve/tsconfig";
import { dialectOf, type Dialect } from "../../text/parse";
import { createScanner } from "../../text/scan";
import { readSourceFile, type SourceFile } from "../../text/source-file";
import type { TextSite } from "../../text/text-site";
import { toList, type InputOptions } from "./options";

/** The files of a project, and the means to read them, for one run of `fix`, `check` or `build`. */
export interface Workspace {
  cwd: string;
  fileSystem: Snapshot;
  projects: Projects;
  /** The configs that the user named. */
  configs: Tsconfig[];
  layout: OutputLayout;
  resolver: Resolver;
  /** Findings are added here. */
  diagnostics: Diagnostic[];
  read(file: string): SourceFile;
  scan(source: SourceFile): TextSite[];
  dialectOf(file: string): Dialect;
  isJavaScript(file: string): boolean;
  /** TypeScript that is no declaration. */
  isSource(file: string): boolean;
}

/** Files that are not on disk yet. */
export type VirtualTree = Pick<Workspace, "fileSystem" | "read">;

export function createWorkspace(options: InputOptions & { cwd: string; src?: unknown }, tree?: VirtualTree): Workspace {
  const { cwd } = options;
  const fileSystem = tree?.fileSystem ?? createCachedFileSystem();
  const diagnostics: Diagnostic[] = [];
  const projects = createProjects(fileSystem, (warning) => diagnostics.push(warning));
  const configs = toList(options.tsconfig).map((location) => projects.read(path.resolve(cwd, location)));
  const layout = createOutputLayout(fileSystem, projects, configs, cwd);
  const tsExt = extensionList(options.tsExt) ?? [".ts", ".tsx", ".mts", ".cts", ".mtsx", ".ctsx"];
  const jsExt = extensionList(options.jsExt) ?? [".js", ".jsx", ".mjs", ".cjs", ".mjsx", ".cjsx"];
  const scanner = createScanner(options.calls);
  const isSource = (file: string): boolean => tsExt.includes(extensionOf(file));
  const dialect = (file: string): Dialect =>
    !isSource(file) || isTypeScript(file) ? dialectOf(file) : file.endsWith("x") ? "tsx" : "ts";
  const isPatchingSources = options.src !== undefined;

  return {
    cwd,
    fileSystem,
    projects,
    configs,
    layout,
    resolver: createResolver({
      fileSystem,
      stage: isPatchingSources ? "source" : "output",
      tsconfig: isPatchingSources ? (importer) => projects.governing(importer, configs[0]) : layout.projectOf,
      relocate: isPatchingSources ? undefined : layout.relocate,
      isSuperseded: isPatchingSources ? undefined : layout.becameFolder,
      extensions:
        options.tsExt || options.jsExt ? [...jsExt, ...tsExt].filter((extension) => !isCode(extension)) : undefined,
    }),
    diagnostics,
    read: tree?.read ?? readSourceFile,
    scan: ({ text, file }) => scanner(text, file, dialect(file)),
    dialectOf: dialect,
    isJavaScript: (file) => jsExt.includes(path.extname(file)) && !isDeclaration(file),
    isSource,
  };
}

function extensionList(option: InputOptions["tsExt"]): string[] | undefined {
  return option === undefined
    ? undefined
    : toList(option).flatMap((list) => list.split(",").map((item) => withDot(item.trim())));
}

/** Other tools take `mjs` for `.mjs`. */
export function withDot(extension: string): string {
  return extension.startsWith(".") ? extension : `.${extension}`;
}
