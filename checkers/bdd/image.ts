// Steps of a system, on sets of states. A set is over the latches, and its members satisfy the conjuncts of `invar`
// that read only latches. The other conjuncts bind the inputs, and are applied when a state is left or examined.
import type { Literal } from "../../models/symbolic/aig.js";
import type { System, Valuation } from "../../models/symbolic/system.js";
import { cone, primer } from "../../models/symbolic/walk.js";
import type { Encoding } from "./encoding.js";
import { type Bdd, ONE } from "./nodes.js";
import { project, Relation } from "./relation.js";

/** The conjuncts of `invar` that read only latches, and the others. */
export function splitInvar({ aig, invar, isLatch }: System): { onLatches: Literal[]; onInputs: Literal[] } {
  const readers = new Set<number>();
  const readsInput = (literal: Literal): boolean => readers.has(literal >> 1);
  for (const node of cone(aig, invar)) {
    if (aig.isGate(node) ? readsInput(aig.left(node)) || readsInput(aig.right(node)) : !isLatch[aig.bit(node)])
      readers.add(node);
  }
  return { onLatches: invar.filter((literal) => !readsInput(literal)), onInputs: invar.filter(readsInput) };
}

export function initialStates(encoding: Encoding): Bdd {
  const { system, latches } = encoding;
  return project(encoding, ONE, [...system.init, ...splitInvar(system).onLatches], encoding.currents(latches));
}

/** The conjuncts of a step. */
export function stepLiterals(system: System): Literal[] {
  const { aig, functions, trans } = system;
  const { onLatches, onInputs } = splitInvar(system);
  const updates = functions.flatMap((value, bit) => (value === undefined ? [] : aig.iff(aig.next(bit), value)));
  return [...updates, ...trans, ...onInputs, ...onLatches.map(primer(aig))];
}

/** The conjuncts that make a state and its inputs bad. */
export const badLiterals = (system: System): Literal[] => [system.bad, ...splitInvar(system).onInputs];

/** It relates the bad states to true. */
export const badStates = (encoding: Encoding): Relation =>
  new Relation(encoding, badLiterals(encoding.system), encoding.currents(encoding.latches), []);

export class Image {
  private readonly relation: Relation;

  /** The inputs `shown` are not quantified: a pre-image says which of their values make the step. */
  constructor(
    private readonly encoding: Encoding,
    shown: readonly number[] = [],
  ) {
    const { system, latches } = encoding;
    this.relation = new Relation(
      encoding,
      stepLiterals(system),
      encoding.currents([...latches, ...shown]),
      latches.map((bit) => encoding.next[bit]),
    );
  }

  successors(states: Bdd): Bdd {
    const { manager, toCurrent } = this.encoding;
    return manager.scope(() => manager.rename(this.relation.forward(states), toCurrent));
  }

  /** The members of `within` that have a successor in `states`. */
  predecessors(states: Bdd, within: Bdd): Bdd {
    const { manager, toNext } = this.encoding;
    return manager.scope(() => manager.and(within, this.relation.backward(manager.rename(states, toNext))));
  }

  /** A member of `within`, with inputs, that steps to `state`, if there is one. */
  predecessor(state: Valuation, within: Bdd): Valuation | undefined {
    const { manager, latches, next } = this.encoding;
    const values = manager.assignment();
    for (const bit of latches) values[next[bit]] = state[bit];
    return this.relation.solve(within, values) ? this.encoding.valuation(values) : undefined;
  }

  dispose(): void {
    this.relation.dispose();
  }
}
