/** A tool that works by hooking into `require`, and so never sees an ES module. */
export interface RequireHook {
  name: string;
  /** How a command or a setting starts it. */
  start: RegExp;
  job: "compile" | "measure";
  remedy: string;
}

const compiles = { job: "compile", remedy: "Use a loader for ES modules, such as `--import tsx`." } as const;
const measures = { job: "measure", remedy: "Use c8." } as const;

export const REQUIRE_HOOKS: readonly RequireHook[] = [
  {
    name: "ts-node",
    start: /\bts-node\b(?![/-]esm| --esm)/,
    job: "compile",
    remedy: "Use tsx, or `node --loader ts-node/esm`.",
  },
  { name: "@babel/register", start: /@babel\/register/, ...compiles },
  { name: "babel-node", start: /\bbabel-node\b/, ...compiles },
  { name: "esm", start: /(?:-r|--require) esm\b/, ...compiles },
  { name: "nyc", start: /\bnyc\s/, ...measures },
  { name: "istanbul", start: /\bistanbul\s/, ...measures },
  { name: "lab", start: /\blab\s[^&|;]*(?<=\s)(?:-[ct]|--coverage|--threshold)\b/, ...measures },
];

/** Commands that write CommonJS unless they are told otherwise. */
export const COMMONJS_BUILD = /\bbabel\s.*(?:-d|--out-dir|-o|--out-file)\b|\bbrowserify\b|--format[= ]cjs/;
