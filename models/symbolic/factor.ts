// Mutual exclusion is usually written as a condition on every pair. With common operands taken out of the pairs, the
// rests overlap, and the whole needs a few gates for each component instead of one for each pair.
import { type Aig, type Literal, not, TRUE } from "./aig.js";
import { cone } from "./walk.js";

/** A shorter disjunction is left as it is. */
const FEWEST_TERMS = 32;

/** Breaks conjunctions apart, and orders the parts. */
export function conjuncts(aig: Aig, literals: readonly Literal[]): Literal[] {
  const parts = new Set(literals);
  const isConjunction = (literal: Literal): boolean => literal % 2 === 0 && aig.isGate(literal >> 1);
  for (const part of parts) if (isConjunction(part)) parts.add(aig.left(part >> 1)).add(aig.right(part >> 1));
  return [...parts].filter((part) => part !== TRUE && !isConjunction(part)).sort((a, b) => aig.compare(a, b));
}

/** For each node, about where among the bits it reads. Neighbours in this order have most in common. */
function placesBelow(aig: Aig, root: Literal): Float64Array {
  const places = new Float64Array(aig.size);
  for (const node of cone(aig, [root]))
    places[node] = aig.isGate(node) ? (places[aig.left(node) >> 1] + places[aig.right(node) >> 1]) / 2 : aig.bit(node);
  return places;
}

/** An equivalent of a disjunction, with `a & b | a & c` as `a & (b | c)`, if that leaves far fewer terms. */
export function factored(aig: Aig, disjunction: Literal): Literal {
  const terms = conjuncts(aig, [not(disjunction)]).map(not);
  if (terms.length < FEWEST_TERMS) return disjunction;
  const pairs = terms.map((term) =>
    aig.isGate(term >> 1) ? [aig.left(term >> 1), aig.right(term >> 1)] : [term, TRUE],
  );
  const uses = new Map<Literal, number>();
  for (const pair of pairs) for (const operand of pair) uses.set(operand, (uses.get(operand) ?? 0) + 1);
  const places = placesBelow(aig, disjunction);
  const operands = [...uses]
    .sort(([a, m], [b, n]) => n - m || places[a >> 1] - places[b >> 1] || aig.compare(a, b))
    .map(([operand]) => operand);
  const ranks = new Map(operands.map((operand, rank) => [operand, rank]));
  const partners = operands.map((): number[] => []);
  for (const pair of pairs) {
    const [a = 0, b = 0] = [ranks.get(pair[0]), ranks.get(pair[1])];
    partners[Math.min(a, b)].push(Math.max(a, b));
  }
  if (3 * partners.filter(({ length }) => length > 0).length > terms.length) return disjunction;
  // Each rest is built from its last partner on, so that rests which end alike share their gates.
  const rests = partners.map((some) =>
    some.sort((a, b) => b - a).reduce((or, i) => aig.or(or, operands[i]), not(TRUE)),
  );
  return aig.any(operands.map((operand, rank) => aig.and(operand, rests[rank])));
}
