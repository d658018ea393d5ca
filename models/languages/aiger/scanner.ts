/** Reads the lines of numbers that both forms of AIGER are made of, and locates what is wrong with them. */

import { InputError, type Span } from "../../input/error.js";
import type { Bounds } from "../../input/limits.js";
import { unexpected } from "../../input/parsing.js";
import type { SourceText } from "../../input/source.js";

export const CUT_SHORT = "the file is cut short, or the counts in its header are wrong";

export class Scanner {
  offset = 0;
  /** Where the last token starts. */
  start = 0;

  /** A binary file is `exact`: the byte after a line may be data, so nothing is skipped there. */
  constructor(
    readonly source: SourceText,
    private readonly exact: boolean,
    readonly bounds: Bounds,
  ) {}

  get atEnd(): boolean {
    return this.offset >= this.source.text.length;
  }

  /** The token that starts at `start`. */
  span(start = this.start): Span {
    const length = /^\S*/.exec(this.source.text.slice(start, start + 40))?.[0].length ?? 0;
    return { source: this.source, start, end: start + length };
  }

  /** An error at the last token. */
  error(code: string, message: string, hint?: string): InputError {
    return new InputError(code, message, this.span(), hint);
  }

  /** Takes the text that a sticky pattern matches here. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.source.text)) return undefined;
    this.start = this.offset;
    this.offset = pattern.lastIndex;
    return this.source.text.slice(this.start, this.offset);
  }

  expected(what: string, hint?: string): InputError {
    if (!this.atEnd) return unexpected(this.source, this.offset, what, () => hint);
    const end = this.source.text.trimEnd().length;
    const at = { source: this.source, start: end, end };
    return new InputError("truncated", `expected ${what}, but the file ends`, at, CUT_SHORT);
  }

  optionalNumber(): number | undefined {
    this.skipSpaces();
    const digits = this.take(/\d+/y);
    this.bounds.meter.spend(4);
    return digits === undefined ? undefined : Number(digits);
  }

  number(what: string): number {
    const value = this.optionalNumber();
    if (value === undefined) throw this.expected(what, "do the counts in the header match the lines?");
    return value;
  }

  endLine(): void {
    this.skipSpaces();
    const next = this.source.text[this.offset];
    if (next === "\n") this.offset++;
    else if (next === "\r") throw this.expected("the end of the line", "was this binary file copied as text?");
    else if (this.exact || !this.atEnd)
      throw this.expected("the end of the line", "do the counts in the header match the lines?");
    if (!this.exact) this.skipSpaces(true);
  }

  skipSpaces(newlines = false): void {
    const { text } = this.source;
    for (let c = text[this.offset]; c === " " || c === "\t" || (newlines && c === "\n"); ) c = text[++this.offset];
  }
}
