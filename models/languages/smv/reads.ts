/** What an expression reads, which decides where it may stand and what depends on what. */
import { InputError, type Span } from "../../input/error.js";
import type { Fault } from "./faults.js";
import type { Macro, StateVariable } from "./hierarchy.js";
import type { Value } from "./values.js";

/** A mention of a name. The flags speak of all that it leads to. */
export interface Read {
  readonly target: StateVariable | Macro;
  /** Whether it stands inside `next()`. */
  readonly isPrimed: boolean;
  readonly varies: boolean;
  /** It varies along a path: not all that it leads to is frozen. */
  readonly changes: boolean;
  readonly usesInput: boolean;
  readonly usesNext: boolean;
  /** It uses the next value of something that changes. */
  readonly looksAhead: boolean;
  readonly at: Span;
}

export interface Compiled<T = Value> {
  readonly value: T;
  readonly fault: Fault | undefined;
  readonly reads: readonly Read[];
}

export type Flags = Omit<Read, "target" | "isPrimed" | "at">;

export function mention(target: Read["target"], flags: Flags, at: Span): Read {
  const { varies, changes, usesInput, usesNext, looksAhead } = flags;
  return { target, isPrimed: false, varies, changes, usesInput, usesNext, looksAhead, at };
}

export const flagsOf = (reads: readonly Read[]): Flags => ({
  varies: reads.some((read) => read.varies),
  usesInput: reads.some((read) => read.usesInput),
  usesNext: reads.some((read) => read.usesNext),
  changes: reads.some((read) => read.changes),
  looksAhead: reads.some((read) => read.looksAhead),
});

/** Refuses inputs or next values in `where`. */
export function forbid(reads: readonly Read[], flag: "usesInput" | "usesNext", where: string): void {
  const read = reads.find((each) => each[flag]);
  if (!read) return;
  const [code, what] = flag === "usesInput" ? ["misplaced-input", "an input"] : ["misplaced-next", "a next value"];
  const hint =
    read.target.kind === "variable" || (flag === "usesNext" && read.isPrimed)
      ? undefined
      : `"${read.target.name}" depends on one`;
  throw new InputError(code, `${where} cannot read ${what}`, read.at, hint);
}

/** Refuses all but the current values of state variables. */
export function requireState(reads: readonly Read[], where: string): void {
  forbid(reads, "usesNext", where);
  forbid(reads, "usesInput", where);
}
