// Literals as plain numbers, for cache keys and stored answers. The form depends only on their structure.
import { type Aig, FALSE, type Literal } from "./aig.js";
import type { System } from "./system.js";
import { cone } from "./walk.js";

/** `nodes` holds pairs, numbered from 1: two operand literals, or -1 (current) or -2 (next) and a bit. */
export interface Serial {
  readonly nodes: readonly number[];
  readonly roots: readonly Literal[];
}

export function serialise(aig: Aig, roots: readonly Literal[]): Serial {
  const order = cone(aig, roots);
  const numbers = new Map<number, number>();
  for (const node of order) numbers.set(node, numbers.size + 1);
  const local = (literal: Literal): Literal => 2 * (numbers.get(literal >> 1) ?? 0) + (literal & 1);
  const nodes: number[] = [];
  for (const node of order) {
    if (aig.isGate(node)) nodes.push(local(aig.left(node)), local(aig.right(node)));
    else nodes.push(aig.isNext(node) ? -2 : -1, aig.bit(node));
  }
  return { nodes, roots: roots.map(local) };
}

/** `bits` renames the bits, if given. */
export function deserialise(aig: Aig, { nodes, roots }: Serial, bits?: readonly number[]): Literal[] {
  const made = [FALSE];
  const literal = (local: Literal): Literal => made[local >> 1] ^ (local & 1);
  for (let i = 0; i < nodes.length; i += 2) {
    const [left, right] = [nodes[i], nodes[i + 1]];
    if (left >= 0) made.push(aig.and(literal(left), literal(right)));
    else made.push(left === -2 ? aig.next(bits?.[right] ?? right) : aig.current(bits?.[right] ?? right));
  }
  return roots.map(literal);
}

/** All that a checker can see of a system, and of some further literals, as one list. */
export function flatten(system: System, further: readonly Literal[] = []): Int32Array {
  const { aig, words, isLatch, functions, init, invar, trans, bad } = system;
  const groups = [[bad], init, invar, trans, functions.filter((next) => next !== undefined), further];
  const { nodes, roots } = serialise(aig, groups.flat());
  const kinds = functions.map((next, bit) => (next === undefined ? isLatch[bit] : 2));
  const lists = [
    groups.map(({ length }) => length),
    words.map(({ length }) => length),
    words.flat(),
    kinds,
    roots,
    nodes,
  ];
  return new Int32Array(lists.map(({ length }) => length).concat(...lists));
}
