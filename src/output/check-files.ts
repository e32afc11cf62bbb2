import type { Diagnostic } from "../core/diagnostics";
import { createLocator } from "../core/positions";
import type { CommonOptions } from "../files/plan";
import { createSiteCheck } from "./check-site";
import { forEachFile } from "./each-file";
import { findCommonJsSyntaxError, findFormatMismatch } from "./format";
import type { OutputTree } from "./tree";

export function checkFiles(tree: OutputTree, files: readonly string[], options: CommonOptions): Diagnostic[] {
  const checkSite = createSiteCheck(tree, files);
  forEachFile(files, "Checking", options, (file) => {
    const source = tree.read(file);
    const locate = createLocator(source.text);
    const sites = tree.scan(source);
    const mismatch =
      findFormatMismatch(tree.fileSystem, source, sites) ??
      (file.endsWith(".cjs") ? findCommonJsSyntaxError(source) : undefined);
    if (mismatch) tree.diagnostics.push({ ...mismatch, severity: "error" });
    for (const site of sites) {
      const finding = checkSite(site, file);
      if (finding) tree.diagnostics.push({ severity: "error", ...finding, file, ...locate(site.offset) });
    }
  });
  return tree.diagnostics;
}
