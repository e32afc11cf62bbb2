// Gathers all that a file takes from one module into one `import`.
import { cached } from "../../core/lazy";
import type { Printer } from "./printer";

export type ImportList = ReturnType<typeof createImportList>;

interface Clause {
  source: string;
  /** The statements among which the import goes. */
  home: string[];
  /** `*` is the namespace. */
  bindings: { name: string; local: string }[];
}

export function createImportList(printer: Printer) {
  const clauses = new Map<string, Clause>();
  const keyOf = (source: string): string => source.replace(/^(["'])node:(?!test\b|sqlite\b|sea\b)/, "$1");

  function statementsOf({ source, bindings }: Clause): string[] {
    const main = bindings.find(({ name }) => name === "default");
    const named = bindings
      .filter((binding) => binding !== main && binding.name !== "*")
      .map(({ name, local }) => (name === local ? name : `${printer.name(name)} as ${local}`));
    const namespaces = bindings.filter(({ name }) => name === "*").map(({ local }) => `* as ${local}`);
    // A namespace and a list of names cannot share a statement.
    const [first, ...more] = [named.length > 0 ? printer.list(named) : [], namespaces].flat();
    if (!main && !first) return [`import ${source}`];
    return [[main?.local, first].filter(Boolean).join(", "), ...more].map((what) => `import ${what} from ${source}`);
  }

  return {
    /** The first `home` that is given for a module gets its import, since that is when it loads. */
    add(source: string, home: string[], ...bindings: Clause["bindings"]): void {
      cached(clauses, keyOf(source), () => ({ source, home, bindings: [] })).bindings.push(...bindings);
    },
    /** The variable that was last given to this export. */
    localOf: (source: string, wanted: string): string | undefined =>
      clauses.get(keyOf(source))?.bindings.findLast(({ name }) => name === wanted)?.local,
    /** Puts each import at the start of its home. */
    write(): void {
      for (const clause of [...clauses.values()].reverse()) clause.home.unshift(...statementsOf(clause));
    },
  };
}
