/** Names or patterns with white space between them. */
export type Words = string;

/** What we know of another tool. Every field but the name is optional. */
export interface Tool {
  /** As its makers spell it. */
  name: string;
  /** The packages that bring it. The first that a project has gives its version. */
  packages?: Words;
  /** Its programs, each key a list of their names. */
  commands?: Record<Words, ToolCommand>;
  /** Its config files, as `jest.config.*` or `.storybook/main.*`. `*` is any text within one name. */
  configs?: Words;
  /** It loads a config that is code with `require`, and may know no other name for it. */
  requiresConfig?: boolean;
  /** Files that may hold its settings, but may as well be another tool's, or the program's own. */
  sharedConfigs?: Words;
  /** The key of package.json that holds its settings. */
  manifestKey?: string;
  /** Where the paths in its settings start, unless a setting says otherwise. Default: `config`. */
  from?: Base;
  /** What a path in its settings may start with, to name a folder. */
  prefixes?: Record<string, Base>;
  settings?: PathSetting[];
  places?: Place[];
  /** Other tools and programs use it as a library, so its places count only with a config or a script. */
  embeds?: boolean;
  /** The folder that it serves at the root of a site. */
  publicFolder?: string;
  /** What belongs to a file named `{name}{ext}` and must move with it, from that file's folder. */
  companions?: { code?: Words; assets?: Words };
  /** Likewise for an asset, but only where the tool is used: it chooses among these by itself. */
  variants?: Words;
  /** A relative specifier of types that it generates for each file, wherever that lies. `{name}` is the file's. */
  generatedTypes?: string;
  /** Files that it writes, and so keeps up to date by itself. */
  generates?: Words;
  /** Aliases that hold with no config, each key a list of their names. */
  aliases?: Record<Words, Base>;
  /** The first version that reads each syntax, or false if none does. What is not listed, it reads or never sees. */
  syntax?: Partial<Record<Syntax, string | false>>;
  tests?: TestRunner;
  /** The keys of package.json that give entry points by their sources: a map of subpaths, a main source, or globs. */
  entryKeys?: Words;
  /** Files in a package's folder that say how its built program is started. */
  launchFiles?: Words;
  /** In a package that has its `manifestKey`, `a{suffix}.cts` takes the place of `a.ts` in CommonJS; so for `.mts`. */
  standIns?: { esm?: string; cjs?: string };
  /** It joins modules, so the names of its outputs need not follow those of the sources. A string is the subcommand that does. */
  bundles?: true | string;
}

export interface ToolCommand {
  /** What its plain arguments are. `command`: it starts the program that follows. `names`: anything but files. */
  args?: "paths" | "modules" | "command" | "names";
  /** What it does to the files that it is given, where it does more than read them. */
  effect?: "compiles" | "copies" | "removes";
  /** Subcommands after which it starts another program. */
  starts?: Words;
  /** Words that choose what it does, and are no arguments. */
  subcommands?: Words;
  /** Flags whose value is a path. */
  pathFlags?: Words;
  /** Flags whose value is a path that it writes. */
  outputFlags?: Words;
  /** Flags whose value is a module to load. */
  moduleFlags?: Words;
  /** Flags that take any other value. */
  valueFlags?: Words;
  /** It writes a file for each source in its folder argument, laid out alike if it has the flag that it `needs`. */
  compiles?: { outDirFlags: Words; needs?: string };
}

/** Settings that name files. */
export interface PathSetting {
  /** The last keys that lead to each, without indexes: `build.outDir`, `input.*`. `*` is any one key. */
  keys: Words;
  /**
   * Default: `path`, which is a file, a folder or a glob. A `module` may be a package's name instead, a `file` has an
   * extension, a `handler` is `file.export`, and a `name` is no path, however it looks.
   */
  holds?: "path" | "module" | "file" | "handler" | "output" | "command" | "name";
  /** This holds for the last key itself too. The key of a command is a path or a glob. */
  keyed?: boolean;
  from?: Base;
  /** What is lost by leaving the list: a match of a glob (the default), also a file in a folder, or a package. */
  list?: "files" | "packages";
  /** The tool looks only below the base, so these cannot lead out of it. */
  confined?: boolean;
  /** A glob without a slash matches a name in any folder. */
  anyDepth?: boolean;
  /** The tool loads these with `require`, so they cannot be ES modules. */
  required?: boolean;
}

export type Base =
  /** The config's folder. */
  | "config"
  /** The folder in which the tool runs. */
  | "cwd"
  /** The nearest folder, from the config's upwards, that has a file of this name. */
  | { holding: string }
  /** The folder that is the key after this one, on the way to the setting. */
  | { below: string }
  /**
   * The folder that a setting names. Without the setting, the first `default` that exists: `app/pages/..` is `app` if
   * that has `pages`. Before the version `since`, only the last default counts, `unless` that setting is there.
   * With `staysAtRoot`, a config that moves away from package.json is meant to go on working there.
   */
  | { key?: Words; default?: Words; staysAtRoot?: boolean; since?: { version: string; unless: Words } };

/** Files that the tool finds with no import and no setting. */
export interface Place {
  /** From the folder where the tool runs, or from `from`. */
  globs: Words;
  from?: Base;
  /** For messages: "routes". A file may move between places that hold the same. */
  what: string;
  /** Settings, fields of package.json and flags that replace the globs. */
  unless?: Words;
  /** One of these files of the tool may name it instead. If that has been edited, all is well. */
  unlessFollowed?: "configs" | "sharedConfigs";
  /** Settings that add folders or globs to them. */
  extendedBy?: Words;
  /** The file's name means something, as a migration's does, so it must not change either. */
  named?: boolean;
  /** How other files refer to it, given its path: as a URL, or as a tag. */
  calledBy?: (file: string) => string[];
  /** A file that nothing calls so may leave. */
  optional?: boolean;
  required?: boolean;
}

export type Syntax =
  /** `import` and `export` */
  | "modules"
  | "dynamic-import"
  | "import-meta"
  /** `import.meta.dirname` and `import.meta.filename` */
  | "import-meta-dirname"
  | "export-star-as"
  | "top-level-await"
  /** `export { a as "module.exports" }` */
  | "string-names"
  /** `with { type: "json" }` */
  | "import-attributes"
  /** An `import` of a JSON file */
  | "json-modules"
  /** `node:fs` */
  | "node-prefix";

export interface TestRunner {
  /** The files that it runs unless it is told otherwise, by the first version that does so, the newest first. */
  globs?: [since: string, globs: Words][];
  /** The settings that replace them. */
  keys?: Words;
  /** Those of `keys` that hold regular expressions. */
  regexKeys?: Words;
  from?: Base;
  /** What it runs of a folder that it is given. Default: the same `globs`. */
  inFolder?: string;
  /** The setting or flag without which it does not look into subfolders. */
  recursiveBy?: Words;
  /** The settings and flags that list the extensions which it runs. */
  extensionsBy?: Words;
  /** The flag without which the program runs no tests. */
  flag?: string;
  summary?: TestSummary;
}

/** In each `line`, the numbers that `ran` captures are added up, and those that `skipped` captures are taken off. */
export interface TestSummary {
  line: RegExp;
  ran: RegExp;
  skipped?: RegExp;
}
