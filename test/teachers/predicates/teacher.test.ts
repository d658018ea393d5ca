import { describe, expect, test } from "vitest";
import { valueWithCode } from "../../../models/symbolic/types.js";
import { methods } from "../../../src/methods/table.js";
import { memoryLog, newContext } from "../../support/context.js";
import { randomSource, upTo } from "../../support/random.js";
import { enumerate, questionOf, randomFormula, randomSymbolicModel, truth, uncut } from "../../support/symbolic.js";

const LEARNERS = ["cdnf", "cdnf+", "cdnf++", "bdd"];

async function decide(method, model, options = {}, context = newContext(), split = undefined) {
  const run = await methods[method].symbolic[0].load();
  const task = { model, property: model.selected[0], split, options };
  return context.meter.within(1e8, () => run(task, { ...context, settleFor() {} })) ?? { verdict: "unknown" };
}

/** The bits of a state of a counterexample. */
const bitsOf = ({ variables }, state) =>
  variables.flatMap(({ name, type, bits }) => {
    const code = upTo(4).find((candidate) => valueWithCode(type, BigInt(candidate)) === state[name]);
    return bits.map((_, i) => (code >> i) & 1);
  });

const samples = upTo(1500).map((seed) => {
  const model = randomSymbolicModel(randomSource(seed), 7);
  return { model, graph: enumerate(uncut(questionOf(model))) };
});
/** Violations in the first state are common, and test little. */
const interesting = samples.filter(({ graph }, seed) => graph.distance !== 0 || seed % 10 === 0);

function expectRight({ model, graph }, decision, tally) {
  expect(decision.verdict).toBe(graph.distance === undefined ? "holds" : "violated");
  if (decision.counterexample)
    expect(graph.isCounterexample(decision.counterexample.states.map((state) => bitsOf(model, state)))).toBe(true);
  tally[decision.verdict]++;
  if (decision.assumptions?.some(({ variables }) => variables.length > 0)) tally.constraining++;
}

describe.each(LEARNERS)("%s agrees with enumeration", (learner) => {
  const settings = [
    ...["bdd", "ic3", "interpolation"].flatMap((checker) =>
      ["simple", "progressive", "invariant"].map((analysis) => ({ checker, analysis })),
    ),
    { singleLearner: true },
    {},
    { checker: "induction" },
  ];
  test.each(settings.map((options, index) => [options, index]))("with %o", async (options, index) => {
    const tally = { holds: 0, violated: 0, constraining: 0 };
    for (const [nth, sample] of interesting.entries()) {
      if ((nth + index + LEARNERS.indexOf(learner)) % 9 !== 0) continue;
      const [first, ...environment] = sample.model.components.map(({ name }) => name);
      const split = nth % 2 ? { system: [first], environment } : undefined;
      expectRight(sample, await decide(learner, sample.model, options, newContext(), split), tally);
    }
    expect(Math.min(...Object.values(tally))).toBeGreaterThan(2);
  });

  test("with bmc, where there is a counterexample", async () => {
    const tally = { violated: 0 };
    for (const sample of interesting.filter(({ graph }) => graph.distance > 1).slice(0, 30)) {
      expectRight(sample, await decide(learner, sample.model, { checker: "bmc", analysis: "progressive" }), tally);
    }
    expect(tally.violated).toBe(30);
  });
});

test("a second run asks the same and calls no checker", async () => {
  for (const { model } of interesting.slice(0, 100)) {
    const log = memoryLog();
    const run = async () => {
      const context = newContext(log);
      const decision = await decide("cdnf++", model, {}, context);
      context.answers.flush();
      return { decision, steps: context.meter.steps, ...context.counters };
    };
    const first = await run();
    const allCached = ({ asked }) => ({ asked, cached: asked });
    expect(await run()).toEqual({
      ...first,
      membership: allCached(first.membership),
      equivalence: allCached(first.equivalence),
      checkerCalls: 0,
    });
  }
});

test.each(["monolithic", "cdnf"])("%s counts only bad states that start an infinite fair path", async (method) => {
  const tally = { holds: 0, violated: 0, vacuous: 0 };
  for (const [seed, { model, graph }] of samples.slice(0, 250).entries()) {
    const random = randomSource(seed);
    const { aig, variables } = model;
    const leaves = variables.flatMap(({ bits }) => bits.map((bit) => aig.current(bit)));
    const justice = upTo(seed % 3).map(() => randomFormula(random, aig, leaves, 1));
    const goal = { ...model.selected[0].goal, fairness: { justice, compassion: [] } };

    const reachable = [...graph.depths.keys()];
    const successors = new Map(reachable.map((state) => [state, graph.successors(state)]));
    const futures = new Map(reachable.map((state) => [state, new Set(successors.get(state))]));
    for (const future of futures.values())
      for (const state of future) for (const next of successors.get(state)) future.add(next);
    const loopOf = (state) => [...futures.get(state)].filter((other) => futures.get(other).has(state));
    const onFairLoop = new Set(
      reachable.filter((state) => [1, ...justice].every((j) => loopOf(state).some((s) => truth(aig, j, s)))),
    );
    const harmful = reachable.filter(
      (state) => truth(aig, goal.bad, state) && [...futures.get(state)].some((s) => onFairLoop.has(s)),
    );

    const decision = await decide(method, { ...model, selected: [{ goal }] });
    expect(decision.verdict).toBe(harmful.length > 0 ? "violated" : "holds");
    if (decision.counterexample) expect(harmful).toContainEqual(bitsOf(model, decision.counterexample.states.at(-1)));
    const isVacuous = harmful.length === 0 && (graph.distance !== undefined || reachable.length === 0);
    expect(decision.notes?.some((note) => note.includes("vacuously")) ?? false).toBe(isVacuous);
    tally[isVacuous ? "vacuous" : decision.verdict]++;
  }
  expect(Math.min(...Object.values(tally))).toBeGreaterThan(20);
});

test("a signal that leaves its type costs no counterexample", async () => {
  const tally = { holds: 0, violated: 0, constraining: 0 };
  for (const sample of interesting.slice(0, 150)) {
    const [signal] = sample.model.signals;
    const signals = [{ ...signal, type: { kind: "range", low: 0, high: 2 }, bits: [signal.bits[0], signal.bits[0]] }];
    expectRight(sample, await decide("cdnf", { ...sample.model, signals }), tally);
  }
  expect(tally.violated).toBeGreaterThan(20);
});
