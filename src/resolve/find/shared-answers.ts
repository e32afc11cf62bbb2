import { extensionOf } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { parentOf } from "../../core/paths";
import { splitPackageName } from "../../core/specifiers";
import { remembered } from "../../fs/file-system";
import { findScope, installFolders } from "../../project/packages";
import type { Resolver } from "./resolver";

/** Text that is the same for all folders from which Node finds the same packages. */
export const packageKeyOf = remembered(
  (fileSystem, folder) =>
    `${findScope(fileSystem, folder)?.root}\0${installFolders(fileSystem, fileSystem.realPath(folder))[0]}`,
);

/** What was found out about bare specifiers; nothing if this specifier may mean something else to this importer. */
export type SharedAnswers<Answer> = (specifier: string, importer: string) => Map<string, Answer> | undefined;

/**
 * A package's name or an alias means the same to all files of one type that have the same package.json, node_modules
 * and aliases: mostly, to a whole project. Those files share their answers.
 */
export function createSharedAnswers<Answer>({ fileSystem, aliasKeyOf }: Resolver): SharedAnswers<Answer> {
  const answersByKey = new Map<string, Map<string, Answer>>();
  let current: { importer: string; hasAliases: boolean; answers: Map<string, Answer> } | undefined;

  return (specifier, importer) => {
    if (current?.importer !== importer) {
      const aliasKey = aliasKeyOf(importer);
      const key = `${packageKeyOf(fileSystem, parentOf(importer))}\0${aliasKey}\0${extensionOf(importer)}`;
      current = { importer, hasAliases: aliasKey !== "", answers: cached(answersByKey, key, () => new Map()) };
    }
    // Through `baseUrl`, a file may have the name of the package that it imports.
    return current.hasAliases && importer.includes(splitPackageName(specifier)[0]) ? undefined : current.answers;
  };
}
