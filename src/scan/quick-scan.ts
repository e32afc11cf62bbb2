import { cached } from "../core/lazy";
import type { Quote } from "../core/literals";
import { COMMONJS_NAMES, type ImportedName, type SiteKind } from "../core/sites";
import type { CallTable } from "./calls";
import { escapeRegExp, hasWordEnding, words } from "../core/words";
import { PATTERN_CALLS } from "../tools/for-plugin";
import type { Dialect } from "./parse";
import { findSiteWord, isIntact } from "./rest-of-file";
import type { Outline, TextSite } from "./text-site";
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

const KEYWORDS = ["import", "export", ...COMMONJS_NAMES];

const DECLARERS = words("function class const let var");

/** The calls that the token reader watches for by itself. */
const WATCHED_CALLS = ["require.resolve", "module.require", "import.meta.resolve", ...PATTERN_CALLS];

/**
 * Returns a reader that finds the plain sites of a file from its tokens, many times faster than a parser. It gives
 * nothing for a file with anything that it is not sure of; the differential test holds it to the parser's answer.
 */
export function createQuickScanner(
  calls: CallTable,
  wanted: "sites" | "outline",
): (text: string, dialect: Dialect) => Outline | undefined {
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
      return new SiteReader(text, dialect, noteworthy, mayHoldCall ? roots : []).read(
        wanted === "sites" && !mayHoldCall,
      );
    } catch (error) {
      if (error === UNSURE) return undefined;
      throw error;
    }
  };
}

type Traits = Pick<TextSite, "takesAttributes" | "names" | "start">;

/** Each `read…` method starts on its keyword, and stops on the first token that it has not dealt with. */
class SiteReader {
  private readonly tokens: Tokenizer;
  private readonly outline: Outline = {
    sites: [],
    exports: [],
    moduleSyntax: undefined,
    importMeta: undefined,
    mayUseCommonJs: false,
  };
  private readonly mentions = new Map<string, boolean>();

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    noteworthy: RegExp,
    /** Words that may start a call which only the parser reads. */
    private readonly callRoots: readonly string[],
  ) {
    this.tokens = new Tokenizer(text, dialect !== "ts" && dialect !== "dts", noteworthy);
  }

  /** With `endsEarly`, only the sites of the outline are whole. */
  read(endsEarly: boolean): Outline {
    const { tokens, text, callRoots } = this;
    let nextSiteWord = endsEarly ? -1 : Infinity;
    for (tokens.next(); tokens.token !== END;) {
      if (tokens.start >= nextSiteWord && tokens.depth === 0) {
        nextSiteWord = findSiteWord(text, tokens.start) ?? Infinity;
        if (nextSiteWord === Infinity && isIntact(text, tokens.start)) break;
      }
      const word = tokens.token === WORD ? text.slice(tokens.start, tokens.end) : "";
      expect(!callRoots.includes(word));
      const isKeyword = KEYWORDS.includes(word) && !tokens.back.isProperty(tokens.start);
      if (word === "require") this.readRequire(isKeyword);
      else if (!isKeyword) this.passOver();
      else if (word === "import") this.readImport();
      else if (word === "export") this.readExport();
      else expect(tokens.next() !== STRING);
      if (isKeyword && word !== "import" && word !== "export") this.outline.mayUseCommonJs = true;
    }
    return this.outline;
  }

  /** Searches the text once, however often it is asked. */
  private hasText(part: string): boolean {
    return cached(this.mentions, part, () => this.text.includes(part));
  }

  private passOver(): void {
    const { tokens } = this;
    // As in `module["require"]`.
    if (tokens.token === STRING && this.text.startsWith("require", tokens.start + 1))
      expect(tokens.back.characterBefore(tokens.start) !== "[");
    tokens.skip();
  }

  private isWatchedCall(object: string): boolean {
    return WATCHED_CALLS.includes(`${object}.${this.text.slice(this.tokens.start, this.tokens.end)}`);
  }

  private wordBefore(): string {
    return this.tokens.back.wordBefore(this.tokens.start);
  }

  private readImport(): void {
    const { tokens } = this;
    const { start, depth } = tokens;
    const token = tokens.next();
    if (token === DOT) return this.readImportMeta(start);
    if (token === COLON) return;
    if (token === OPEN_PAREN) {
      // In a TypeScript source, only the parser can tell a type from an expression.
      expect(this.dialect === "js" || this.dialect === "dts");
      this.readArgument("dynamic-import", { takesAttributes: this.dialect === "js" });
      if (tokens.token === DOT && tokens.next() === WORD) expect(!tokens.is("catch"));
      return;
    }
    if (depth === 0) this.outline.moduleSyntax ??= start;
    const names: ImportedName[] = [];
    if (token === STRING) return this.readSource("import", { takesAttributes: true, names, start });
    const isTypeOnly = tokens.is("type") || tokens.is("typeof");
    if (isTypeOnly) expect(tokens.next() !== COMMA && !tokens.is("from"));
    if (tokens.token === WORD) {
      names.push({ name: "default", alias: this.readName() });
      if ((tokens.token as number) === COMMA) tokens.next();
    }
    if (tokens.token === OPEN_BRACE) this.readNames(names);
    else if (tokens.token === STAR) expect(this.readNamespace(names));
    expect(tokens.is("from") && tokens.next() === STRING);
    this.readSource("import", { takesAttributes: !isTypeOnly, names: isTypeOnly ? undefined : names, start });
  }

  private readImportMeta(start: number): void {
    const { tokens } = this;
    this.outline.importMeta ??= start;
    tokens.next();
    expect(tokens.is("meta") && tokens.next() === DOT);
    tokens.next();
    expect(!this.isWatchedCall("import.meta") && !(tokens.is("url") && this.hasText("URL")));
  }

  private readExport(): void {
    const { tokens, outline } = this;
    const { start, depth } = tokens;
    expect(this.wordBefore() !== "declare");
    if (tokens.next() !== OPEN_BRACE && tokens.token !== STAR && tokens.token !== WORD) return;
    // In a class, this may be a field of that name.
    expect(depth === 0 || this.dialect !== "js");
    outline.moduleSyntax ??= start;
    const isTypeOnly = tokens.is("type");
    if (isTypeOnly) tokens.next();
    if (tokens.token === WORD) return this.readDeclaration();

    const names: ImportedName[] = [];
    const isStar = tokens.token === STAR;
    if (isStar) this.readNamespace(names);
    else this.readNames(names);
    if (!isStar && !tokens.is("from")) {
      for (const { name, alias } of names) outline.exports.push({ name: alias, local: name });
      return;
    }
    expect(tokens.is("from") && tokens.next() === STRING);
    const hasList = !isTypeOnly && (!isStar || names.length > 0);
    this.readSource(isStar ? "export-all" : "export-named", {
      takesAttributes: !isTypeOnly,
      names: hasList ? names : undefined,
      start,
    });
  }

  /** What follows `export`. */
  private readDeclaration(): void {
    const { tokens } = this;
    if (tokens.is("import") || tokens.is("require")) return;
    let word = this.readName();
    if (word === "async") word = this.readName();
    const isDeclaration = DECLARERS.has(word);
    // The proposed `export name from "./a"`.
    if (!isDeclaration) expect(tokens.token !== COMMA && !tokens.is("from"));
    else if (tokens.token === STAR) tokens.next();
    const name = isDeclaration && tokens.token === WORD ? this.text.slice(tokens.start, tokens.end) : undefined;
    if (name ?? word === "default") this.outline.exports.push({ name: name ?? word, local: name ?? word });
  }

  /** A name in a list. One that is `require` would change what its calls mean. */
  private readName(): string {
    const { tokens } = this;
    const name = this.text.slice(tokens.start, tokens.end);
    expect(tokens.token === WORD && name !== "require");
    tokens.next();
    return name;
  }

  /** From `*` on. Returns whether a name follows. */
  private readNamespace(names: ImportedName[]): boolean {
    this.tokens.next();
    if (!this.tokens.is("as")) return false;
    this.tokens.next();
    names.push({ name: "*", alias: this.readName() });
    return true;
  }

  /** From the opening brace to the token after the closing one. */
  private readNames(names: ImportedName[]): void {
    const { tokens } = this;
    for (tokens.next(); tokens.token !== CLOSE_BRACE;) {
      let name = this.readName();
      const isType = (name === "type" || name === "typeof") && tokens.token === WORD;
      if (isType) {
        expect(!tokens.is("as"));
        name = this.readName();
      }
      const alias = tokens.is("as") && tokens.next() ? this.readName() : name;
      if (!isType) names.push({ name, alias });
      if (tokens.token === COMMA) tokens.next();
      else expect(tokens.token === CLOSE_BRACE);
    }
    tokens.next();
  }

  private readSource(kind: SiteKind, traits: Traits): void {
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
    if (token === DOT) return expect(tokens.next() === WORD && !this.isWatchedCall("require"));
    expect(token === OPEN_PAREN && !isDeclared);
    this.readArgument("require", {});
  }

  /** One literal is a site, and one name is none. */
  private readArgument(kind: SiteKind, traits: Traits): void {
    const { tokens } = this;
    if (tokens.next() === STRING) {
      expect(!tokens.isInTry());
      this.addLiteral(kind, traits);
    } else {
      // In a promise's callback, the name may stand for what a compiled `import()` was given.
      expect(tokens.token === WORD && (kind !== "require" || !this.hasText("Promise")));
    }
    expect(tokens.next() === CLOSE_PAREN);
    tokens.next();
  }

  private addLiteral(kind: SiteKind, { takesAttributes = false, names, start: statement }: Traits): void {
    const { start, end } = this.tokens;
    const value = this.text.slice(start + 1, end - 1);
    expect(!value.includes("\\"));
    const first = { start: start + 1, end: end - 1, quote: this.text[start] as Quote };
    this.outline.sites.push({
      kind,
      value,
      offset: start,
      endOffset: end,
      first,
      takesAttributes,
      names,
      start: statement,
    });
  }
}

function expect(condition: boolean): void {
  if (!condition) giveUp();
}
