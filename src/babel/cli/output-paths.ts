import path from "node:path";
import { extensionOf, isCode, isDeclaration, runtimeExtensionOf, withExtension } from "../../core/extensions";
import type { Completion } from "../../resolve/complete/completion";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { chosenExtension, isDependency, type ExtensionOption } from "../../resolve/options";
import type { CliBuild } from "./build";

/** Where `@babel/cli` puts each file, by its command line and the option `extension`. */
export function createOutputPaths(
  option: ExtensionOption | null | undefined,
  cli: CliBuild,
  fileSystem: FileSystem,
): Pick<Completion, "outputOf" | "folderOf"> {
  const folderOf = (importer: string): string => path.dirname(cli.destinationOf(importer) ?? importer);
  const needsCompiling = (file: string): boolean =>
    !isDeclaration(file) && runtimeExtensionOf(file) !== extensionOf(file);

  function outputExtension(file: string): string | undefined {
    if (isDeclaration(file) || cli.compiles(file)) return chosenExtension(option, file, true) ?? cli.extensionFor(file);
    const isCopied = !needsCompiling(file);
    // A single extension applies only to compiled files. A map or a function applies to copied ones too.
    const chosen = isCopied && typeof option === "string" ? undefined : chosenExtension(option, file);
    return chosen ?? (isCopied ? extensionOf(file) : undefined);
  }

  function outputOf(file: string, importer: string, isExact: boolean): string | undefined {
    if (isExact && isDeclaration(file)) return file;
    const extension = outputExtension(file);
    const rename = (place: string): string | undefined => extension && withExtension(place, extension);
    const destination = cli.destinationOf(file);
    if (destination !== undefined) return cli.isOverwritten(file) ? undefined : rename(destination);
    if (isDependency(file, importer)) return file;

    // The file is none of the inputs. Another step may put it at the same place relative to the output.
    const besideOutput = path.resolve(folderOf(importer), path.relative(path.dirname(importer), file));
    if (cli.isPartOfLargerBuild(importer) || isDeclaration(file)) return rename(besideOutput);
    const candidates =
      besideOutput === file && isCode(file) && !needsCompiling(file)
        ? []
        : [rename(besideOutput), needsCompiling(file) ? undefined : besideOutput];
    return candidates.find((place) => place && kindOf(fileSystem, place)) ?? (needsCompiling(file) ? undefined : file);
  }

  return { outputOf, folderOf };
}
