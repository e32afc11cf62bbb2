// One check for each tool whose settings assume CommonJS.
import path from "node:path";
import type { Problem } from "../../core/diagnostics";
import { posixRelative } from "../../core/paths";
import { isRecord } from "../../core/validate";
import { rangeHas, rangeWith } from "../../node/features";
import { stringsIn } from "../../fs/json";
import type { Package } from "../../project/packages";
import { isPublished } from "../../project/published";
import type { Module } from "../model";
import type { Project } from "../package/project";

/** A package in which something is converted. */
export interface ConvertedPackage extends Package {
  project: Project;
  modules: Module[];
  /** The converted files. */
  texts: string[];
  changesType: boolean;
}

/** `file` is from the package's folder. */
type Item = Problem & { file: string };

const MANIFEST = "package.json";

function namesIn({ project, root }: ConvertedPackage, pattern: RegExp): string[] {
  return [...(project.graph.fileSystem.list(root)?.keys() ?? [])].filter((name) => pattern.test(name));
}

function textOf({ project, root }: ConvertedPackage, name: string): string {
  return project.graph.fileSystem.readText(path.join(root, name)) ?? "";
}

function scriptsWith({ manifest: { scripts } }: ConvertedPackage, pattern: RegExp): string {
  const names = Object.entries(isRecord(scripts) ? scripts : {}).filter(([, script]) => pattern.test(String(script)));
  return names.map(([name]) => `"${name}"`).join(", ");
}

function checkEslint(converted: ConvertedPackage): Item[] {
  const { manifest, texts } = converted;
  const uses = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  const hasAttributes = uses(/\bwith \{ ?type:/);
  const year = hasAttributes
    ? 2025
    : uses(/ as ["']|^[^\s/].*\bawait import\(/m)
      ? 2022
      : uses(/import\.meta|export \* as/)
        ? 2020
        : 2015;
  const configs = namesIn(converted, /^(?:\.eslintrc|eslint\.config\.)/).map(
    (name) => [name, textOf(converted, name)] as const,
  );
  if (manifest.eslintConfig) configs.push([MANIFEST, JSON.stringify(manifest.eslintConfig)]);
  const items = configs.flatMap(([file, text]): Item[] => {
    const isFlat = file.startsWith("eslint.config");
    const type = /sourceType["']?\s*:\s*["']?(\w+)/.exec(text)?.[1] ?? (isFlat ? "module" : "script");
    const version = /ecmaVersion["']?\s*:\s*["']?(\w+)/.exec(text)?.[1] ?? (isFlat ? "latest" : "5");
    const isRecent = version === "latest" || Number(version) + (Number(version) < 2000 ? 2009 : 0) >= year;
    const settings = [
      type === "module" ? [] : '`sourceType: "module"`',
      isRecent ? [] : `\`ecmaVersion: ${year}\``,
    ].flat();
    const note = hasAttributes && !isFlat ? " Imports of JSON need ESLint 9.10 or later." : "";
    const suggestion = `Set ${settings.join(" and ")} for them.${note}`;
    return settings.length === 0
      ? []
      : [
          {
            code: "todo-eslint",
            file,
            message: "ESLint's settings may not let it parse the converted files.",
            suggestion,
          },
        ];
  });
  if (hasAttributes && scriptsWith(converted, /(?:^|[\s&])(?:semi)?standard(?:$|\s)/)) {
    const message = '`standard` cannot parse `with { type: "json" }`.';
    items.push({
      code: "todo-eslint",
      file: MANIFEST,
      message,
      suggestion: "Move to neostandard, or give it @babel/eslint-parser.",
    });
  }
  return items;
}

function checkLoaders(converted: ConvertedPackage): Item[] {
  const hook = /\bts-node\b(?![/-]esm| --esm)|@babel\/register|\bbabel-node\b|(?:-r|--require) esm\b/;
  const places = [
    [
      MANIFEST,
      stringsIn([converted.manifest.scripts, converted.manifest.mocha, converted.manifest.ava]).join("\n"),
    ] as const,
  ];
  return [
    ...places,
    ...namesIn(converted, /^(?:\.mocharc|nodemon\.json|\.taprc|ava\.config)/).map(
      (name) => [name, textOf(converted, name)] as const,
    ),
  ].flatMap(([file, text]) => {
    const tool = converted.changesType ? hook.exec(text)?.[0] : undefined;
    const suggestion =
      tool === "ts-node"
        ? "Use tsx, or `node --loader ts-node/esm`."
        : "Use a loader for ES modules, such as `--import tsx`.";
    return tool === undefined
      ? []
      : {
          code: "todo-loader",
          file,
          message: `${tool} hooks into \`require\`, and does not compile ES modules.`,
          suggestion,
        };
  });
}

function checkCoverage(converted: ConvertedPackage): Item[] {
  const scripts = scriptsWith(
    converted,
    /\b(?:nyc|istanbul)\s|\blab\s[^&|;]*(?<=\s)(?:-[ct]|--coverage|--threshold)\b/,
  );
  const message = `nyc, istanbul and lab do not measure ES modules (scripts: ${scripts}).`;
  return scripts ? [{ code: "todo-coverage", file: MANIFEST, message, suggestion: "Use c8." }] : [];
}

/** What is built, or ignored by git, is not converted, but comes under the new `"type"` too. */
function checkBuilds(converted: ConvertedPackage): Item[] {
  const { manifest, root, project, changesType } = converted;
  if (!changesType) return [];
  const isUnseen = (target: string): boolean =>
    /^[^*]*(?:\.js|\/[^./]+)$/.test(target) && !project.graph.modules.has(project.graph.fileNamed(root, target) ?? "");
  const entries = stringsIn([
    manifest.main,
    manifest.exports,
    manifest.bin,
    typeof manifest.browser === "string" ? manifest.browser : [],
  ]).filter(isUnseen);
  const scripts = scriptsWith(converted, /\bbabel\s.*(?:-d|--out-dir|-o|--out-file)\b|\bbrowserify\b|--format[= ]cjs/);
  const what = [
    entries.length > 0 ? [...new Set(entries)].join(", ") : [],
    scripts ? `the output of ${scripts}` : [],
  ].flat();
  const suggestion =
    'Build ES modules there, name the files .cjs, or give their folder a package.json with "type": "commonjs".';
  return what.length === 0
    ? []
    : [
        {
          code: "todo-build",
          file: MANIFEST,
          message: `Built .js files are now read as ES modules: ${what.join("; ")}.`,
          suggestion,
        },
      ];
}

/** Files with `import` that a compiler made CommonJS of, and that Node now loads as they are. */
function checkCompiledSources({ modules, root, changesType, project }: ConvertedPackage): Item[] {
  const { graph } = project;
  const fails = ({ file, facts, selected }: Module): boolean =>
    facts.syntax === "module" &&
    !selected &&
    file.endsWith(".js") &&
    facts.links.some(
      (link) => link.kind === "import" && graph.fileOfLink(link, file) && !graph.load(link.specifier, file, "import"),
    );
  const [first, ...more] = changesType ? modules.filter(fails) : [];
  if (!first) return [];
  const message = `This file${more.length > 0 ? `, like ${more.length} more,` : ""} has imports that only a compiler or bundler can follow.`;
  return [
    {
      code: "todo-specifiers",
      file: posixRelative(root, first.file),
      message,
      suggestion: "If Node is to load it, run `respecify fix` on it.",
    },
  ];
}

function checkEngines(converted: ConvertedPackage): Item[] {
  const { engines } = converted.manifest;
  const range = isRecord(engines) && typeof engines.node === "string" ? engines.node : undefined;
  if (range === undefined ? !isPublished(converted) : rangeHas("requireModule", range)) return [];
  const message = range === undefined ? "There is no `engines` field." : `\`engines.node\` is "${range}".`;
  const suggestion = `The converted files need "${rangeWith("requireModule")}".`;
  return [{ code: "todo-engines", file: MANIFEST, message, suggestion }];
}

export const TOOL_CHECKS = [checkEslint, checkLoaders, checkCoverage, checkBuilds, checkCompiledSources, checkEngines];
