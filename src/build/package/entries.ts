// What the strings of package.json should say of this build.
import path from "node:path";
import { isDeclaration } from "../../core/extensions";
import { posixRelative } from "../../core/paths";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { formatByName, type Format } from "../formats";
import type { ModuleIndex } from "./modules";

/** The files of a build, as package.json names them. */
export interface Entries {
  /** What was built: both, or one. */
  formats: readonly Format[];
  /** The package's own format. */
  own: Format;
  stemOf(written: string, takesSources?: boolean): string | undefined;
  /** A module's code or declarations in a format, or in the other if it has only that. */
  pathOf(stem: string, format: Format, kind: "code" | "types"): string | undefined;
  /** Whether the file will be there after the build, whoever wrote it. */
  exists(written: string): boolean;
}

export function createEntries(
  root: string,
  index: ModuleIndex,
  formats: readonly Format[],
  own: Format,
  fileSystem: FileSystem,
): Entries {
  const plain = formats.length === 1 ? formats[0]! : own;
  return {
    formats,
    own,
    stemOf: (written, takesSources) => index.stemOf(path.resolve(root, written), takesSources),
    exists: (written) => kindOf(fileSystem, path.resolve(root, written)) === "file",
    pathOf(stem, format, kind) {
      const files = index.filesOf(stem).filter((file) => isDeclaration(file) === (kind === "types"));
      const file = files.find((one) => (formatByName(one) ?? plain) === format) ?? files[0];
      return file && `./${posixRelative(root, file)}`;
    },
  };
}

/** A bundle for a `<script>` tag, which only a bundler makes. `key` is its field or condition. */
export function isBundle(key: string, written: string): boolean {
  return /^(?:unpkg|jsdelivr|umd|umd:main|script)$/.test(key) || /(?:\.(?:min|umd|iife|global)\.c?js$)/.test(written);
}

/** With or without `./`, as the old path was. */
export function spellLike(written: unknown, target: string): string {
  return typeof written === "string" && !written.startsWith("./") ? target.replace(/^\.\//, "") : target;
}
