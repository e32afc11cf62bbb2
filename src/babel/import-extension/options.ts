import { aBoolean, aString, listOf, recordOf, type Shape } from "../../core/validate";

/** The options of babel-plugin-add-import-extension and babel-plugin-replace-import-extension, under their names. */
export interface ImportExtensionOptions {
  /** Accepted, with no effect: a written extension always becomes that of the built file. */
  replace?: boolean | null;
  /** More extensions, without their dots, that give way to `extension`. */
  observedScriptExtensions?: readonly string[] | null;
  /** The written end of a relative import to its new end. `""` stands for no extension. */
  extMapping?: Readonly<Record<string, string>> | null;
}

export const IMPORT_EXTENSION_OPTIONS: Record<keyof ImportExtensionOptions, Shape> = {
  replace: aBoolean,
  observedScriptExtensions: listOf(aString),
  extMapping: recordOf(aString),
};

export function hasImportExtensionOptions(options: ImportExtensionOptions): boolean {
  return (options.replace ?? options.observedScriptExtensions ?? options.extMapping) != null;
}
