// A conjunction kept in clusters, and its product with a set, with early quantification (Burch, Clarke and Long 1991).
import type { Manager } from "./manager.js";
import { type Bdd, ONE, ZERO } from "./nodes.js";
import { occurrences, type Part, schedule } from "./schedule.js";

/** Conjoin `f`, then quantify `cube`. */
export interface Stage {
  readonly f: Bdd;
  readonly cube: Bdd;
}

/** The variables that a conjunction relates. They may overlap. Any other is inner, and is quantified. */
export interface Ends {
  readonly from: ReadonlySet<number>;
  readonly to: ReadonlySet<number>;
}

export type Pair = readonly [Bdd, Bdd];

/** A pair of clusters is joined if that has at most this many times their nodes, and this many times the usual bound. */
const CHEAP_GROWTH = 3;
const CHEAP_REACH = 60;

export function product(manager: Manager, set: Bdd, stages: readonly Stage[]): Bdd {
  const mark = manager.mark();
  let result = set;
  for (let i = 0; i < stages.length && result !== ZERO; i++) {
    result = manager.andExists(result, stages[i].f, stages[i].cube);
    manager.release(mark, result);
  }
  return result;
}

/** Its BDDs are pinned until `dispose`. */
export class Clusters {
  readonly parts: Part[] = [];
  /** The conjunctions that lost an inner variable in clustering, oldest first. They tell what its value was. */
  readonly eliminations: Pair[] = [];
  readonly forwards: readonly Stage[];
  private reverse?: readonly Stage[];
  private readonly pins: Bdd[] = [];

  /** `ordered` is in the order of a forward product. It takes over one pin of each, to be rid of them early. */
  constructor(
    private readonly manager: Manager,
    private readonly ends: Ends,
    ordered: readonly Part[],
    mostNodes: number,
    earlier?: readonly Pair[],
  ) {
    const mark = manager.mark();
    for (const [f, g] of earlier ?? []) this.eliminations.push([this.keep(f), this.keep(g)]);
    this.cluster(ordered, mostNodes, earlier === undefined);
    this.forwards = this.stages(this.parts, ends.from, ends.to);
    manager.release(mark);
  }

  get backwards(): readonly Stage[] {
    const { from, to } = this.ends;
    this.reverse ??= this.stages(schedule(this.manager, this.parts, to, from), to, from);
    return this.reverse;
  }

  dispose(): void {
    const mark = this.manager.mark();
    for (const f of this.pins.splice(0)) this.manager.unpin(f);
    this.manager.release(mark);
  }

  private keep(f: Bdd): Bdd {
    this.pins.push(f);
    return this.manager.pin(f);
  }

  /**
   * Joins neighbours while they stay small, and then, the first time, in pairs while that adds few nodes. Inner variables that one
   * cluster has to itself are quantified.
   */
  private cluster(parts: readonly Part[], mostNodes: number, inPairs: boolean): void {
    const { manager, ends } = this;
    const outside = occurrences(manager, parts);
    const isLocal = (variable: number): boolean =>
      outside[variable] === 0 && !ends.from.has(variable) && !ends.to.has(variable);
    const tally = ({ support }: Part, change: number): void => {
      for (const variable of support) outside[variable] += change;
    };
    const join = (a: Part, b: Part, most: number): Part | undefined => {
      const local = [...new Set([...a.support, ...b.support])].filter(isLocal);
      const f = manager.tryAndExists(a.f, b.f, manager.cube(local), 2 * most);
      if (f === undefined || manager.size(f) > most) return undefined;
      if (local.length > 0) this.eliminations.push([this.keep(a.f), this.keep(b.f)]);
      return { f, support: manager.support(f) };
    };
    const mark = manager.mark();
    /** One pass over pinned parts. `most` bounds the join of the open cluster, made of `count` of them, and the next. */
    const pass = (row: readonly Part[], most: (open: Part, next: Part, count: number) => number): Part[] => {
      const closed: Part[] = [];
      const close = (cluster: Part): void => {
        manager.pin(cluster.f);
        closed.push(cluster);
        tally(cluster, 1);
      };
      let open: Part = { f: ONE, support: [] };
      let count = 0;
      for (const part of row) {
        tally(part, -1);
        manager.unpin(part.f);
        const bound = most(open, part, count);
        const joined = bound > 0 ? join(open, part, bound) : undefined;
        if (!joined && open.f !== ONE) close(open);
        count = joined ? count + 1 : 1;
        open = joined ?? part;
        manager.release(mark, open.f);
      }
      close(open);
      return closed;
    };
    // Each stage of a product rebuilds the whole set above its cluster, so a long chain of them is quadratic.
    const cheaply = (open: Part, next: Part, count: number): number =>
      count === 1 ? Math.min(CHEAP_GROWTH * (manager.size(open.f) + manager.size(next.f)), CHEAP_REACH * mostNodes) : 0;
    let clusters = pass(parts, () => mostNodes);
    for (let before = Number.POSITIVE_INFINITY; inPairs && clusters.length < before && clusters.length > 1; ) {
      before = clusters.length;
      clusters = pass(clusters, cheaply);
    }
    for (const cluster of clusters) {
      this.parts.push(cluster);
      this.pins.push(cluster.f);
    }
  }

  private stages(ordered: readonly Part[], given: ReadonlySet<number>, kept: ReadonlySet<number>): Stage[] {
    const lastUse = new Map([...given].map((variable) => [variable, 0]));
    for (const [i, { support }] of ordered.entries()) for (const variable of support) lastUse.set(variable, i);
    const quantified = ordered.map((): number[] => []);
    for (const [variable, i] of lastUse) if (!kept.has(variable)) quantified[i].push(variable);
    return ordered.map(({ f }, i) => ({ f, cube: this.keep(this.manager.cube(quantified[i])) }));
  }
}
