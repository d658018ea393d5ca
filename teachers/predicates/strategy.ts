// Which teacher works when. No split, learner or analysis suits every model, so under growing step budgets the first
// choice takes turns with a check of the whole model, and once it has used up its share, with other choices.
import type { Literal } from "../../models/symbolic/aig.js";
import type { Goal, SymbolicModel } from "../../models/symbolic/model.js";
import { cone } from "../../models/symbolic/walk.js";
import type { Context, Split } from "../context.js";
import { type Attempt, firstToFinish } from "../ladder.js";
import type { AnalysisName } from "./analyses.js";
import { type Finding, Panel } from "./checking.js";
import { cutOf } from "./cut.js";
import { type Draft, finish } from "./finishing.js";
import type { Found, Proved } from "./goal.js";
import { concerns, type Problem, prepare, widened } from "./problem.js";
import { written } from "./reading.js";
import { type Earlier, salvage } from "./reuse.js";
import { type Course, inModel, type Taught, Teacher } from "./teacher.js";

export interface Settings extends Course {
  readonly split?: Split;
  readonly analysis?: AnalysisName;
  /** Another learner, for when this one is slow. */
  readonly understudy?: Pick<Course, "learner" | "start">;
  /** A proof to try first. */
  readonly earlier?: Earlier;
  /** Told when the property is known to hold, although its assumptions are not ready yet. */
  settleFor(proved: Proved): void;
}

const FIRST_BUDGET = 5_000_000;
/** The first choice has no rivals for two rounds of two attempts. The third round has the second of these budgets. */
const [UNRIVALLED_STEPS, RIVALLED_BUDGET] = [8 * FIRST_BUDGET, 9 * FIRST_BUDGET];
/** Each rival's part of the steps for progressive analysis. */
const RIVAL_SHARE = 0.2;
/** What learning may go on to cost when the whole model is proved, but by a checker that gives no invariant. */
const UNGUIDED_BUDGET = 200_000_000;
/** An invariant of more gates than this is too hard for a SAT solver to be the first thing to try. */
const LARGEST_QUICK_GUIDE = 20_000;
/** The first turn of guidance, and the same if progressive analysis has met a witness longer than `LONG_WITNESS`. */
const [SHORT_GUIDANCE, LONG_GUIDANCE] = [2 * FIRST_BUDGET, 20 * FIRST_BUDGET];
const LONG_WITNESS = 12;

class Strategy {
  private announced: Problem | undefined;
  private latest: Teacher | undefined;

  /** `wider` gives the problem with a larger system, if there is one and the split is ours to choose. */
  constructor(
    private readonly problem: Problem,
    private readonly wider: () => Problem | undefined,
    private readonly granted: readonly Draft[],
    private readonly settings: Settings,
    private readonly context: Context,
  ) {}

  teach(): Taught {
    const { problem, settings, context } = this;
    const { meter } = context;
    const { analysis, checker } = settings;
    this.announce(problem);
    context.report({ type: "phase", phase: "learning" });
    if (analysis === "simple" || analysis === "progressive") return this.teacher().byWitnesses(analysis);

    const { aig, variables, bad, system, pieces } = problem;
    const whole = { aig, variables, bad, constraints: [...system, ...pieces.flatMap((piece) => piece.constraints)] };
    const started = meter.steps;
    const first = this.race<Finding>(() => new Panel(checker, context).check(whole), FIRST_BUDGET);
    if ("verdict" in first) return first;
    const method = "monolithic";
    if (!first.holds) return { verdict: "violated", method, trace: inModel(problem, first.trace) };
    const notes = ["A check of the whole model proved it, but no assumption was learned."];
    const proved: Proved = { verdict: "holds", method, notes };
    settings.settleFor(proved);
    if (first.invariant !== undefined) return this.withGuide(first.invariant, meter.steps - started);
    if (analysis) return proved;
    return meter.within(UNGUIDED_BUDGET, () => firstToFinish(this.choices(), RIVALLED_BUDGET, meter)) ?? proved;
  }

  /**
   * Most invariants guide quickly. One that does not may be hard for a SAT solver, as parities are, so then progressive
   * analysis goes first, with enough steps to get past where it stood after `spent`.
   */
  private withGuide(invariant: Literal, spent: number): Taught {
    const guided = (): Taught => this.teacher().byInvariant(invariant);
    const isQuick = cone(this.problem.aig, [invariant]).length <= LARGEST_QUICK_GUIDE;
    const turn = (this.latest?.longestWitness ?? 0) > LONG_WITNESS ? LONG_GUIDANCE : SHORT_GUIDANCE;
    const taught = isQuick ? this.context.meter.within(turn, guided) : undefined;
    return taught ?? this.race(guided, Math.max(3 * FIRST_BUDGET, spent));
  }

  /** Progressive analysis in turn with `other`: at first as it was asked for, and then by all the choices. */
  private race<T>(other: () => T, budget: number): Taught | T {
    const { meter } = this.context;
    if (this.settings.analysis) return other();
    const among = (attempts: readonly Attempt<Taught>[], first: number): Taught | T =>
      firstToFinish<Taught | T>([...attempts, { run: other }], first, meter);
    const alone = (): Taught | T => among([{ run: () => this.teacher().byWitnesses("progressive") }], budget);
    return (
      meter.within(Math.max(UNRIVALLED_STEPS, 2 * budget), alone) ??
      among(this.choices(), Math.max(RIVALLED_BUDGET, 3 * budget))
    );
  }

  /** The first choice, a larger system, and another learner. They share one attempt's budget. */
  private choices(): Attempt<Taught>[] {
    const { problem, settings } = this;
    const [wider, { understudy }] = [this.wider(), settings];
    const attempt = (share: number, posed: Problem, course: Course): Attempt<Taught> => ({
      share,
      run: () => this.teacher(posed, course).byWitnesses("progressive"),
    });
    const rivals = [
      ...(wider ? [attempt(RIVAL_SHARE, wider, settings)] : []),
      ...(understudy ? [attempt(RIVAL_SHARE, problem, { ...settings, ...understudy })] : []),
    ];
    return [attempt(1 - RIVAL_SHARE * rivals.length, problem, settings), ...rivals];
  }

  private teacher(problem = this.problem, course: Course = this.settings): Teacher {
    this.announce(problem);
    this.latest = new Teacher(problem, this.granted, course, this.context);
    return this.latest;
  }

  private announce(problem: Problem): void {
    if (problem !== this.announced) this.context.report({ type: "split", split: problem.split });
    this.announced = problem;
  }
}

/** Decides whether a model of two or more components can reach a bad state, by learning assumptions. */
export function learnPredicates(model: SymbolicModel, goal: Goal, settings: Settings, context: Context): Found {
  const { meter } = context;
  const { earlier, checker, single } = settings;
  const saved = earlier && salvage(model, goal, earlier, settings.split, new Panel(checker, context), context);
  const reuse = saved && { reused: saved.reused };
  if (earlier && saved?.assumptions)
    return { verdict: "holds", method: earlier.method, split: saved.split, assumptions: saved.assumptions, ...reuse };

  const problem = prepare(model, goal, saved?.split ?? settings.split, single, meter);
  const matters = saved && concerns(problem);
  const granted = (saved?.kept ?? []).flatMap(({ of, clauses }) => {
    const meaning = clauses.filter((clause) => matters?.(clause));
    return meaning.length > 0 ? { assumption: written(cutOf(model, meter), of, meaning), meaning } : [];
  });
  const wider = (): Problem | undefined => {
    const split = settings.split || granted.length > 0 ? undefined : widened(problem);
    return split && prepare(model, goal, split, single, meter);
  };
  const settleFor = (proved: Proved): void => settings.settleFor({ ...proved, ...reuse });
  const started = meter.steps;
  const { learned, ...found } = new Strategy(problem, wider, granted, { ...settings, settleFor }, context).teach();
  if (!learned || found.verdict !== "holds") return { ...found, ...reuse };
  settleFor(found);
  const assumptions = finish(model, goal, learned, meter.steps - started, context);
  if (assumptions) return { ...found, assumptions, ...reuse };
  const note = "The assumptions could not be read back from their text, so they were not shrunk.";
  return { ...found, notes: [...(found.notes ?? []), note], ...reuse };
}
