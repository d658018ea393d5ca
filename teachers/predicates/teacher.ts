// The assume-guarantee rule for predicates, and its teacher (Chen, Clarke, Farzan, Tsai, Tsay and Wang 2010):
//
//   1. System ∧ A reaches no bad state     2. Each initial state and step of Environment is one of A
//   ----------------------------------------------------------------------------------------------
//                             System ∧ Environment reaches no bad state
//
// A path that refutes premise 1 but not the whole model is spurious, and some step of it is a counterexample for a
// learner. The analyses differ in how many such paths they remove before a model checker is called again.
import type { CheckerName } from "../../checkers/table.js";
import type { Literal } from "../../models/symbolic/aig.js";
import { type Context, firstCheck, nextRound, type PredicateAssumption, type Round } from "../context.js";
import { confirmPremise2, draftsOf } from "./assumptions.js";
import { type Finding, Panel, type Sketch } from "./checking.js";
import { Classroom, type Teaching } from "./classroom.js";
import { summarise } from "./counterexample.js";
import { type Draft, type Learned, nothingAssumed } from "./finishing.js";
import type { Found } from "./goal.js";
import { inductionBreaches } from "./induction.js";
import { granting, type Problem } from "./problem.js";
import type { Paths } from "./relevance.js";

export interface Course extends Omit<Teaching, "mayStop"> {
  readonly checker?: CheckerName;
  /** One learner a phase for the whole environment, as in the papers. */
  readonly single: boolean;
}

export type Taught = Found & { readonly learned?: Learned };

const LARGEST_DRAWN = 300;

export class Teacher {
  /** The states of the longest witness so far. */
  longestWitness = 0;
  private readonly classroom: Classroom;
  private readonly panel: Panel;

  /** The learners add to `granted`, which is known to satisfy premise 2. */
  constructor(
    private readonly problem: Problem,
    private readonly granted: readonly Draft[],
    private readonly settings: Course,
    private readonly context: Context,
  ) {
    this.classroom = new Classroom(
      granting(
        problem,
        granted.flatMap(({ meaning }) => meaning),
      ),
      { ...settings, mayStop: !settings.single },
      context,
    );
    this.panel = new Panel(settings.checker, context);
  }

  /** Checks premise 1 and analyses its witness, until it holds or the witness has a real path. */
  byWitnesses(analysis: "simple" | "progressive"): Taught {
    const { classroom, context, problem } = this;
    for (;;) {
      const at = this.announce();
      const finding = firstCheck(context, () => this.panel.check(classroom.premise));
      context.report({ type: "premise", ...at, premise: 1, holds: finding.holds });
      if (finding.holds) return this.conclude(finding.invariant, []);
      this.longestWitness = Math.max(this.longestWitness, finding.trace.states.length);
      const isSimple = analysis === "simple";
      const { real, corrections } = classroom.eliminate(
        isSimple ? this.only(finding.trace) : this.allLike(finding),
        isSimple,
      );
      const trace = summarise(problem.variables, real ?? finding.trace);
      context.report({ type: "counterexample", ...at, trace, outcome: real ? "violation" : "strengthen" });
      if (real)
        return {
          verdict: "violated",
          method: this.settings.learner,
          split: problem.split,
          trace: inModel(problem, real),
        };
      if (corrections.length === 0 && !classroom.distrustAssignments())
        throw new Error("the checker's witness holds no path that the assumption allows");
    }
  }

  /**
   * Corrects the learners until an invariant of the whole model is inductive under the assumption too, which proves
   * premise 1. That needs only single steps, so it suits models whose spurious paths are long.
   */
  byInvariant(invariant: Literal): Taught {
    const breaches = inductionBreaches(invariant, this.problem.bad);
    // Conjectures do not only grow stronger, so a breach may open again while another is closed.
    for (let closed = 0, turn = 0; closed < breaches.length; turn++) {
      const { real, corrections } = this.classroom.eliminate(breaches[turn % breaches.length], false);
      if (real) throw new Error("the checker's invariant is not inductive");
      closed = corrections.length === 0 ? closed + 1 : 0;
    }
    const at = this.announce();
    firstCheck(this.context, () => confirmPremise2(this.classroom, this.context));
    this.context.report({ type: "premise", ...at, premise: 1, holds: true });
    return this.conclude(invariant, ["The learners were guided by an invariant from a check of the whole model."]);
  }

  /** Simple analysis looks at the one path that the checker gave. */
  private only({ bits, states }: Sketch): Paths {
    const { aig } = this.problem;
    const facts = states.map(
      (state, step) => [step, aig.all(bits.map((bit, i) => aig.current(bit) ^ Number(state[i] === "0")))] as const,
    );
    return { length: states.length - 1, initial: true, facts };
  }

  /**
   * Progressive analysis (He, Wang, Yin and Zhu 2014) looks at every path of that length that ends in a bad state.
   * The BDD checker gives their states step by step, after its backward pass; otherwise the last step alone says it.
   */
  private allLike({ trace, witness = [] }: Finding & { holds: false }): Paths {
    const length = trace.states.length - 1;
    return { length, initial: true, facts: [...witness.entries(), [length, this.problem.bad]] };
  }

  private announce(): Round {
    const { classroom, context } = this;
    const at = { level: 0, round: nextRound(context) };
    const size = [...classroom.students.values()].reduce((sum, student) => sum + student.size, 0);
    const drawn = size <= LARGEST_DRAWN && { assumptions: this.assumptionsOf(this.drafts()) };
    context.report({ type: "conjecture", ...at, size, ...drawn });
    context.report({ type: "premise", ...at, premise: 2, holds: true });
    return at;
  }

  private drafts(): Draft[] {
    return [...this.granted, ...draftsOf(this.classroom, this.context)];
  }

  private assumptionsOf(drafts: readonly Draft[]): PredicateAssumption[] {
    return drafts.length > 0 ? drafts.map(({ assumption }) => assumption) : [nothingAssumed(this.problem.split)];
  }

  private conclude(invariant: Literal | undefined, notes: readonly string[]): Taught {
    const { classroom, context } = this;
    confirmPremise2(classroom, context);
    const stopped = [...classroom.students.values()].filter(({ isExact }) => isExact).length;
    const outgrown = `${stopped} of ${classroom.students.size} conjectures outgrew their targets, and gave way to them.`;
    const all = stopped > 0 ? [...notes, outgrown] : notes;
    const [{ split }, drafts] = [this.problem, this.drafts()];
    return {
      verdict: "holds",
      method: this.settings.learner,
      split,
      assumptions: this.assumptionsOf(drafts),
      learned: { split, drafts, invariant },
      ...(all.length > 0 && { notes: all }),
    };
  }
}

/** A path without its signals, in the model's own bits. */
export function inModel({ origins }: Problem, { bits, states }: Sketch): Sketch {
  const places = bits.flatMap((bit, place) => (bit < origins.length ? place : []));
  return {
    bits: places.map((place) => origins[bits[place]]),
    states: states.map((state) => places.map((place) => state[place]).join("")),
  };
}
