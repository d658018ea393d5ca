// Premise 2 says that the environment satisfies a property, the assumption. So the rule applies again, to the
// environment's nearest component and the rest, and so on until a premise is small enough to check as it is.
import { LtsBuilder } from "../../models/lts/builder.js";
import { canFail, type Lts, labelsOf } from "../../models/lts/lts.js";
import type { Machine } from "../../models/lts/model.js";
import { complete } from "../../models/lts/relabel.js";
import type { AutomatonAssumption, Context } from "../context.js";
import { type Argument, describe, ltsOf, subjectsOf } from "./argument.js";
import { type Actions, errorTrace, probedTrace } from "./oracles.js";
import type { Problem } from "./problem.js";
import { Remainder } from "./remainder.js";
import { type Aim, discharge, type Environment, type Outcome, type StartLearner } from "./rule.js";
import { forbiddenPrefix } from "./words.js";

/** Each link takes a few frames of the call stack. Past this many, the rest is checked directly. */
const MOST_LINKS = 1000;

/** A premise this cheap is not worth another link of the chain. */
export const DIRECT_STEPS = 30_000;
const LEAST_PROBE_STEPS = 100_000;
const MOST_PROBE_STEPS = 3_000_000;

/** An earlier chain, of which some premises no longer hold. A new one takes its course, and rejoins it where it can. */
export interface Stale {
  readonly argument: Argument;
  readonly described: readonly AutomatonAssumption[];
  /** All the premises after this one hold. */
  readonly lastFailure: number;
}

export interface Plan {
  readonly system: readonly Machine[];
  readonly environment: readonly Machine[];
  /** What a direct check of premise 2 may cost before it is split. */
  readonly directSteps: number;
  readonly aim: Aim;
  readonly stale?: Stale;
}

const PROVED: Outcome = { holds: true, assumptions: [] };

export class Chain {
  /**
   * Traces that a set of components is known to have. Every new conjecture starts the links below it afresh, which
   * would take time exponential in the chain's length if they had to find the same counterexamples again.
   */
  private readonly behaviours = new Map<Remainder, Actions[]>();
  /** Likewise the actions that were added to an assumption about them. */
  private readonly needed = new Map<Remainder, Set<string>>();
  /** How many of them a direct check gave up on. */
  private readonly tooMany = new Map<Remainder, number>();
  /** A probe may cost what it may save, as far as is known. */
  private probeSteps = LEAST_PROBE_STEPS;

  constructor(
    private readonly problem: Problem,
    private readonly startLearner: StartLearner,
    private readonly context: Context,
    private readonly whole = Remainder.of(problem.components),
  ) {}

  prove(plan: Plan): Outcome {
    return this.link(plan, plan.system, this.environmentOf(plan), this.problem.properties, 0);
  }

  /** Whether the plan's environment does only what `assumption` allows. `level` is that of the link which shows it. */
  satisfies(plan: Plan, assumption: Lts, level: number): Outcome {
    return this.keeps(plan, this.environmentOf(plan), assumption, level);
  }

  private environmentOf({ environment }: Plan): Remainder {
    const inside = new Set(environment);
    const others = this.whole.members.filter((member) => !inside.has(member));
    return this.whole.without(others, this.context.meter);
  }

  private keeps(plan: Plan, rest: Remainder, assumption: Lts, level: number): Outcome {
    const known = this.knownViolation(assumption, rest);
    if (known) return { holds: false, trace: known.filter((action) => rest.has(action)) };
    const outcome = this.guarantee(plan, rest, complete(assumption), level);
    if (!outcome.holds && !this.behaviours.get(rest)?.push(outcome.trace)) this.behaviours.set(rest, [outcome.trace]);
    return outcome;
  }

  private link(plan: Plan, system: readonly Machine[], rest: Remainder, goals: readonly Lts[], level: number): Outcome {
    this.context.meter.spend(5 * rest.members.length);
    const environment: Environment = {
      has: (action) => rest.has(action),
      machinesBehind: (actions) => ltsOf(rest.relatedTo(actions) ?? rest.members),
      describe: (assumption) => describe(assumption, rest.members, this.problem.faults),
      satisfies: (assumption) => this.keeps(plan, rest, assumption, level + 1),
    };
    const needed = this.needed.get(rest) ?? new Set<string>();
    this.needed.set(rest, needed);
    const likelyActions = new Set([...needed, ...(plan.stale?.argument.assumptions[level]?.alphabet ?? [])]);
    const { aim } = plan;
    const obligation = { components: ltsOf(system), properties: goals, environment, aim, level, likelyActions, needed };
    return discharge(obligation, this.startLearner, this.context);
  }

  private guarantee(plan: Plan, rest: Remainder, property: Lts, level: number): Outcome {
    if (!canFail(property)) return PROVED;
    const stale = plan.stale && level < plan.stale.argument.assumptions.length ? plan.stale : undefined;
    if (stale && level >= stale.lastFailure) {
      const rejoins = !errorTrace([...subjectsOf(stale.argument, level), property], this.context);
      if (rejoins) return { holds: true, assumptions: stale.described.slice(level) };
    }
    const isLast = rest.members.length === 1 || level >= MOST_LINKS;
    const steps = isLast ? Number.POSITIVE_INFINITY : stale ? DIRECT_STEPS : plan.directSteps;
    const quick = this.checkWithin(steps, rest, property) ?? this.probe(rest, property);
    if (quick) return quick;
    const { meter } = this.context;
    const before = meter.steps;
    const system = stale?.argument.groups[level] ?? rest.nextGroup(property.alphabet, meter);
    const outcome = this.link(plan, system, rest.without(system, meter), [property], level);
    if (!outcome.holds) this.probeSteps = Math.max(this.probeSteps, Math.min(meter.steps - before, MOST_PROBE_STEPS));
    return outcome;
  }

  private checkWithin(steps: number, rest: Remainder, property: Lts): Outcome | undefined {
    const related = rest.relatedTo(property.alphabet, steps);
    // What was too large beside one conjecture seldom fits beside the next.
    if (!related || (steps <= DIRECT_STEPS && related.length >= (this.tooMany.get(rest) ?? Infinity))) return undefined;
    const outcome = this.context.meter.within(steps, () => this.checkDirectly(related, rest, property));
    if (!outcome) this.tooMany.set(rest, related.length);
    return outcome;
  }

  /** A counterexample that the links below must find costs a whole lesson at each of them. */
  private probe(rest: Remainder, property: Lts): Outcome | undefined {
    const related = rest.relatedTo(property.alphabet, this.probeSteps / 10);
    if (!related) return undefined;
    const { context, probeSteps } = this;
    const by = (probe: "novelty" | "walks"): Actions | undefined =>
      context.meter.within(probeSteps, () => probedTrace(probe, ltsOf(related), property, context));
    const trace = by("novelty") ?? (probeSteps > LEAST_PROBE_STEPS ? by("walks") : undefined);
    return trace && { holds: false, trace };
  }

  /** The members that are not `related` to the property need only the assumption that forbids nothing. */
  private checkDirectly(related: readonly Machine[], rest: Remainder, property: Lts): Outcome {
    const trace = errorTrace([...ltsOf(related), property], this.context);
    if (trace) return { holds: false, trace };
    if (related.length === 0 || related.length === rest.members.length) return PROVED;
    const checked = new Set(related);
    const dropped = rest.members.filter((member) => !checked.has(member));
    return { holds: true, assumptions: [describe(new LtsBuilder().build(), dropped, this.problem.faults)] };
  }

  /** A trace of more components is, on the actions of these, a trace of these. */
  private knownViolation(assumption: Lts, rest: Remainder): Actions | undefined {
    const labels = labelsOf(assumption.alphabet);
    for (const [owners, traces] of this.behaviours) {
      if (!rest.isWithin(owners)) continue;
      for (const trace of traces) {
        this.context.meter.spend(trace.length);
        const forbidden = forbiddenPrefix(assumption, labels, trace);
        if (forbidden) return forbidden;
      }
    }
    return undefined;
  }
}
