// Saturation (Ciardo, Lüttgen and Siminiceanu 2001) closes each node of a set under the moves below it before it tries
// one above. For an asynchronous system that keeps the sets near the size of the last, where the rings of a
// breadth-first search grow far larger. Moves are a guess, so a set counts only once no step of the system leaves it.
import type { Encoding } from "./encoding.js";
import { badStates, Image, initialStates } from "./image.js";
import { type Move, movesOf } from "./moves.js";
import { type Bdd, ONE, ZERO } from "./nodes.js";
import type { Relation } from "./relation.js";

/** Saturation recurses on the variables. */
export const MOST_SATURATED_BITS = 1_000;
/** It goes in rounds of some steps, between which the order may change. A round holds all its results. */
const FIRST_ROUND = 4_000_000;
const ROUND_GROWTH = 2;
const LONGEST_ROUND = 150_000_000;
/** If steps leave the saturated set more often than this, the moves are not what the system does. */
const MOST_LEAKS = 2;

/** The moves whose top variable is at one level, each with its deepest level that changes. */
interface Storey {
  readonly level: number;
  readonly moves: (Move & { readonly deepest: number })[];
  readonly saturated: Map<Bdd, Bdd>;
}

function storeysOf({ manager }: Encoding, moves: readonly Move[]): Storey[] {
  const levelsOf = (f: Bdd): number[] => manager.support(f).map((variable) => manager.nodes.levelOf[variable]);
  const storeys = new Map<number, Storey>();
  for (const { relation, changed } of moves.filter(({ relation }) => relation !== ZERO)) {
    const level = Math.min(...levelsOf(relation), ...levelsOf(changed));
    const storey: Storey = storeys.get(level) ?? { level, moves: [], saturated: new Map() };
    // A next value lies just below its current one.
    storey.moves.push({ relation, changed, deepest: Math.max(...levelsOf(changed)) + 1 });
    storeys.set(level, storey);
  }
  return [...storeys.values()].sort((a, b) => a.level - b.level);
}

/** Adds to `states` what moves lead to, until that is all or the meter has come to `deadline`. The order must stay. */
function saturate(encoding: Encoding, moves: readonly Move[], states: Bdd, deadline: number): Bdd {
  const { manager, toCurrent } = encoding;
  const { nodes, meter } = manager;
  const storeys = storeysOf(encoding, moves);
  const fire = (set: Bdd, { relation, changed, deepest }: Storey["moves"][number]): Bdd =>
    manager.scope(() => manager.or(set, manager.rename(manager.andExists(set, relation, changed), toCurrent, deepest)));
  const from = (index: number, set: Bdd): Bdd => {
    if (set <= ONE || index === storeys.length || meter.steps > deadline) return set;
    const { level, moves, saturated } = storeys[index];
    const known = saturated.get(set);
    if (known !== undefined) return known;
    meter.spend(10);
    let result = set;
    const top = nodes.variable(set);
    if (nodes.levelOf[top] < level)
      result = manager.branch(top, from(index, nodes.low(set)), from(index, nodes.high(set)));
    else {
      for (let last = ZERO; result !== last && meter.steps <= deadline; ) {
        last = from(index + 1, result);
        result = moves.reduce(fire, last);
      }
    }
    saturated.set(set, result).set(result, result);
    return result;
  };
  return manager.scope(() => manager.unsifted(() => from(0, states)));
}

/** A search for an invariant. Once it is made, `advance` may run out of steps and be called again. */
export class Saturation {
  private readonly bad: Relation;
  private readonly moves: readonly Move[] | undefined;
  private leaks = 0;
  private round = FIRST_ROUND;
  private image: Image | undefined;
  /** Pinned. */
  private states: Bdd;

  constructor(readonly encoding: Encoding) {
    this.moves = movesOf(encoding);
    this.bad = badStates(encoding);
    this.states = encoding.manager.pin(initialStates(encoding));
  }

  /** One round. It may end with an inductive set that has the initial states and no bad one. */
  advance(): Bdd | "unfinished" | "failed" {
    const { encoding, moves } = this;
    const { manager } = encoding;
    if (!moves || this.round > LONGEST_ROUND) return "failed";
    manager.release(0);
    manager.tidy();
    const deadline = manager.meter.steps + this.round;
    this.reach(saturate(encoding, moves, this.states, deadline));
    const isCut = manager.meter.steps > deadline;
    if (isCut) this.round *= ROUND_GROWTH;
    if (this.bad.forward(this.states) !== ZERO) return "failed";
    if (isCut) return "unfinished";
    this.image ??= new Image(encoding);
    const further = manager.or(this.states, this.image.successors(this.states));
    if (further === this.states) return further;
    this.reach(further);
    return ++this.leaks > MOST_LEAKS ? "failed" : "unfinished";
  }

  private reach(states: Bdd): void {
    const { manager } = this.encoding;
    manager.unpin(this.states);
    this.states = manager.pin(states);
  }
}
