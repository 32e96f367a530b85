export type TokenKind = "number" | "name" | "text" | "symbol" | "newline" | "end";

const NUMBER = /(?:\d+(?:\.(?!\.\.|[*/^'])\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?/y;
const NAME = /[A-Za-z_]\w*/y;
const SYMBOL = /\.[*/^']|[=~<>]=|[^]/y;
const BLANKS = /[^\S\n]+/y;
const BLOCK_COMMENT_EDGE = /^[^\S\n]*[%#]([{}])[^\S\n]*$/gm;

/** Splits MATLAB source into tokens, one at a time, without its comments and line continuations. */
export class Scanner {
  kind: TokenKind = "newline";
  text = "";
  line = 1;
  /** Inside a table, `1 -2` is two cells and `1 - 2` is one. */
  spaceBefore = false;
  /** The brackets that are open before this token, innermost last. */
  readonly open: { readonly symbol: string; readonly line: number }[] = [];
  private readonly source: string;
  private at = 0;

  constructor(source: string) {
    this.source = source;
    this.advance();
  }

  get spaceAfter(): boolean {
    return /\s/.test(this.source.charAt(this.at));
  }

  get insideTable(): boolean {
    return this.open.length > 0 && this.open[this.open.length - 1].symbol !== "(";
  }

  is(...symbols: readonly string[]): boolean {
    return this.kind === "symbol" && symbols.includes(this.text);
  }

  isKind(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  accept(symbol: string): boolean {
    if (!this.is(symbol)) return false;
    this.advance();
    return true;
  }

  /** Returns the text of the token that it leaves. */
  advance(): string {
    const left = this.text;
    const afterValue = this.kind === "name" || this.kind === "number" || this.is(")", "]", "}");
    if (this.is("(", "[", "{")) this.open.push({ symbol: left, line: this.line });
    else if (this.is(")", "]", "}")) this.open.pop();
    else if (left === "\n" && this.kind === "newline") this.line++;

    const start = this.at;
    this.skipSpace();
    this.spaceBefore = this.at > start;
    const first = this.source.charAt(this.at);
    if (first === "") [this.kind, this.text] = ["end", ""];
    else if (first === '"' || (first === "'" && (this.spaceBefore || !afterValue))) this.readText(first);
    else if (this.match(NUMBER)) this.kind = "number";
    else if (this.match(NAME)) this.kind = "name";
    else if (this.match(SYMBOL)) this.kind = first === "\n" ? "newline" : "symbol";
    return left;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.source)) return false;
    this.text = this.source.slice(this.at, pattern.lastIndex);
    this.at = pattern.lastIndex;
    return true;
  }

  /** A quote that its line does not close is left as a symbol, which no rule accepts. */
  private readText(mark: string): void {
    const { source } = this;
    let end = this.at + 1;
    while (end < source.length && source[end] !== "\n") {
      if (source[end] === mark && source[end + 1] !== mark) {
        [this.kind, this.text] = ["text", source.slice(this.at + 1, end).replaceAll(mark + mark, mark)];
        this.at = end + 1;
        return;
      }
      end += source[end] === mark ? 2 : 1;
    }
    [this.kind, this.text] = ["symbol", source.slice(this.at, end)];
    this.at = end;
  }

  private skipSpace(): void {
    const { source } = this;
    for (;;) {
      const lineStart = this.at;
      this.match(BLANKS);
      if (source[this.at] === "%" || source[this.at] === "#") {
        if (source[this.at + 1] === "{") this.skipBlockComment(lineStart);
        this.at = this.endOfLine();
      }
      if (!source.startsWith("...", this.at)) return;
      this.at = Math.min(this.endOfLine() + 1, source.length);
      this.line++;
    }
  }

  /** Block comments nest, and their marks count only when they stand alone on a line. */
  private skipBlockComment(lineStart: number): void {
    const firstLine = this.source.slice(lineStart, this.endOfLine());
    if ((lineStart > 0 && this.source[lineStart - 1] !== "\n") || firstLine.trim().length !== 2) return;
    BLOCK_COMMENT_EDGE.lastIndex = lineStart;
    let depth = 0;
    let end: number;
    do {
      const edge = BLOCK_COMMENT_EDGE.exec(this.source);
      end = edge ? BLOCK_COMMENT_EDGE.lastIndex : this.source.length;
      depth = edge ? depth + (edge[1] === "{" ? 1 : -1) : 0;
    } while (depth > 0);
    for (; this.at < end; this.at++) if (this.source[this.at] === "\n") this.line++;
  }

  private endOfLine(): number {
    const end = this.source.indexOf("\n", this.at);
    return end < 0 ? this.source.length : end;
  }
}
