// Converts one file for a host that hands files over one by one, and writes nothing.
import type { Diagnostic } from "../core/diagnostics";
import { UTF8 } from "../core/encoding";
import { RespecifyError } from "../core/error";
import { createResolver } from "../resolve/find/resolver";
import { commonStyle } from "./analyse/style";
import { decide } from "./decide/decide";
import { convertText } from "./edit/convert";
import { isConverted } from "./model";
import { overrulesOf, spellingSettingsOf, type ConversionOptions } from "./options";
import { createGraph } from "./package/graph";
import { IN_PLACE } from "./package/destinations";
import { createSources, type FactCache } from "./package/sources";
import { createSpeller } from "./package/speller";
import { createFileAccess, type FileAccess } from "./package/file-access";
import { diagnosticsOf } from "./report";

/** `text` is missing if the file is to stay as it is. */
export type FileConverter = (source: string, file: string) => { text?: string; diagnostics: Diagnostic[] };

/** Looks at what the file loads, but cannot see who loads it. Its imports work whether or not those are converted. */
export function createFileConverter(options: ConversionOptions): FileConverter {
  const known: FactCache = new Map();
  const overrules = overrulesOf(options);
  return (source, file) => {
    const around = createFileAccess(options.fileSystem);
    const { fileSystem } = around;
    const read: FileAccess["read"] = (name) =>
      name === file ? { file, text: source, bytes: Buffer.from(source), encoding: UTF8 } : around.read(name);
    const sources = createSources({ ...around, read }, known);
    const resolver = createResolver({ fileSystem, stage: "source", tsconfig: false });
    function findSource(specifier: string, importer: string): string | undefined {
      const found = resolver.resolve(specifier, importer, "require");
      return found.kind === "file" ? found.file : undefined;
    }
    const graph = createGraph({
      fileSystem,
      sources,
      findSource,
      isSelected: (_, facts) => facts.syntax === "commonjs" || facts.isMixed,
    });
    const module = graph.add(file);
    if (!module) {
      const { diagnostics } = sources.factsOf(file) as RespecifyError;
      return { diagnostics: diagnostics.map((found) => ({ ...found, severity: "warning", suggestion: undefined })) };
    }
    if (!module.selected) return { diagnostics: [] };
    graph.link();
    decide([...graph.modules.values()], { ...overrules, app: false, visibleIn: graph.visibleIn, isSingleFile: true });
    const diagnostics = diagnosticsOf(module, source, file, overrules.assumeStrict, 0).filter(
      ({ severity }) => severity !== "info",
    );
    if (!isConverted(module)) return { diagnostics };
    const spelling = createSpeller(graph, IN_PLACE, spellingSettingsOf(options)).spellingOf(module);
    const analysis = sources.takeAnalysis(file);
    return {
      text: convertText({ module, analysis, spelling, destination: file, linkEdits: [], style: commonStyle([]) }),
      diagnostics,
    };
  };
}
