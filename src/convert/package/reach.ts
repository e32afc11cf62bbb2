// Which files a computed `require` may load. Those keep their names, and go on answering to `require`.
import path from "node:path";
import { toPosix } from "../../core/paths";
import { isRelative, meansFolder } from "../../core/specifiers";
import type { ComputedFacts } from "../facts";
import { withImporters, type Module } from "../model";
import type { Graph } from "./graph";

export function noteReach(graph: Graph): void {
  const modules = [...graph.modules.values()];
  const named = (text: string, from: Module): Module[] => {
    const module = graph.modules.get(graph.load(isRelative(text) ? text : `./${text}`, from.file, "require") ?? "");
    return module && module !== from ? [module] : [];
  };
  // A name such as "worker.js" may be handed to anything that starts or reads a file.
  for (const module of modules)
    for (const text of module.facts.pathStrings)
      if (text.endsWith(".js")) for (const file of named(text, module)) file.needsName = true;
  const unclaimed = modules.filter(
    ({ importers, isEntry, facts }) => importers.size === 0 && !isEntry && facts.exports.shape !== "none",
  );

  for (const module of modules.filter(({ facts }) => facts.computed.length > 0)) {
    const above = withImporters(module);
    const isStarter = (other: Module): boolean => other === module || (above.has(other) && other.importers.size === 0);

    // A runner cannot require an ES module, so there a wrong guess would keep many files. It takes only its callers' strings.
    const sources = module.runner ? [...above] : modules;
    let mentioned: Module[] | undefined;
    const findMentioned = (): Module[] =>
      sources.flatMap((source) =>
        source.facts.pathStrings.flatMap((text) => [
          ...named(text, source),
          ...(isRelative(text) ? named(text, module) : []),
        ]),
      );

    module.reached = module.facts.computed.map((computed) => {
      if (computed.prefix !== "" && !isRelative(computed.prefix)) return [];
      const likely = computed.prefix ? matching(modules, module, computed) : (mentioned ??= findMentioned());
      const possible =
        computed.prefix || module.runner
          ? []
          : unclaimed.filter((other) => !isStarter(other) && endsAs(other, computed));
      const reached = new Set(likely.filter((other) => !isStarter(other)));
      for (const other of [...reached, ...possible]) {
        other.needsName = true;
        // A guess is no reason to give a script an empty object.
        if (!computed.isUsed || (!computed.prefix && other.shape === "none")) continue;
        if (computed.isImport) other.wanted.add("default").add("*");
        else other.required = true;
      }
      if (computed.isImport) return [];
      const loaded = [...reached, ...(computed.loadsAt === undefined ? [] : possible)];
      // With no fixed start these are guesses, and a guess must not make a cycle.
      return computed.prefix ? loaded : loaded.filter((other) => !above.has(other));
    });
  }
}

function matching(modules: readonly Module[], from: Module, computed: ComputedFacts): Module[] {
  const { prefix, suffix } = computed;
  const start = toPosix(path.resolve(path.dirname(from.file), prefix)) + (meansFolder(prefix) ? "/" : "");
  // `./plugins/${x}` may load anything below that folder. `./${x}` is assumed to load only files beside this one.
  const depth = /^\.\/?$/.test(prefix) ? suffix.split("/").length : Infinity;
  return modules.filter((module) => {
    const file = toPosix(module.file);
    if (!file.startsWith(start) || !endsAs(module, computed)) return false;
    return (
      module.importers.size === 0 ||
      file
        .slice(start.length)
        .replace(/\/index\.js$/, "")
        .split("/").length <= depth
    );
  });
}

function endsAs(module: Module, { suffix }: ComputedFacts): boolean {
  const file = toPosix(module.file);
  return ["", ".js", "/index.js"].some((ending) => file.endsWith(suffix + ending));
}
