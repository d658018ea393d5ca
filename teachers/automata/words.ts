// Between the learner's words and automata, and the checker's traces and machines.
import type { Dfa, Word } from "../../learners/automata/dfa.js";
import { LtsBuilder } from "../../models/lts/builder.js";
import { type ERROR, type Lts, successors } from "../../models/lts/lts.js";
import type { Actions } from "./oracles.js";
import type { Symbols } from "./symbols.js";

export function toWord(trace: Actions, symbols: Symbols): Word {
  const numbers = new Map<string, number>();
  for (const [symbol, actions] of symbols.entries()) for (const action of actions) numbers.set(action, symbol);
  return trace.map((action) => numbers.get(action)).filter((symbol) => symbol !== undefined);
}

export const project = (trace: Actions, alphabet: ReadonlySet<string>): Actions =>
  trace.filter((action) => alphabet.has(action));

/** The machine that allows, of `alphabet`, only what `trace` does with it, in that order. It may end in ERROR. */
export function traceMachine(trace: Actions, alphabet: ReadonlySet<string>, end?: typeof ERROR): Lts {
  const builder = new LtsBuilder(alphabet);
  const part = project(trace, alphabet);
  const after = (steps: number): number => (steps === part.length ? (end ?? steps) : steps);
  for (const [step, action] of part.entries()) builder.add(step, builder.label(action), after(step + 1));
  return builder.build(after(0));
}

/** The machine that allows what a prefix-closed automaton accepts. Actions that never matter are left out. */
export function toMachine({ symbols, states, accepting, next }: Dfa, alphabet: Actions): Lts {
  const builder = new LtsBuilder();
  const allowed = Array.from({ length: states }, (_, state) => state).filter((state) => accepting[state]);
  for (let symbol = 0; symbol < symbols; symbol++) {
    if (allowed.every((state) => next[state * symbols + symbol] === state)) continue;
    const label = builder.label(alphabet[symbol]);
    for (const state of allowed) {
      const target = next[state * symbols + symbol];
      if (accepting[target]) builder.add(state, label, target);
    }
  }
  return builder.build();
}

/** The shortest prefix of `trace` that a deterministic machine does not allow, if there is one. */
export function forbiddenPrefix(
  machine: Lts,
  labels: ReadonlyMap<string, number>,
  trace: Actions,
): Actions | undefined {
  let state = machine.initial;
  for (let step = 0; step < trace.length; step++) {
    const label = labels.get(trace[step]);
    if (label === undefined) continue;
    const targets = successors(machine, state, label);
    if (targets.length === 0) return trace.slice(0, step + 1);
    state = targets[0];
  }
  return undefined;
}

/** One trace of both sides. On `shared`, the system's trace must be a prefix of the environment's. */
export function interleave(system: Actions, environment: Actions, shared: ReadonlySet<string>): Actions {
  const joint: string[] = [];
  let next = 0;
  for (const action of system) {
    if (shared.has(action)) {
      while (next < environment.length && !shared.has(environment[next])) joint.push(environment[next++]);
      if (environment[next++] !== action) throw new Error(`the two sides of a counterexample disagree at ${action}`);
    }
    joint.push(action);
  }
  return joint;
}
