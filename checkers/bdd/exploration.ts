// The search for a bad state on BDDs. It goes forwards, and with a smaller share of the steps backwards from the bad
// states: a property that is nearly inductive is proved so in a few steps.
import type { Literal } from "../../models/symbolic/aig.js";
import type { Valuation } from "../../models/symbolic/system.js";
import type { Encoding } from "./encoding.js";
import { badLiterals, badStates, Image, initialStates } from "./image.js";
import { type Bdd, ONE, ZERO } from "./nodes.js";
import { project, type Relation } from "./relation.js";
import type { Progress } from "./saved.js";
import { advance, type Frontier, report } from "./search.js";

const MOST_WITNESS_NODES = 3_000;
/** The part of all steps that goes to the search backwards. */
const BACKWARD_SHARE = 0.3;

/** One direction of the search. Its rings and what it has reached are pinned. */
class Side implements Frontier {
  readonly rings: Bdd[];
  reached: Bdd;

  /** `sets` are the rings, and then their union. */
  constructor(
    private readonly encoding: Encoding,
    sets: readonly Bdd[],
  ) {
    for (const set of sets) encoding.manager.pin(set);
    this.rings = sets.slice(0, -1);
    this.reached = sets[sets.length - 1];
  }

  get depth(): number {
    return this.rings.length - 1;
  }

  get ring(): Bdd {
    return this.rings[this.depth];
  }

  advance(step: (states: Bdd) => Bdd): Side {
    const { manager } = this.encoding;
    const next = advance(this.encoding, step, this);
    manager.unpin(this.reached);
    this.reached = manager.pin(next.reached);
    this.rings.push(manager.pin(next.ring));
    return this;
  }
}

/** Once it is made, any of its methods may run out of steps and be called again. */
export class Exploration {
  private readonly bad: Relation;
  private readonly image: Image;
  private readonly ahead: Side;
  private behind: Side | undefined;
  private credit: number;
  private price: number;

  constructor(
    readonly encoding: Encoding,
    earlier?: Progress,
  ) {
    const { meter } = encoding.manager;
    const before = meter.steps;
    const [ahead, behind] = earlier?.sides.map((sets) => new Side(encoding, sets)) ?? [];
    this.bad = badStates(encoding);
    this.image = new Image(encoding);
    this.ahead = ahead ?? this.sideFrom(initialStates(encoding));
    this.behind = behind;
    this.credit = earlier?.credit ?? BACKWARD_SHARE * (meter.steps - before);
    this.price = earlier?.price ?? 0;
  }

  /** Of the search forwards. */
  get depth(): number {
    return this.ahead.depth;
  }

  get progress(): Progress {
    const sides = [this.ahead, this.behind].flatMap((side) => (side ? [[...side.rings, side.reached]] : []));
    return { sides, credit: this.credit, price: this.price };
  }

  /**
   * An inductive set without bad states, or for each step of the shortest counterexamples a set that has theirs. It
   * pauses, with neither, once its manager has spent more than `steps`.
   */
  explore(steps: number): Bdd | Bdd[] | undefined {
    const { encoding, ahead, image } = this;
    const { manager } = encoding;
    const { meter } = manager;
    for (const mark = manager.mark(); ; manager.release(mark)) {
      const { behind, credit } = this;
      report(encoding, ahead.depth + (behind?.depth ?? 0));
      if (ahead.ring === ZERO) return ahead.reached;
      if (behind?.ring === ZERO) return behind.reached ^ 1;
      const first = meter.steps;
      const met = behind ? manager.and(ahead.ring, behind.ring) : this.bad.forward(ahead.ring);
      if (met !== ZERO) return behind ? this.ringsThrough(met, behind) : ahead.rings;
      if (manager.steps > steps) return undefined;
      // A step backwards is tried when there are steps enough saved up for it, and given up when they are gone.
      if (credit > this.price) {
        const before = meter.steps;
        const moved = manager.attempt(credit, () => this.stepBack());
        this.behind = moved ?? behind;
        this.credit -= meter.steps - before;
        this.price = moved ? meter.steps - before : 3 * credit;
      } else ahead.advance((states) => image.successors(states));
      this.credit += BACKWARD_SHARE * (meter.steps - first);
    }
  }

  /** Whether a set that `explore` gave has the initial states, has no bad state, and is left by no step. */
  isInductive(set: Bdd): boolean {
    const { encoding, image } = this;
    const { manager } = encoding;
    if (manager.and(initialStates(encoding), set ^ 1) !== ZERO || this.bad.forward(set) !== ZERO) return false;
    const leaks =
      this.ahead.ring === ZERO ? manager.and(image.successors(set), set ^ 1) : image.predecessors(set ^ 1, set);
    return leaks === ZERO;
  }

  /** Whether every state of a set is initial. */
  isInitial(set: Bdd): boolean {
    return this.encoding.manager.and(set, initialStates(this.encoding) ^ 1) === ZERO;
  }

  /** A path with a state in each ring, which ends in a bad one. Rings that `explore` found by itself have one. */
  traceThrough(rings: readonly Bdd[]): Valuation[] | undefined {
    const values = this.encoding.manager.assignment();
    if (!this.bad.solve(rings[rings.length - 1], values)) return undefined;
    const trace = [this.encoding.valuation(values)];
    for (let depth = rings.length - 2; depth >= 0; depth--) {
      const state = this.image.predecessor(trace[trace.length - 1], rings[depth]);
      if (!state) return undefined;
      trace.push(state);
    }
    return trace.reverse();
  }

  /** The part of each ring that leads to `bad` in the last (WitnessBackward of the BDD learning method), if small. */
  witnessIn(rings: readonly Bdd[]): Literal[] | undefined {
    const { encoding } = this;
    const witness: Literal[] = [];
    let states = project(
      encoding,
      rings[rings.length - 1],
      badLiterals(encoding.system),
      encoding.currents(encoding.latches),
    );
    for (let depth = rings.length - 1, nodes = 0; depth >= 0; depth--) {
      nodes += encoding.manager.size(states);
      if (nodes > MOST_WITNESS_NODES) return undefined;
      witness.push(encoding.literal(states));
      if (depth > 0) states = this.image.predecessors(states, rings[depth - 1]);
    }
    return witness.reverse();
  }

  private sideFrom(ring: Bdd): Side {
    return new Side(this.encoding, [ring, ring]);
  }

  private stepBack(): Side {
    return (
      this.behind?.advance((states) => this.image.predecessors(states, ONE)) ?? this.sideFrom(this.bad.backward(ONE))
    );
  }

  private ringsThrough(met: Bdd, behind: Side): Bdd[] {
    const rings = this.ahead.rings.with(-1, met);
    for (const ring of behind.rings.toReversed().slice(1))
      rings.push(this.encoding.manager.and(this.image.successors(rings[rings.length - 1]), ring));
    return rings;
  }
}
