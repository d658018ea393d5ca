// The ways to split a model, in the order to try them. The chain keeps every check local, and wins where assumptions
// stay small. Where components are tightly coupled, each side alone has far more behaviour than the whole. Then it is
// best to learn a portrait of one small component, which costs a few checks of about the whole model's size.
import { alphabetOf } from "../../models/lts/lts.js";
import type { Machine } from "../../models/lts/model.js";
import { setupSteps } from "../../models/lts/synchronisation.js";
import type { Context, Split } from "../context.js";
import { ltsOf } from "./argument.js";
import { DIRECT_STEPS, type Plan } from "./chain.js";
import { errorTrace } from "./oracles.js";
import type { Problem } from "./problem.js";
import type { Remainder } from "./remainder.js";
import type { Aim } from "./rule.js";

export interface Plans {
  readonly chain: Plan;
  /** The chain among them, each with its share of a round's budget. Choosing may cost a check, so it waits. */
  readonly all: readonly { readonly share?: number; choose(): Plan }[];
}

/** A chain of so few is soon tried, and its assumptions say more than a portrait. */
const FEW_COMPONENTS = 6;
/** The share of a direct premise 2 about many components. */
const LONG_SHOT = 0.3;
const GLANCE_STEPS = 10_000;
const MOST_SETUP_STEPS = 50_000;

/** Whether the components hold each other so tightly that their product is searched at a glance. */
function isTight(related: readonly Machine[], { properties }: Problem, context: Context): boolean {
  const machines = [...ltsOf(related), ...properties];
  const setup = machines.reduce((sum, lts) => sum + setupSteps(lts), 0);
  if (related.length <= FEW_COMPONENTS || setup > MOST_SETUP_STEPS) return false;
  return context.meter.within(GLANCE_STEPS + 2 * setup, () => !errorTrace(machines, context)) ?? false;
}

export function plansFor(problem: Problem, whole: Remainder, split: Split | undefined, context: Context): Plans {
  const { components, properties } = problem;
  const dividing = (members: readonly Machine[], aim: Aim, directSteps = Number.POSITIVE_INFINITY): Plan => {
    const inside = new Set(members);
    const system = components.filter((component) => inside.has(component));
    return { system, environment: components.filter((component) => !inside.has(component)), aim, directSteps };
  };
  const named = new Set(split?.system);
  const given = split && components.filter(({ name }) => named.has(name));
  const watched = alphabetOf(properties);
  const near = given ?? whole.nextGroup(watched, context.meter);
  const related = whole.relatedTo(watched) ?? components;
  const chain = dividing(near, "weakest", DIRECT_STEPS);
  if (!given && related.length < 2) return { chain, all: [{ choose: () => chain }] };
  const hub = given || related.length <= FEW_COMPONENTS ? undefined : whole.hubOf(watched, context.meter);
  const fromHub = hub && !near.includes(hub) ? [{ choose: () => dividing([hub], "weakest", DIRECT_STEPS) }] : [];
  const share = related.length > 2 * FEW_COMPONENTS ? LONG_SHOT : 1;
  const twoWay = chain.environment.length > 1 ? [{ share, choose: () => dividing(near, "weakest") }] : [];
  const isSmaller = (a: Machine, b: Machine): boolean => a.lts.labels.length <= b.lts.labels.length;
  // Among many, one that the property does not speak of is likely to need no assumption, which would say nothing.
  const candidates = related.length > FEW_COMPONENTS ? whole.having(watched) : related;
  const sitter = given ? undefined : candidates.reduce((best, next) => (isSmaller(next, best) ? next : best));
  const portrait = dividing(given ?? related.filter((component) => component !== sitter), "strongest");
  let tight = given ? false : undefined;
  const nth = (place: number): Plan => {
    tight ??= isTight(related, problem, context);
    return (tight ? [portrait, chain] : [chain, portrait])[place];
  };
  return { chain, all: [{ choose: () => nth(0) }, { choose: () => nth(1) }, ...fromHub, ...twoWay] };
}
