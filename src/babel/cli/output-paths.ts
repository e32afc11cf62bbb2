import path from "node:path";
import { extensionOf, isCode, isDeclaration, runtimeExtensionOf, withExtension } from "../../core/extensions";
import type { Completion } from "../../resolve/complete/completion";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { chosenExtension, isDependency, outputByExtension, type ExtensionOption } from "../../resolve/options";
import type { CliBuild } from "./build";
import type { UnwrittenFiles } from "./unwritten-files";

type OutputPaths = Pick<Completion, "outputOf" | "folderOf">;

/** Where the build puts each file, from the `extension` option and the command line, as far as either is there. */
export function createOutputPaths(
  extension: ExtensionOption | null | undefined,
  cli: CliBuild | undefined,
  fileSystem: FileSystem,
  unwritten: UnwrittenFiles | undefined,
): OutputPaths {
  if (cli) return createCliOutputPaths(extension, cli, fileSystem, unwritten);
  return extension == null ? {} : { outputOf: outputByExtension(extension) };
}

function createCliOutputPaths(
  option: ExtensionOption | null | undefined,
  cli: CliBuild,
  fileSystem: FileSystem,
  unwritten: UnwrittenFiles | undefined,
): OutputPaths {
  const folderOf = (importer: string): string => path.dirname(cli.destinationOf(importer) ?? importer);
  const needsCompiling = (file: string): boolean =>
    !isDeclaration(file) && runtimeExtensionOf(file) !== extensionOf(file);

  function outputExtension(file: string): string | undefined {
    if (isDeclaration(file) || cli.compiles(file)) return chosenExtension(option, file, true) ?? cli.extensionFor(file);
    const isCopied = !needsCompiling(file);
    // One extension for all speaks of what is compiled; a map or a function may speak of any file.
    const chosen = isCopied && typeof option === "string" ? undefined : chosenExtension(option, file);
    return chosen ?? (isCopied ? extensionOf(file) : undefined);
  }

  function expect(output: string | undefined): string | undefined {
    if (output !== undefined) unwritten?.expect(output);
    return output;
  }

  function outputOf(file: string, importer: string, isExact: boolean): string | undefined {
    if (isExact && isDeclaration(file)) return file;
    const extension = outputExtension(file);
    const rename = (place: string): string | undefined => extension && withExtension(place, extension);
    const destination = cli.destinationOf(file);
    if (destination !== undefined) return cli.isOverwritten(file) ? undefined : expect(rename(destination));
    if (isDependency(file, importer)) return file;

    // The file is none of the inputs. Another step may put it at the same place relative to the output.
    const mirrored = path.resolve(folderOf(importer), path.relative(path.dirname(importer), file));
    if (cli.listsFiles && cli.isPartOfLargerBuild(importer)) return expect(rename(mirrored));
    if (cli.isPartOfLargerBuild(importer) || isDeclaration(file)) return rename(mirrored);
    const candidates =
      mirrored === file && isCode(file) && !needsCompiling(file)
        ? []
        : [rename(mirrored), needsCompiling(file) ? undefined : mirrored];
    return candidates.find((place) => place && kindOf(fileSystem, place)) ?? (needsCompiling(file) ? undefined : file);
  }

  return { outputOf, folderOf };
}
