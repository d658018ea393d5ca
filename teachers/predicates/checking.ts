// Puts an invariant question to the symbolic checkers, behind the cache.
import { locate } from "../../checkers/external/programs.js";
import type { Outcome, StartSearch } from "../../checkers/outcome.js";
import { ReducedSearch } from "../../checkers/reduction/reduced.js";
import { type Reduction, ReductionSearch } from "../../checkers/reduction/search.js";
import { converted, type Search } from "../../checkers/search.js";
import { type CheckerName, checkerNames, checkers } from "../../checkers/table.js";
import type { Literal } from "../../models/symbolic/aig.js";
import { deserialise, flatten, type Serial, serialise } from "../../models/symbolic/serial.js";
import { type Question, slice } from "../../models/symbolic/slice.js";
import type { System, Valuation } from "../../models/symbolic/system.js";
import type { Call } from "../cache/answers.js";
import { isInteger, isListOf, isRecord } from "../cache/forms.js";
import { digest } from "../cache/keys.js";
import type { Context } from "../context.js";
import { type Attempt, firstToFinish } from "../ladder.js";

/** A path that gives only some bits. Each state is a text of 0 and 1, with one character for each of `bits`. */
export interface Sketch {
  readonly bits: readonly number[];
  readonly states: readonly string[];
}

/** An outcome in the question's own graph. */
export type Finding =
  | { readonly holds: true; readonly invariant?: Literal }
  | { readonly holds: false; readonly trace: Sketch; readonly witness?: readonly Literal[] };

interface Stored {
  readonly trace?: readonly string[];
  /** The invariant, or the witness. */
  readonly predicates?: Serial;
}

const loaded = new Map<CheckerName, StartSearch>();
async function load(name: CheckerName): Promise<void> {
  const row = checkers[name];
  if (row.decides === "symbolic") loaded.set(name, await row.load());
}
await Promise.all(checkerNames.map(load));

/** When none is named, these take turns, each with its share of the budget. */
const SHARES: readonly (readonly [CheckerName, number])[] = [
  ["ic3", 1],
  ["bdd", 1],
  ["bmc", 0.3],
];
const FIRST_BUDGET = 500_000;
/** In first budgets: what each checker gets before a reduction is sought, and its first turn after that. */
const [PLAIN_BUDGETS, LATER_BUDGETS] = [4, 12];
const REDUCTION_SHARE = 0.3;

export const asTexts = (trace: readonly Valuation[]): string[] => trace.map((state) => state.join(""));

function toStored({ aig }: System, outcome: Outcome): Stored {
  if (outcome.holds) return outcome.invariant === undefined ? {} : { predicates: serialise(aig, [outcome.invariant]) };
  return { trace: asTexts(outcome.trace), predicates: outcome.witness && serialise(aig, outcome.witness) };
}

/** `lowestMarker` is -1 to allow current values alone, or -2 to allow next ones too. */
function isSerial(value: unknown, { bits }: System, lowestMarker = -1): value is Serial {
  if (!isRecord(value) || !isListOf(value.nodes, isInteger) || !isListOf(value.roots, isInteger)) return false;
  const { nodes, roots } = value;
  const isBelow = (literal: number, end: number): boolean => literal >= 0 && literal < end;
  for (let i = 0; i < nodes.length; i += 2) {
    const [left, right] = [nodes[i], nodes[i + 1]];
    if (left < 0 && left >= lowestMarker ? !isBelow(right, bits) : !isBelow(left, i + 2) || !isBelow(right, i + 2))
      return false;
  }
  return roots.every((root) => isBelow(root, nodes.length + 2));
}

function isStored(value: unknown, system: System): value is Stored {
  if (!isRecord(value)) return false;
  const { trace, predicates } = value;
  const isState = (state: unknown): state is string =>
    typeof state === "string" && state.length === system.bits && !/[^01]/.test(state);
  if (trace !== undefined && !(isListOf(trace, isState) && trace.length > 0)) return false;
  return predicates === undefined || (isSerial(predicates, system) && predicates.roots.length === (trace?.length ?? 1));
}

const isReduction = (value: unknown, system: System): value is Reduction =>
  isListOf(value, (list): list is Serial => isSerial(list, system, -2) && list.roots.length % 2 === 0);

/** Answers a series of similar questions. The checker that answered the last one is asked first about the next. */
export class Panel {
  private turns: readonly (readonly [CheckerName, number])[];
  /** Another program gets the question as it is, so that its verdict rests on less of ours. */
  private readonly reduces: boolean;

  constructor(
    only: CheckerName | undefined,
    private readonly context: Context,
  ) {
    const row = only && checkers[only];
    // A missing program is reported at once, whatever the cache could answer.
    if (row && "program" in row) locate(row.program);
    this.reduces = !(row && "program" in row);
    this.turns = only ? [[only, 1]] : SHARES;
  }

  /**
   * The checkers start on the question's slice, and most questions end in their first turns. After that the search for
   * a reduction takes turns with them, and if it finds one they start again on the reduced system.
   */
  check(question: Question): Finding {
    const { answers, counters, meter } = this.context;
    const { system, origins } = slice(question, meter);
    const key = digest(flatten(system));
    const { turns } = this;
    const keysOf = (kind: string): string[] => turns.map(([name]) => digest(`${kind} ${name}`, key));
    const [plainKeys, reducedKeys] = [keysOf("invariant 1"), keysOf("reduced invariant 1")];
    const reducing: Call<Reduction> = {
      key: digest("reduction 1", key),
      start: () => new ReductionSearch(system, meter),
      verdict: () => "answered",
      fits: (answer) => isReduction(answer, system),
    };
    const keys = [...plainKeys, ...reducedKeys, reducing.key];
    const attempts = (reduction: Reduction): Attempt<Stored>[] =>
      turns.map((turn, index) => {
        const [name, share] = turn;
        const start = loaded.get(name);
        if (!start) throw new Error(`${name} is no symbolic checker`);
        const isReduced = reduction.length > 0;
        const search = (saved?: Int32Array): Search<Outcome> =>
          isReduced ? new ReducedSearch(start, reduction, system, meter, saved) : start(system, meter, saved);
        const call: Call<Stored> = {
          key: (isReduced ? reducedKeys : plainKeys)[index],
          start: (saved) => converted(search(saved), (outcome) => toStored(system, outcome)),
          verdict: ({ trace }) => (trace ? "violated" : "holds"),
          fits: (answer) => isStored(answer, system),
          rivalry: { question: digest("invariant 1", key), checker: name, keys },
        };
        const run = (): Stored => {
          const stored = answers.call(call, counters);
          this.turns = [turn, ...turns.toSpliced(index, 1)];
          return stored;
        };
        return { share, run };
      });
    const budget = FIRST_BUDGET + 100 * system.aig.size;
    const reduce = (): (() => Stored) => {
      const reduction = answers.call(reducing, counters);
      for (const plain of reduction.length > 0 ? plainKeys : []) answers.searches.end(plain);
      return () => firstToFinish(attempts(reduction), budget, meter);
    };
    const plainly = (): Stored => firstToFinish(attempts([]), budget, meter);
    const later = [{ share: REDUCTION_SHARE, run: reduce }, ...attempts([])];
    const shares = turns.reduce((sum, [, share]) => sum + share, 0);
    const first = this.reduces
      ? (meter.within(Math.ceil(PLAIN_BUDGETS * shares * budget), plainly) ??
        firstToFinish<Stored | (() => Stored)>(later, LATER_BUDGETS * budget, meter))
      : plainly();
    const { trace, predicates } = typeof first === "function" ? first() : first;
    const literals = predicates && deserialise(question.aig, predicates, origins);
    if (!trace) return { holds: true, invariant: literals?.[0] };
    return { holds: false, trace: { bits: origins, states: trace }, witness: literals };
  }
}
