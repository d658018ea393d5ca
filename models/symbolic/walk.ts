// Walks over an and-inverter graph. None recurses, since a graph may be a million gates deep.
import { type Aig, FALSE, type Literal } from "./aig.js";

type NodeSet = Pick<Set<number>, "has"> & { add(node: number): void };

/** A set of the nodes that a graph has now. On millions of them it is many times quicker than a `Set`. */
export class Marks implements NodeSet {
  size = 0;
  private readonly marks: Uint8Array;

  constructor(aig: Aig) {
    this.marks = new Uint8Array(aig.size);
  }

  has(node: number): boolean {
    return this.marks[node] === 1;
  }

  add(node: number): void {
    this.size += 1 - this.marks[node];
    this.marks[node] = 1;
  }
}

/** A set of nodes that is emptied in no time: a node is in it if it bears the latest stamp. */
class Visits {
  private stamps = new Uint32Array(0);
  private stamp = 0;

  emptied(nodes: number): this {
    if (this.stamps.length < nodes || this.stamp === 0xffffffff) {
      this.stamps = new Uint32Array(2 * nodes);
      this.stamp = 0;
    }
    this.stamp++;
    return this;
  }

  has(node: number): boolean {
    return this.stamps[node] === this.stamp;
  }

  add(node: number): void {
    this.stamps[node] = this.stamp;
  }
}

/** One serves every call of `cone`, which runs nobody else's code meanwhile. */
const visits = new Visits();

/** The nodes that `roots` depend on, operands first, without the constant. Those in `known` are skipped, and join it. */
export function cone(aig: Aig, roots: readonly Literal[], known?: NodeSet): number[] {
  const seen = known ?? visits.emptied(aig.size);
  const order: number[] = [];
  // A negative entry is a gate whose operands are done.
  const stack = roots.map((root) => root >> 1).reverse();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (node < 0) order.push(-node);
    else if (node > 0 && !seen.has(node)) {
      seen.add(node);
      if (aig.isGate(node)) stack.push(-node, aig.right(node) >> 1, aig.left(node) >> 1);
      else order.push(node);
    }
  }
  return order;
}

/** The current and next values that `roots` depend on, as literals. */
export function leavesOf(aig: Aig, roots: readonly Literal[]): Literal[] {
  const leaves: Literal[] = [];
  for (const node of cone(aig, roots)) if (!aig.isGate(node)) leaves.push(2 * node);
  return leaves;
}

/** What takes a node's place in a copy: a literal of the new graph, or whatever a literal of the old one becomes. */
export type Replacement = Literal | { readonly like: Literal };

/**
 * A function that copies literals from one graph to another, or within one. `replace` is asked about every node;
 * without an answer a gate is copied, and a leaf stays the same bit.
 */
export function copier(
  from: Aig,
  to: Aig,
  replace: (node: number) => Replacement | undefined = () => undefined,
): (literal: Literal) => Literal {
  const copies = new Map<number, Literal>([[0, FALSE]]);
  const copied = (literal: Literal): Literal => (copies.get(literal >> 1) ?? FALSE) ^ (literal & 1);
  return (root) => {
    const stack = [root >> 1];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const replacement = copies.get(node) ?? replace(node);
      if (typeof replacement === "number") copies.set(node, replacement);
      else if (replacement === undefined && !from.isGate(node)) {
        copies.set(node, from.isNext(node) ? to.next(from.bit(node)) : to.current(from.bit(node)));
      } else {
        const left = replacement ? replacement.like : from.left(node);
        const right = replacement ? replacement.like : from.right(node);
        const first = copies.get(left >> 1);
        const second = copies.get(right >> 1);
        if (first === undefined || second === undefined) {
          stack.push((first === undefined ? left : right) >> 1);
          continue;
        }
        copies.set(node, to.and(first ^ (left & 1), second ^ (right & 1)));
      }
      stack.pop();
    }
    return copied(root);
  };
}

/** A function that gives the next-state form of a literal about the current state. */
export const primer = (aig: Aig): ((literal: Literal) => Literal) =>
  copier(aig, aig, (node) => (aig.isCurrent(node) ? aig.next(aig.bit(node)) : undefined));

/** A function that gives the truth of each root, when told that of the leaves. */
export function evaluator(aig: Aig, roots: readonly Literal[]): (isTrue: (leaf: number) => boolean) => boolean[] {
  const nodes = cone(aig, roots);
  const places = new Map(nodes.map((node, index) => [node, index + 1]));
  const local = (literal: Literal): number => 2 * (places.get(literal >> 1) ?? 0) + (literal & 1);
  const lefts = Int32Array.from(nodes, (node) => (aig.isGate(node) ? local(aig.left(node)) : -1));
  const rights = Int32Array.from(nodes, (node) => (aig.isGate(node) ? local(aig.right(node)) : node));
  const outputs = roots.map(local);
  const values = new Uint8Array(nodes.length + 1);
  const read = (literal: number): number => values[literal >> 1] ^ (literal & 1);
  return (isTrue) => {
    for (let i = 0; i < nodes.length; i++) {
      values[i + 1] = lefts[i] < 0 ? Number(isTrue(rights[i])) : read(lefts[i]) & read(rights[i]);
    }
    return outputs.map((output) => read(output) === 1);
  };
}
