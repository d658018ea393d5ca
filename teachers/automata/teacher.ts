import type { LtsModel } from "../../models/lts/model.js";
import type { AutomatonAssumption, Context, Split } from "../context.js";
import { type Attempt, firstToFinish } from "../ladder.js";
import { describeAll, groupsOf, machineOf, namesOf } from "./argument.js";
import { Chain, type Plan } from "./chain.js";
import { type ActionCounterexample, confirmReduced } from "./counterexample.js";
import { plansFor } from "./plans.js";
import { prepare } from "./problem.js";
import { Remainder } from "./remainder.js";
import { type Earlier, Reuse, type Reused } from "./reuse.js";
import type { Outcome, StartLearner } from "./rule.js";
import { shrink } from "./shrink.js";

export type Learned = {
  readonly split: Split;
  readonly reused?: Reused;
  /** The earlier proof stands, so nothing was learned. */
  readonly isKept?: boolean;
  /** It is the spare learner's work. */
  readonly isSpare?: boolean;
} & (
  | { readonly verdict: "holds"; readonly assumptions: readonly AutomatonAssumption[] }
  | { readonly verdict: "violated"; readonly counterexample: ActionCounterexample }
);

export const FIRST_BUDGET = 2_000_000;
/** Another learner seldom does what the first cannot. */
const SPARE_SHARE = 0.2;
/** An earlier proof most often stands, so checking it gets this many times the budget of learning afresh. */
const RECHECK_SHARE = 30;
const REPAIR_SHARE = 3;
/** Each new component multiplies the cost of the premise that it joins. Past this many, the proof has no advantage. */
const MOST_GROWTH = 3;
/** Shrinking may cost half of what the proof did, and this for one assumption. A long chain is less read, and gets less. */
const SHRINKING_STEPS = 1_000_000;

export interface Extras {
  /** A proof of a model like this one, which is tried first. */
  readonly earlier?: Earlier;
  /** A learner that may try the chain too, once the first has outrun a budget. */
  readonly spare?: StartLearner;
  /** Is told of the verdict before its assumptions are shrunk. */
  settleFor?(learned: Learned): void;
}

interface Found {
  readonly split: Split;
  readonly outcome: Outcome;
  readonly isSpare?: boolean;
}

/** Checks an earlier proof and, where it fails, learns on from it. Learning afresh takes turns with both. */
function findFrom(reuse: Reuse, afresh: readonly Attempt<Found>[], chain: Chain, { meter }: Context): Found {
  const { split } = reuse;
  const isNear = reuse.growth <= MOST_GROWTH;
  const recheck = { share: isNear ? RECHECK_SHARE : SPARE_SHARE, run: () => ({ split, outcome: reuse.recheck() }) };
  const first = firstToFinish<Partial<Found>>([recheck, ...afresh], FIRST_BUDGET, meter);
  if (first.split && first.outcome) return { ...first, split: first.split, outcome: first.outcome };
  const repair = { share: isNear ? REPAIR_SHARE : 1, run: () => ({ split, outcome: reuse.repair(chain) }) };
  return firstToFinish([repair, ...afresh], FIRST_BUDGET, meter);
}

/** Decides whether a model of two or more components can reach ERROR, by learning assumptions. */
export function learnAutomata(
  model: LtsModel,
  given: Split | undefined,
  startLearner: StartLearner,
  context: Context,
  { earlier, spare, settleFor }: Extras = {},
): Learned {
  const { meter } = context;
  context.report({ type: "phase", phase: "reducing" });
  const problem = prepare(model, meter);
  const whole = Remainder.of(problem.components);
  const chain = new Chain(problem, startLearner, context, whole);
  context.report({ type: "phase", phase: "learning" });
  const following = (plan: Plan, prover: Chain): Found => {
    const split = { system: namesOf(plan.system), environment: namesOf(plan.environment) };
    context.report({ type: "split", split });
    return { split, outcome: prover.prove(plan), isSpare: prover !== chain };
  };
  const plans = plansFor(problem, whole, given, context);
  const afresh: Attempt<Found>[] = plans.all.map(({ share, choose }) => ({
    share,
    run: () => following(choose(), chain),
  }));
  const second = spare && new Chain(problem, spare, context, whole);
  if (second) afresh.push({ share: SPARE_SHARE, run: () => following(plans.chain, second) });
  const before = meter.steps;
  const reuse = earlier && Reuse.of(earlier, problem, given, context);
  const { split, outcome, isSpare } = reuse
    ? findFrom(reuse, afresh, chain, context)
    : firstToFinish(afresh, FIRST_BUDGET, meter);
  const origin = (assumptions: readonly AutomatonAssumption[]): Pick<Learned, "reused" | "isSpare"> => ({
    ...(reuse && { reused: reuse.tally(assumptions) }),
    ...(isSpare && { isSpare }),
  });
  if (!outcome.holds) {
    const counterexample = confirmReduced(model, outcome.trace, problem.shared, context);
    return { verdict: "violated", split, counterexample, ...origin([]) };
  }
  const proved = (assumptions: readonly AutomatonAssumption[]): Learned => ({
    verdict: "holds",
    split,
    assumptions,
    ...origin(assumptions),
  });
  // What was kept has been shrunk before.
  const isNew = outcome.assumptions.map((assumption) => !reuse?.described.includes(assumption));
  if (!isNew.includes(true)) return { ...proved(outcome.assumptions), isKept: true };
  settleFor?.(proved(outcome.assumptions));
  const { components, properties, faults } = problem;
  const assumptions = outcome.assumptions.map((assumption) => machineOf(assumption));
  const argument = { properties, groups: groupsOf(components, outcome.assumptions), assumptions };
  const budget = Math.floor(SHRINKING_STEPS / assumptions.length ** 2 + (meter.steps - before) / 2);
  return proved(describeAll(shrink(argument, isNew, budget, context), components, faults));
}
