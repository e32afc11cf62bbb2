// What each version of Node can do without a flag.

/** The first version of each release line that has the feature. Every line after the last one named has it too. */
const FEATURES = {
  /** `with { type: "json" }` */
  importAttributes: ["18.20", "20.10"],
  importMetaDirname: ["20.11", "21.2"],
  importMetaMain: ["22.18", "24.2"],
  /** A file with no `type` is an ES module if its syntax says so. */
  syntaxDetection: ["20.19", "22.7"],
  /** `require` loads an ES module, and gives its export named `"module.exports"` if there is one. */
  requireModule: ["20.19", "22.12"],
  /** `import` gives CommonJS an export named `"module.exports"`. */
  moduleExportsName: ["23.1"],
  typeStripping: ["22.18", "23.6"],
  wasmImports: ["22.19", "24.5"],
  /** A key of `imports` that starts with `#/`. */
  slashImports: ["24.14", "25.4"],
} as const;

export type NodeFeature = keyof typeof FEATURES;

/** Whether a version such as `20.19.1` has a feature. Default: the running Node, which a flag may let strip types. */
export function nodeHas(feature: NodeFeature, version?: string): boolean {
  if (feature === "typeStripping" && !version)
    return Boolean((process.features as { typescript?: unknown }).typescript);
  const [major = 0, minor = 0] = (version ?? process.versions.node).split(".").map(Number);
  return FEATURES[feature].some((first, index, all) => {
    const [line = 0, since = 0] = first.split(".").map(Number);
    return major === line ? minor >= since : major > line && index === all.length - 1;
  });
}

/** The versions that have a feature, as `engines.node` would say it: `^20.19 || >=22.12`. */
export function rangeWith(feature: NodeFeature): string {
  return FEATURES[feature].map((first, index, all) => (index < all.length - 1 ? "^" : ">=") + first).join(" || ");
}

/** Whether each alternative of an `engines.node` starts at a version that has the feature. */
export function rangeHas(feature: NodeFeature, range: string): boolean {
  return range.split("||").every((part) => nodeHas(feature, /^[^<\d]*([\d.]+)/.exec(part)?.[1] ?? "0"));
}
