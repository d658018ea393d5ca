/** The label of an internal step. */
export const TAU = -1;
/** The state of a violation. It has no number and no transitions. */
export const ERROR = -1;
/** In place of a state, where there is none. */
export const NO_STATE = -2;

/**
 * A labelled transition system. State `s` has the transitions `offsets[s]` up to `offsets[s + 1]` of `labels` and
 * `targets`, sorted by label and then target, with no duplicates. A label is TAU or an index into `alphabet`.
 * Make one with `LtsBuilder`, which keeps only the reachable states and numbers them breadth-first.
 */
export interface Lts {
  /** The visible actions, sorted by code unit. One with no transition is blocked. */
  readonly alphabet: readonly string[];
  /** The number of states, not counting ERROR. */
  readonly states: number;
  /** 0, or ERROR when `states` is 0. */
  readonly initial: number;
  /** The state of successful termination, or NO_STATE. */
  readonly end: number;
  readonly offsets: Int32Array;
  readonly labels: Int32Array;
  readonly targets: Int32Array;
}

export function forEachTransition(lts: Lts, visit: (from: number, label: number, to: number) => void): void {
  for (let state = 0; state < lts.states; state++) {
    for (let t = lts.offsets[state]; t < lts.offsets[state + 1]; t++) visit(state, lts.labels[t], lts.targets[t]);
  }
}

export const canFail = (lts: Lts): boolean => lts.initial === ERROR || lts.targets.includes(ERROR);

/** The label of each action. */
export function labelsOf(alphabet: readonly string[]): Map<string, number> {
  const labels = new Map<string, number>();
  for (let label = 0; label < alphabet.length; label++) labels.set(alphabet[label], label);
  return labels;
}

/** The sorted union of alphabets. */
export const alphabetOf = (machines: readonly Lts[]): string[] =>
  [...new Set(machines.flatMap((lts) => lts.alphabet))].sort();

/** The first transition of `state` whose label is `label` or later. */
export function firstTransition(lts: Lts, state: number, label: number): number {
  let low = lts.offsets[state];
  let high = lts.offsets[state + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (lts.labels[middle] < label) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where `label` can lead from `state`. */
export function successors(lts: Lts, state: number, label: number): Int32Array {
  return lts.targets.subarray(firstTransition(lts, state, label), firstTransition(lts, state, label + 1));
}
