import type { Quote } from "../core/literals";
import type { CallTable, Site, SiteKind } from "../core/sites";
import { escapeRegExp, hasWordEnding } from "../core/words";
import type { Dialect } from "./parse";
import { readPlainModule } from "./plain-module";
import type { TextSite } from "./text-site";
import { noteworthyPattern, Tokenizer } from "./tokenizer";
import {
  CLOSE_BRACE,
  CLOSE_PAREN,
  COLON,
  COMMA,
  DOT,
  END,
  giveUp,
  OPEN_BRACE,
  OPEN_PAREN,
  STAR,
  STRING,
  UNSURE,
  WORD,
} from "./tokens";

/** Ignore comments and `createRequire` need the parser. A search for a rare first letter is quick. */
function needsParser(text: string): boolean {
  return (
    (text.includes("-ignore") && (text.includes("respecify-ignore") || text.includes("import-source-ignore"))) ||
    (text.includes("Require") && text.includes("createRequire"))
  );
}

const KEYWORDS = ["import", "export", "require", "module"];

/** The calls that the token reader watches for by itself. */
const WATCHED_CALLS = ["require.resolve", "module.require", "import.meta.resolve"];

/**
 * Returns a reader that finds the plain sites of a file from its tokens, many times faster than a parser. It gives
 * nothing for a file with anything that it is not sure of; the differential test holds it to the parser's answer.
 */
export function createQuickScanner(calls: CallTable): (text: string, dialect: Dialect) => TextSite[] | undefined {
  const others = [...calls.keys()].filter((name) => !WATCHED_CALLS.includes(name)).map((name) => name.split("."));
  // A file may hold such a call if it has the first name as a token, and the last name anywhere.
  const isWatchable = ([root]: string[]): boolean => /^\w+$/.test(root!) && !KEYWORDS.includes(root!);
  const roots = [...new Set(others.filter(isWatchable).map(([root]) => root!))];
  const unwatched = others.filter((parts) => !isWatchable(parts)).map((parts) => parts.at(-1)!);
  const ends = new RegExp(others.map((parts) => escapeRegExp(parts.at(-1)!)).join("|"));
  const noteworthy = noteworthyPattern([...KEYWORDS, ...roots]);

  return (text, dialect) => {
    if (needsParser(text) || unwatched.some((name) => text.includes(name))) return undefined;
    try {
      const mayHoldCall = roots.some((root) => hasWordEnding(text, root)) && ends.test(text);
      const plain = mayHoldCall ? undefined : readPlainModule(text);
      return plain ?? new SiteReader(text, dialect, noteworthy, mayHoldCall ? roots : []).read();
    } catch (error) {
      if (error === UNSURE) return undefined;
      throw error;
    }
  };
}

/** Each `read…` method starts on its keyword, and stops on the first token that it has not dealt with. */
class SiteReader {
  private readonly tokens: Tokenizer;
  private readonly sites: TextSite[] = [];

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    noteworthy: RegExp,
    /** Words that may start a call which only the parser reads. */
    private readonly callRoots: readonly string[],
  ) {
    this.tokens = new Tokenizer(text, dialect !== "ts" && dialect !== "dts", noteworthy);
  }

  read(): TextSite[] {
    const { tokens, text, callRoots } = this;
    for (tokens.next(); tokens.token !== END;) {
      const word = tokens.token === WORD ? text.slice(tokens.start, tokens.end) : "";
      expect(!callRoots.includes(word));
      const isKeyword = KEYWORDS.includes(word) && !tokens.back.isProperty(tokens.start);
      if (word === "require") this.readRequire(isKeyword);
      else if (!isKeyword) this.passOver();
      else if (word === "import") this.readImport();
      else if (word === "export") this.readExport();
      else expect(tokens.next() !== STRING);
    }
    return this.sites;
  }

  private passOver(): void {
    const { tokens } = this;
    // As in `module["require"]`.
    if (tokens.token === STRING && this.text.startsWith("require", tokens.start + 1))
      expect(tokens.back.characterBefore(tokens.start) !== "[");
    tokens.skip();
  }

  private wordBefore(): string {
    return this.tokens.back.wordBefore(this.tokens.start);
  }

  private readImport(): void {
    const { tokens } = this;
    const token = tokens.next();
    if (token === STRING) return this.readSource("import", { takesAttributes: true });
    if (token === DOT) return this.readImportMeta();
    if (token === COLON) return;
    if (token === OPEN_PAREN) {
      // In a TypeScript source, only the parser can tell a type from an expression.
      expect(this.dialect === "js" || this.dialect === "dts");
      this.readArgument("dynamic-import", { takesAttributes: this.dialect === "js" });
      if (tokens.token === DOT && tokens.next() === WORD) expect(!tokens.is("catch"));
      return;
    }
    let isTypeOnly = false;
    if (tokens.is("type") || tokens.is("typeof")) {
      isTypeOnly = tokens.next() !== COMMA;
      expect(!tokens.is("from"));
    }
    let importsNames = false;
    for (let isFrom = false; !isFrom || tokens.token !== STRING; tokens.next()) {
      if (tokens.token === OPEN_BRACE) importsNames = this.readNames();
      else expect(tokens.token === WORD || tokens.token === STAR || tokens.token === COMMA);
      isFrom = tokens.is("from");
      expect(!tokens.is("import") && !tokens.is("export"));
    }
    this.readSource("import", { takesAttributes: !isTypeOnly, importsNames });
  }

  private readImportMeta(): void {
    const { tokens } = this;
    tokens.next();
    expect(tokens.is("meta") && tokens.next() === DOT);
    tokens.next();
    expect(!tokens.is("resolve") && !(tokens.is("url") && this.text.includes("URL")));
  }

  private readExport(): void {
    const { tokens } = this;
    expect(this.wordBefore() !== "declare");
    tokens.next();
    const isTypeOnly = tokens.is("type");
    if (isTypeOnly) tokens.next();

    if (tokens.token === OPEN_BRACE) {
      const importsNames = this.readNames();
      tokens.next();
      if (!tokens.is("from")) return;
      expect(tokens.next() === STRING);
      this.readSource("export-named", { takesAttributes: !isTypeOnly, importsNames });
    } else if (tokens.token === STAR) {
      tokens.next();
      if (tokens.is("as")) {
        tokens.next();
        tokens.next();
      }
      expect(tokens.is("from") && tokens.next() === STRING);
      this.readSource("export-all", { takesAttributes: !isTypeOnly });
    } else if (tokens.token === WORD && !tokens.is("import") && !tokens.is("require")) {
      // The proposed `export name from "./a"`.
      const isDeclaration = /^(?:function|class|const|let|var)$/.test(this.text.slice(tokens.start, tokens.end));
      if (!isDeclaration) expect(tokens.next() !== COMMA && !tokens.is("from"));
    }
  }

  /** Reads up to the closing brace. Returns whether a name other than `default` is taken from the module. */
  private readNames(): boolean {
    const { tokens } = this;
    let hasNames = false;
    for (let isFirst = true; tokens.next() !== CLOSE_BRACE; isFirst = tokens.token === COMMA) {
      expect(tokens.token === COMMA || (tokens.token === WORD && !tokens.is("require")));
      if (tokens.is("default")) expect(this.wordBefore() !== "type");
      else if (isFirst) hasNames = true;
    }
    return hasNames;
  }

  private readSource(kind: SiteKind, traits: Partial<Site>): void {
    this.addLiteral(kind, traits);
    this.tokens.next();
    expect(!this.tokens.is("with") && !this.tokens.is("assert"));
  }

  /** Any use of the name but these few might declare it. */
  private readRequire(isFree: boolean): void {
    const { tokens } = this;
    if (!isFree) return expect(tokens.next() === DOT || this.text[tokens.start] === "=");
    const before = this.wordBefore();
    const isDeclared = before === "function" || before === "new" || tokens.back.characterBefore(tokens.start) === "*";
    const token = tokens.next();
    if (before === "typeof" && token !== OPEN_PAREN && token !== DOT) return expect(tokens.text[tokens.start] !== "?");
    if (token === DOT) return expect(tokens.next() === WORD && !tokens.is("resolve"));
    expect(token === OPEN_PAREN && !isDeclared);
    this.readArgument("require", {});
  }

  /** One literal is a site, and one name is none. */
  private readArgument(kind: SiteKind, traits: Partial<Site>): void {
    const { tokens } = this;
    if (tokens.next() === STRING) {
      expect(!tokens.isInTry());
      this.addLiteral(kind, traits);
    } else {
      // In a promise's callback, the name may stand for what a compiled `import()` was given.
      expect(tokens.token === WORD && (kind !== "require" || !this.text.includes("Promise")));
    }
    expect(tokens.next() === CLOSE_PAREN);
    tokens.next();
  }

  private addLiteral(kind: SiteKind, { takesAttributes = false, importsNames = false }: Partial<Site>): void {
    const { start, end } = this.tokens;
    const value = this.text.slice(start + 1, end - 1);
    expect(!value.includes("\\"));
    const first = { start: start + 1, end: end - 1, quote: this.text[start] as Quote };
    this.sites.push({ kind, value, offset: start, endOffset: end, first, takesAttributes, importsNames });
  }
}

function expect(condition: boolean): void {
  if (!condition) giveUp();
}
