// With an inductive invariant at hand, premise 1 is three SAT calls, whose cores tell which clauses it needs.
import { type Literal, not } from "../../models/symbolic/aig.js";
import { factored } from "../../models/symbolic/factor.js";
import type { Constraint } from "../../models/symbolic/model.js";
import { serialise } from "../../models/symbolic/serial.js";
import type { Question } from "../../models/symbolic/slice.js";
import { isInteger, isListOf } from "../cache/forms.js";
import { digest } from "../cache/keys.js";
import type { Context } from "../context.js";
import { variablesIn } from "./entailment.js";
import { type Paths, prune, stepsIn, withPaths } from "./relevance.js";

/** The three ways in which a predicate can fail to be an inductive invariant that excludes `bad`. */
export const inductionBreaches = (invariant: Literal, bad: Literal): Paths[] => [
  {
    length: 1,
    initial: false,
    facts: [
      [0, invariant],
      [1, not(invariant)],
    ],
  },
  { length: 0, initial: true, facts: [[0, not(invariant)]] },
  {
    length: 0,
    initial: false,
    facts: [
      [0, invariant],
      [0, bad],
    ],
  },
];

/**
 * The clauses that `system` needs for the invariant to be inductive, or nothing if all of them do not suffice.
 * Up to `effort` steps go into dropping more than the first cores do, the last clauses first.
 */
export function neededFor<T extends Constraint>(
  system: Question,
  clauses: readonly T[],
  invariant: Literal,
  effort: number,
  { answers, counters, meter }: Context,
): T[] | undefined {
  const { aig, variables, constraints, bad } = system;
  const find = (): number[] | null => {
    const needed = new Set<number>();
    for (const breach of inductionBreaches(invariant, factored(aig, bad))) {
      const core = withPaths({ aig, variables, system: constraints }, breach, meter, (path) => {
        const { solver } = path;
        const guards = clauses.map((clause, i) => {
          const guard = solver.newVariable();
          path.require(stepsIn(breach, clause), clause.holds, needed.has(i) ? undefined : guard);
          return guard;
        });
        const refute = (some: readonly number[]): number[] | undefined =>
          solver.solve(some.map((i) => guards[i])) ? undefined : some.filter((i) => solver.failed(guards[i]));
        const open = [...clauses.keys()].filter((i) => !needed.has(i));
        const first = refute(open);
        // The first core may hold a late clause where an early one outside it would do.
        const thorough = (some: readonly number[]): readonly number[] | undefined => refute(some) && some;
        if (!first || first.length === 0 || effort === 0) return first;
        return prune(
          open.length <= MOST_TRIED ? open : first,
          open.length <= MOST_TRIED ? thorough : refute,
          effort,
          meter,
        );
      });
      if (!core) return null;
      for (const i of core) needed.add(i);
    }
    return [...needed].sort((a, b) => a - b);
  };
  const all = [...constraints, ...clauses];
  const roots = [bad, invariant, ...all.map(({ holds }) => holds)];
  const serial = serialise(aig, roots);
  const types = variablesIn(system, roots).map(({ type, bits }) => [type, bits]);
  const shape = JSON.stringify([effort, clauses.length, all.map(({ phase }) => phase), types, serial.roots]);
  meter.spend(5 * serial.nodes.length);
  const places = answers.call(
    {
      key: digest("induction 1", shape, Int32Array.from(serial.nodes)),
      start: () => ({ run: find }),
      verdict: (answer) => (answer ? "inductive" : "not inductive"),
      fits: (answer): answer is number[] | null =>
        answer === null || (isListOf(answer, isInteger) && answer.every((i) => i in clauses)),
    },
    counters,
  );
  return places?.map((i) => clauses[i]);
}

/** Of more clauses than this, only those of the first core are tried. */
const MOST_TRIED = 64;
