/** What every peggy grammar shares: located syntax errors in a user's words, and a bound on nesting. */
import { InputError, type Span } from "./error.js";
import { type InputLimits, pastLimit } from "./limits.js";
import type { SourceText } from "./source.js";

/** Counts how deep a recursion is, and refuses input that would overflow the stack. */
export class Nesting {
  private depth = 0;

  constructor(private readonly limits: InputLimits) {}

  enter(at: Span, advice?: string): void {
    if (++this.depth <= this.limits.nesting) return;
    throw pastLimit(this.limits, "nesting", { what: "this is nested more than % levels deep", at, advice });
  }

  leave(): void {
    this.depth--;
  }
}

/** What a grammar's actions find in `options`. */
export interface GrammarTools {
  readonly nesting: Nesting;
  span(range: { start: number; end: number }): Span;
  fail(code: string, message: string, at: Span, hint?: string): never;
}

interface PeggyError {
  readonly expected: readonly { type: string; text?: string; description?: string }[] | null;
  readonly location: { start: { offset: number } };
}

const isPeggyError = (error: unknown): error is Error & PeggyError =>
  error instanceof Error && "expected" in error && "location" in error;

/** Characters that word processors and PDF files put in place of ASCII ones: pattern, name and replacement. */
const LOOK_ALIKES: readonly (readonly [RegExp, string, string])[] = [
  [/[‘’‚‛′´ʼ]/, "a curly quote", "'"],
  [/[“”„‟″«»]/, "a curly quote", '"'],
  [/[→⟶➔➜➝➞➡⭢↦⇾⇨⟹⇒\uf0e0\uf0ae]/, "a typographic arrow", "->"],
  [/[↔⟷⇔⟺]/, "a typographic arrow", "<->"],
  [/[‐‑‒−]/, "a typographic dash", "-"],
  [/[–—]/, "a typographic dash", "- or --"],
  [/…/, "an ellipsis", ".."],
  [/[‖∥]/, "a typographic bar", "||"],
  [/≤/, "a mathematical sign", "<="],
  [/≥/, "a mathematical sign", ">="],
  [/≠/, "a mathematical sign", "!="],
  [/¬/, "a mathematical sign", "!"],
  [/∧/, "a mathematical sign", "& (in FSP, &&)"],
  [/∨/, "a mathematical sign", "| (in FSP, ||)"],
  [/×/, "a mathematical sign", "*"],
];

const lookAlike = (character: string): (typeof LOOK_ALIKES)[number] | undefined =>
  LOOK_ALIKES.find(([pattern]) => pattern.test(character));

/** Names the curly quote that stands where a straight one should close `quoted`. */
export function closingQuoteHint(quoted: string): string | undefined {
  const curly = /^"[^"\n“”]*([“”])/.exec(quoted)?.[1];
  return curly && lookAlikeHint(curly);
}

export function lookAlikeHint(character: string): string | undefined {
  const match = lookAlike(character);
  if (match) return `${character} is ${match[1]}; type ${match[2]} instead`;
  if (character === "\x1b") return "this starts a terminal's colour code; save the text without colours";
  const plain = character.normalize("NFKD").replace(/\p{M}/gu, "");
  return plain !== character && /^[!-~]+$/.test(plain) ? `only ASCII is read here; type ${plain} instead` : undefined;
}

function describe(token: string): string {
  if (token === "") return "the end of the text";
  const kind = lookAlike(token)?.[1];
  if (kind) return `"${token}", ${kind}`;
  if (!/^[\p{C}\ufffd]/u.test(token)) return `"${token}"`;
  return `the character U+${token.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
}

function alternatives(expected: NonNullable<PeggyError["expected"]>): string {
  const names = expected.flatMap(({ type, text, description }) => {
    if (type === "literal") return [`"${text}"`];
    return description === undefined ? [] : [description];
  });
  const distinct = [...new Set(names)];
  return distinct.length < 2 ? distinct.join("") : `${distinct.slice(0, -1).join(", ")} or ${distinct.at(-1)}`;
}

/** A language's advice for a syntax error, from the token found and the phrase that lists what was expected. */
export type Adviser = (token: string, expected: string) => string | undefined;

/** The error for text at `offset` that is not what was `expected`. */
export function unexpected(source: SourceText, offset: number, expected: string, advise?: Adviser): InputError {
  const rest = source.text.slice(offset, offset + 40);
  const token = /^(\w+|->|\|\||\.\.|::|.)/su.exec(rest)?.[0] ?? "";
  const start = token === "" ? source.text.trimEnd().length : offset;
  const found = token === "\n" ? "the end of the line" : describe(token);
  const message = expected === "" ? `did not expect ${found}` : `expected ${expected}, but found ${found}`;
  const hint = lookAlikeHint(token) ?? closingQuoteHint(rest) ?? advise?.(token, expected);
  return new InputError("syntax", message, { source, start, end: start + token.length }, hint);
}

/** Runs a generated parser on `source`; `parse` passes the tools on in peggy's options. */
export function parseWith<T>(
  source: SourceText,
  limits: InputLimits,
  parse: (tools: GrammarTools) => T,
  advise?: Adviser,
): T {
  try {
    return parse({
      nesting: new Nesting(limits),
      span: ({ start, end }) => ({ source, start, end }),
      fail: (code, message, at, hint) => {
        throw new InputError(code, message, at, hint);
      },
    });
  } catch (error) {
    if (!isPeggyError(error)) throw error;
    const { offset } = error.location.start;
    if (error.expected === null) throw new InputError("syntax", error.message, { source, start: offset, end: offset });
    throw unexpected(source, offset, alternatives(error.expected), advise);
  }
}
