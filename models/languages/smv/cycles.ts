/** Finds assignments that depend on each other within one state. */
import type { Evaluator } from "./evaluate.js";
import type { Macro, StateVariable } from "./hierarchy.js";
import type { Read } from "./reads.js";

export type Named = StateVariable | Macro;

/** What the value of a variable is computed from, and whether only the reads inside `next()` are of the same state. */
export type Rule = (
  variable: StateVariable,
) => { readonly reads: readonly Read[]; readonly isStep: boolean } | undefined;

/**
 * The variables from which a cycle can be reached. `onCycle` is told of each cycle that the search closes. The search
 * keeps its own stack, since chains are long.
 */
export function cyclic(
  evaluator: Evaluator,
  roots: Iterable<StateVariable>,
  rule: Rule,
  onCycle?: (cycle: readonly Named[]) => void,
): Set<Named> {
  // A macro is two nodes: read whole, or read by a step, where only the reads inside next() count.
  type Node = { readonly target: Named; readonly isStep: boolean };
  const marks = [new Map<Named, "open" | "clean" | "cyclic">(), new Map<Named, "open" | "clean" | "cyclic">()];
  const markOf = ({ isStep }: Node): (typeof marks)[number] => marks[Number(isStep)];
  const successors = (node: Node): Node[] => {
    const { target } = node;
    const { reads = [], isStep = false } =
      (target.kind === "variable" ? rule(target) : { reads: evaluator.macro(target).reads, isStep: node.isStep }) ?? {};
    evaluator.operators.meter.spend(1 + reads.length);
    return reads.flatMap((read) =>
      isStep && !read.usesNext ? [] : { target: read.target, isStep: isStep && !read.isPrimed },
    );
  };
  const stack = [
    {
      node: undefined as Node | undefined,
      todo: [...roots].reverse().map((target): Node => ({ target, isStep: false })),
      isCyclic: false,
    },
  ];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.todo.pop();
    const mark = next && markOf(next).get(next.target);
    if (!next) {
      stack.pop();
      if (!top.node) break;
      markOf(top.node).set(top.node.target, top.isCyclic ? "cyclic" : "clean");
      stack[stack.length - 1].isCyclic ||= top.isCyclic;
    } else if (mark === undefined) {
      markOf(next).set(next.target, "open");
      stack.push({ node: next, todo: successors(next), isCyclic: false });
    } else if (mark !== "clean") {
      top.isCyclic = true;
      if (mark === "cyclic" || !onCycle) continue;
      const path = stack.flatMap(({ node }) => node?.target ?? []);
      onCycle(path.slice(path.lastIndexOf(next.target)));
    }
  }
  return new Set([...marks[0]].flatMap(([target, mark]) => (mark === "cyclic" ? target : [])));
}
