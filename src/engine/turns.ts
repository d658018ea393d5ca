// Whose turn it is. Each strategy goes round the open properties under step budgets that grow, so that a hard property
// does not starve the rest. Among strategies the clock decides, so a run of one strategy alone is deterministic.
import type { Strategy } from "../methods/method.js";

/** The first budget in steps, and the factor from each to the next. */
export interface Pace {
  readonly first: number;
  readonly growth: number;
}

/** How long a lane works for a strategy that is seated in another, which has yet to start. */
const OPENING_SECONDS = 0.05;
/** A strategy that does not open starts as if it had had this long, so that a small model never loads it. */
const HANDICAP_SECONDS = 0.015;

interface Runner<Work> {
  readonly strategy: Strategy;
  readonly isGuest: boolean;
  /** The next budget for each property, in the order of their turns. */
  readonly budgets: Map<Work, number>;
  seconds: number;
}

export interface Turn<Work> {
  readonly strategy: Strategy;
  readonly work: Work;
  readonly budget: number;
  /** Says how long it took, and whether this strategy has done with this property. */
  end(seconds: number, isOver: boolean): void;
}

const lead = ({ seconds, strategy: { share = 1 } }: Runner<unknown>): number => seconds / share;

export class Turns<Work> {
  private runners: Runner<Work>[];
  /** One whose last answer may well serve further properties. */
  private goesOn: Runner<Work> | undefined;

  constructor(
    strategies: readonly Strategy[],
    isSeated: (strategy: Strategy) => boolean,
    opens: boolean,
    works: readonly Work[],
    private readonly pace: Pace,
  ) {
    this.runners = strategies
      .filter((strategy) => isSeated(strategy) || (opens && strategy.opens))
      .map((strategy) => ({
        strategy,
        isGuest: !isSeated(strategy),
        budgets: new Map(works.map((work) => [work, pace.first])),
        seconds: strategy.opens ? 0 : HANDICAP_SECONDS,
      }));
  }

  has(work: Work): boolean {
    return this.runners.some(({ budgets }) => budgets.has(work));
  }

  drop(work: Work): void {
    for (const { budgets } of this.runners) budgets.delete(work);
  }

  next(): Turn<Work> | undefined {
    const runners = this.runners.filter(({ budgets }) => budgets.size > 0);
    if (runners.length === 0) return undefined;
    const runner = this.goesOn?.budgets.size
      ? this.goesOn
      : runners.reduce((best, other) => (lead(other) < lead(best) ? other : best));
    const { strategy, budgets } = runner;
    const [[work, budget]] = budgets;
    const isAlone = runners.length === 1 && budgets.size === 1 && !runner.isGuest;
    const end = (seconds: number, isOver: boolean): void => {
      runner.seconds += seconds;
      this.goesOn = isOver && strategy.asksForAll ? runner : undefined;
      budgets.delete(work);
      if (isOver) return;
      budgets.set(work, budget);
      for (const grown of strategy.asksForAll ? budgets.keys() : [work]) budgets.set(grown, budget * this.pace.growth);
      if (runner.isGuest && runner.seconds > OPENING_SECONDS) budgets.clear();
    };
    return { strategy, work, budget: isAlone ? Number.POSITIVE_INFINITY : budget, end };
  }
}
