import { RespecifyError } from "../../core/error";
import { cached } from "../../core/lazy";
import type { SourceFile } from "../../core/source-file";
import { analyse, type Analysis } from "../analyse/analyse";
import type { Facts } from "../facts";
import type { FileAccess } from "./file-access";

/** Syntax trees are kept for this many characters of source. The other files are parsed again when they are edited. */
const KEPT_CHARACTERS = 1_500_000;

export type Sources = ReturnType<typeof createSources>;

/** Facts from an earlier run, which hold as long as the text is the same. */
export type FactCache = Map<string, { text: string; facts: Facts }>;

/** Reads and analyses each file once. */
export function createSources(access: FileAccess, known?: FactCache) {
  const files = new Map<string, SourceFile>();
  const facts = new Map<string, Facts | RespecifyError>();
  const analyses = new Map<string, Analysis>();
  let room = KEPT_CHARACTERS;
  const read = (file: string): SourceFile => cached(files, file, access.read);

  function analyseFile(file: string): Facts | RespecifyError {
    try {
      const { text } = read(file);
      const earlier = known?.get(file);
      if (earlier?.text === text) return earlier.facts;
      const analysis = analyse(text, file);
      if ((room -= text.length) > 0) analyses.set(file, analysis);
      known?.set(file, { text, facts: analysis.facts });
      return analysis.facts;
    } catch (error) {
      if (error instanceof RespecifyError) return error;
      if (!(error instanceof RangeError)) throw error;
      const message = "The code is nested too deeply to be analysed.";
      return new RespecifyError({ code: "too-deep", file, message, suggestion: "Leave the file out with --exclude." });
    }
  }

  return {
    read,
    /** The file's facts, or why there are none. */
    factsOf: (file: string): Facts | RespecifyError => cached(facts, file, analyseFile),
    /** For the one edit of a file, after which its tree is let go. */
    takeAnalysis(file: string): Analysis {
      const analysis = analyses.get(file) ?? analyse(read(file).text, file);
      analyses.delete(file);
      return analysis;
    },
  };
}
