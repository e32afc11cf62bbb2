import type { Quote } from "../core/literals";
import { escapeRegExp } from "../core/paths";
import type { CallTable, Site, SiteKind } from "../core/sites";
import type { Dialect } from "./parse";
import type { TextSite } from "./text-site";
import {
  CLOSE_BRACE,
  CLOSE_PAREN,
  COLON,
  COMMA,
  DOT,
  END,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  PROPERTY,
  STAR,
  STRING,
  Tokenizer,
  UNSURE,
  WORD,
} from "./tokenizer";

/** Ignore comments and `createRequire` need the parser. A search for a rare first letter is quick. */
function needsParser(text: string): boolean {
  return (
    (text.includes("-ignore") && /(?:respecify|import-source)-ignore/.test(text)) ||
    (text.includes("Require") && text.includes("createRequire"))
  );
}

/** The calls that the token reader watches for by itself. */
const WATCHED_CALLS = ["require.resolve", "module.require", "import.meta.resolve"];

/**
 * Returns a reader that finds the plain sites of a file from its tokens, many times faster than a parser. It gives
 * nothing for a file with anything that it is not sure of; the differential test holds it to the parser's answer.
 */
export function createQuickScanner(calls: CallTable): (text: string, dialect: Dialect) => TextSite[] | undefined {
  const others = [...calls.keys()].filter((name) => !WATCHED_CALLS.includes(name)).map((name) => name.split("."));
  const anyOf = (words: string[]): RegExp =>
    new RegExp(`(?<![\\w$])(?:${[...new Set(words)].map(escapeRegExp).join("|")})(?![\\w$])`);
  const [callRoots, callEnds] = [anyOf(others.map((parts) => parts[0]!)), anyOf(others.map((parts) => parts.at(-1)!))];

  return (text, dialect) => {
    if (needsParser(text) || (callRoots.test(text) && callEnds.test(text))) return undefined;
    try {
      return new SiteReader(text, dialect).read();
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
  ) {
    this.tokens = new Tokenizer(text, dialect !== "ts" && dialect !== "dts");
  }

  read(): TextSite[] {
    const { tokens } = this;
    tokens.next();
    while (tokens.token !== END) {
      const length = tokens.end - tokens.start;
      // As in `module["require"]`.
      if (tokens.token === STRING && length === 9)
        expect(tokens.previous !== OPEN_BRACKET || !this.text.startsWith("require", tokens.start + 1));
      if (length !== 6 && length !== 7) tokens.next();
      else if (tokens.is("import")) this.readImport();
      else if (tokens.is("export")) this.readExport();
      else if (tokens.is("require")) this.readRequire();
      else if (tokens.is("module")) expect(tokens.next() !== STRING);
      else if (tokens.token === PROPERTY && tokens.spells("require"))
        expect(tokens.next() === DOT || tokens.text[tokens.start] === "=");
      else tokens.next();
    }
    return this.sites;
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
      if (tokens.token === DOT && tokens.next() === PROPERTY) expect(!tokens.spells("catch"));
      return;
    }
    let isTypeOnly = false;
    if (tokens.is("type") || tokens.is("typeof")) {
      isTypeOnly = tokens.next() !== COMMA;
      expect(!tokens.is("from"));
    }
    let importsNames = false;
    while (tokens.token !== STRING) {
      if (tokens.token === OPEN_BRACE) importsNames = this.readNames();
      else expect(tokens.token === WORD || tokens.token === STAR || tokens.token === COMMA);
      expect(!tokens.is("import") && !tokens.is("export"));
      tokens.next();
    }
    expect(tokens.previousWord() === "from");
    this.readSource("import", { takesAttributes: !isTypeOnly, importsNames });
  }

  private readImportMeta(): void {
    const { tokens } = this;
    tokens.next();
    expect(tokens.spells("meta") && tokens.next() === DOT);
    tokens.next();
    expect(!tokens.spells("resolve") && !(tokens.spells("url") && this.text.includes("URL")));
  }

  private readExport(): void {
    const { tokens } = this;
    expect(tokens.previousWord() !== "declare");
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
    while (tokens.next() !== CLOSE_BRACE) {
      expect(tokens.token === COMMA || (tokens.token === WORD && !tokens.is("require")));
      if (tokens.is("default")) expect(tokens.previousWord() !== "type");
      else if (tokens.previous !== WORD) hasNames = true;
    }
    return hasNames;
  }

  private readSource(kind: SiteKind, traits: Partial<Site>): void {
    this.addLiteral(kind, traits);
    this.tokens.next();
    expect(!this.tokens.is("with") && !this.tokens.is("assert"));
  }

  /** Any use of the name but these few might declare it. */
  private readRequire(): void {
    const { tokens } = this;
    const before = tokens.previousWord();
    const isDeclared = before === "function" || before === "new" || tokens.previous === STAR;
    const token = tokens.next();
    if (before === "typeof" && token !== OPEN_PAREN && token !== DOT) return expect(tokens.text[tokens.start] !== "?");
    if (token === DOT) return expect(tokens.next() === PROPERTY && !tokens.spells("resolve"));
    expect(token === OPEN_PAREN && !isDeclared);
    this.readArgument("require", {});
  }

  /** One literal is a site, and one name is none. */
  private readArgument(kind: SiteKind, traits: Partial<Site>): void {
    const { tokens } = this;
    if (tokens.next() === STRING) {
      expect(tokens.tryDepth === 0);
      this.addLiteral(kind, traits);
    } else {
      // In a promise's callback, the name may stand for what a compiled `import()` was given.
      expect(tokens.token === WORD && (kind !== "require" || !this.text.includes("Promise")));
    }
    expect(tokens.next() === CLOSE_PAREN);
    tokens.next();
  }

  private addLiteral(kind: SiteKind, traits: Partial<Site>): void {
    const { start, end } = this.tokens;
    const value = this.text.slice(start + 1, end - 1);
    expect(!value.includes("\\"));
    const first = { start: start + 1, end: end - 1, quote: this.text[start] as Quote };
    this.sites.push({ kind, value, offset: start, endOffset: end, first, ...traits });
  }
}

function expect(condition: boolean): void {
  if (!condition) throw UNSURE;
}
