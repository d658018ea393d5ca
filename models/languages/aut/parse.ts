/** The Aldebaran format: `des (initial, transitions, states)`, then one `(from, label, to)` a line. */

import { InputError, type Span } from "../../input/error.js";
import { type Bounds, pastLimit } from "../../input/limits.js";
import { closingQuoteHint, unexpected } from "../../input/parsing.js";
import type { SourceText } from "../../input/source.js";
import { LtsBuilder } from "../../lts/builder.js";
import { type Lts, TAU } from "../../lts/lts.js";

const HEADER = "the file starts with des (INITIAL, TRANSITIONS, STATES)";
const TRANSITION = 'a transition is written (FROM, "LABEL", TO)';

const BLANKS = /\s*/y;
const [DES, OPEN, COMMA, CLOSE, NUMBER] = [/des/iy, /\(/y, /,/y, /\)/y, /\d+/y];
/**
 * Bare labels may hold commas, and quoted ones quotes: a label runs to the comma before the target that closes its
 * transition. The last form takes a label that has no such end, so that the error points after it.
 */
const LABEL = /[^\n,“”‘’][^\n]*?(?=,[ \t]*\d+[ \t]*\)[ \t]*(\n|$|\(\s*\d+\s*,))|"[^"\n]*"|[^\n,“”‘’][^\n,]*/y;

class Scanner {
  advice = HEADER;
  private start = 0;
  private end = 0;

  constructor(private readonly source: SourceText) {}

  /** Where the token last taken stands. */
  get last(): Span {
    return { source: this.source, start: this.start, end: this.end };
  }

  atEnd(): boolean {
    return this.nextStart() === this.source.text.length;
  }

  take(pattern: RegExp, expected: string): string {
    this.start = this.nextStart();
    pattern.lastIndex = this.start;
    if (!pattern.test(this.source.text)) throw unexpected(this.source, this.start, expected, () => this.advice);
    this.end = pattern.lastIndex;
    return this.source.text.slice(this.start, this.end);
  }

  /** A number and its place, and then the punctuation after it. */
  number(expected: string, after: "," | ")"): { value: number; at: Span } {
    const number = { value: Number(this.take(NUMBER, expected)), at: this.last };
    this.take(after === "," ? COMMA : CLOSE, `"${after}"`);
    return number;
  }

  private nextStart(): number {
    BLANKS.lastIndex = this.end;
    BLANKS.test(this.source.text);
    return BLANKS.lastIndex;
  }
}

function readLabel(scanner: Scanner): string {
  const written = scanner.take(LABEL, "a label").trimEnd();
  if (!written.startsWith('"')) return written;
  if (written.length > 1 && written.endsWith('"')) return written.slice(1, -1);
  throw new InputError(
    "syntax",
    "this label has no closing quote",
    scanner.last,
    closingQuoteHint(written) ?? TRANSITION,
  );
}

export function parseAut(source: SourceText, { meter, limits }: Bounds): Lts {
  const scanner = new Scanner(source);
  scanner.take(DES, '"des"');
  scanner.take(OPEN, '"("');
  const initial = scanner.number("the initial state", ",");
  const transitions = scanner.number("the number of transitions", ",");
  const states = scanner.number("the number of states", ")");
  if (states.value > limits.states) {
    throw pastLimit(limits, "states", { what: "there are more than % states", at: states.at, needed: states.value });
  }
  const state = ({ value, at }: { value: number; at: Span }): number => {
    if (value < states.value) return value;
    const hint = `the header declares ${states.value} states, and they count from 0`;
    throw new InputError("range", `there is no state ${value}`, at, hint);
  };
  const first = state(initial);

  const builder = new LtsBuilder([], meter);
  let count = 0;
  for (scanner.advice = TRANSITION; !scanner.atEnd(); count++) {
    meter.spend(16);
    scanner.take(OPEN, '"("');
    const from = state(scanner.number("a state", ","));
    const label = readLabel(scanner);
    scanner.take(COMMA, '","');
    const to = state(scanner.number("a state", ")"));
    builder.add(from, label === "i" || label === "tau" ? TAU : builder.label(label), to);
  }
  if (count === transitions.value) return builder.build(first);
  const message = `the header declares ${transitions.value} transitions, but the file has ${count}`;
  const hint =
    count < transitions.value ? "the file may be cut short; if not, correct the header" : "correct the header";
  throw new InputError("count", message, transitions.at, hint);
}
