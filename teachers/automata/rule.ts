// The assume-guarantee rule for automata, and its teacher (Cobleigh, Giannakopoulou and Păsăreanu 2003):
//
//   1. System ‖ A cannot reach ERROR     2. Environment does only what A allows
//   ------------------------------------------------------------------------
//                  System ‖ Environment cannot reach ERROR
//
// The system includes the property. The environment must have no ERROR of its own.
//
// Every language between two bounds would do for A. The learner aims at one of them, and usually stops short of it:
// the weakest assumption, all that cannot lead the system to ERROR; or the strongest, just what the environment does.
import type { Dfa, Word } from "../../learners/automata/dfa.js";
import { type ObservableQuery, spellObservations } from "../../learners/automata/observations.js";
import type { Answer, Learning } from "../../learners/protocol.js";
import { alphabetOf, ERROR, type Lts } from "../../models/lts/lts.js";
import { complete } from "../../models/lts/relabel.js";
import { type AutomatonAssumption, type Context, type Fate, firstCheck, nextRound, type Round } from "../context.js";
import { type Actions, errorTrace, membershipOracle } from "./oracles.js";
import { missingSymbols, type Search, withSiblings } from "./refinement.js";
import { alike, narrowed, representatives, type Symbols, spell, widened, widenedSize } from "./symbols.js";
import { strongestAssumption, weakestAssumption } from "./weakest.js";
import { interleave, toMachine, toWord, traceMachine } from "./words.js";

export type Outcome =
  | { readonly holds: true; readonly assumptions: readonly AutomatonAssumption[] }
  | { readonly holds: false; readonly trace: Actions };

export type StartLearner = (symbols: number) => Learning<Word, Dfa>;
export type Aim = "weakest" | "strongest";

export interface Environment {
  has(action: string): boolean;
  /** Its machines that have a bearing on `actions`. */
  machinesBehind(actions: Iterable<string>): readonly Lts[];
  /** Premise 2: the further assumptions that prove it, or a trace of the environment that `assumption` forbids. */
  satisfies(assumption: Lts): Outcome;
  describe(assumption: Lts): AutomatonAssumption;
}

export interface Obligation {
  readonly components: readonly Lts[];
  readonly properties: readonly Lts[];
  readonly environment: Environment;
  readonly aim: Aim;
  readonly level: number;
  /** Actions that an earlier assumption needed. */
  readonly likelyActions: ReadonlySet<string>;
  readonly needed: Set<string>;
}

const MOST_TRANSITIONS_DRAWN = 400;
const MOST_ROWS_SHOWN = 48;
const MOST_STEPS_SHOWN = 100;
/** A counterexample may bring a state for each of its actions, at a cost that is cubic in their number. */
const LONGEST_WORD_LEARNED = 200;
const MOST_STEPS_BUILT = 50_000_000;
/** What refuting premise 2 may cost before a guide is sought. */
const FIRST_PATIENCE = 400_000;

/** What an equivalence query comes to: a word for the learner, more actions, or the end. */
type Response = { readonly word: Word } | { readonly added: Symbols } | Outcome;

type Equivalence = ObservableQuery & { readonly kind: "equivalence" };

class Teacher {
  private readonly system: readonly Lts[];
  private readonly shared: ReadonlySet<string>;
  /** The side whose language the learner aims at. */
  private readonly target: readonly Lts[];
  /** All the shared actions. */
  readonly symbols: Symbols;
  /** `target`, kept to the representatives of the alphabet at hand. */
  private narrow: readonly Lts[] = [];
  /** The weakest assumption over that alphabet, if the learner is to reach it before premise 2 is asked. */
  private guide: Lts | undefined;
  private stepsRefuting = 0;
  private patience = FIRST_PATIENCE;

  constructor(
    private readonly obligation: Obligation,
    private readonly context: Context,
  ) {
    const { components, properties, environment, aim } = obligation;
    this.system = [...components, ...properties];
    this.shared = new Set(alphabetOf(this.system).filter((action) => environment.has(action)));
    this.target = aim === "weakest" ? this.system : environment.machinesBehind(this.shared);
    this.symbols = alike(this.shared, this.target, context.meter);
  }

  /** Teaches one learner over a fixed alphabet, until there is a verdict or the alphabet proves too small. */
  teach(learning: Learning<Word, Dfa>, alphabet: Symbols): Outcome | { readonly added: Symbols } {
    const question = this.obligation.aim === "weakest" ? "safe" : "possible";
    this.narrow = narrowed(this.target, alphabet);
    const isMember = membershipOracle(question, this.narrow, representatives(alphabet), this.context);
    let answer: Answer<Word>;
    let mayBuild = true;
    this.guide = undefined;
    for (;;) {
      const { done, value: query } = learning.next(answer);
      if (done) throw new Error("the learner stopped although its conjecture was refuted");
      if (query.kind === "membership") answer = isMember(query.point);
      else {
        const response = this.examine(query, alphabet, isMember);
        if (!("word" in response)) return response;
        answer = response.word;
        if (!mayBuild || response.word.length <= LONGEST_WORD_LEARNED) continue;
        mayBuild = false;
        const target = this.buildTarget(alphabet, response.word.length ** 3);
        if (!target) continue;
        const last = this.check(target, alphabet, isMember, this.nextRound());
        if ("word" in last) throw new Error("the target of learning disagrees with its membership answers");
        return last;
      }
    }
  }

  private examine(
    { conjecture, observe }: Equivalence,
    alphabet: Symbols,
    isMember: (word: Word) => boolean,
  ): Response {
    const at = this.nextRound();
    // The system fails with no help over this alphabet, so even an environment that does nothing is suspect.
    if (!conjecture.accepting[0]) return firstCheck(this.context, () => this.analyse("environment", [], alphabet, at));
    return this.check(toMachine(conjecture, representatives(alphabet)), alphabet, isMember, at, observe);
  }

  private nextRound(): Round {
    return { level: this.obligation.level, round: nextRound(this.context) };
  }

  /** The language that the learner aims at, if `steps` are enough to build it. */
  private buildTarget(alphabet: Symbols, steps: number): Lts | undefined {
    const { meter } = this.context;
    const build = this.obligation.aim === "weakest" ? weakestAssumption : strongestAssumption;
    return meter.within(Math.min(steps, MOST_STEPS_BUILT), () => build(this.narrow, representatives(alphabet), meter));
  }

  /** `conjecture` is over the representatives of `alphabet`. */
  private check(
    conjecture: Lts,
    alphabet: Symbols,
    isMember: (word: Word) => boolean,
    at: Round,
    observe?: Equivalence["observe"],
  ): Response {
    const { context, system } = this;
    const { environment, aim } = this.obligation;
    const size = widenedSize(conjecture, alphabet);
    // The system treats a symbol's actions alike, so one of each shows what all would.
    const isNarrow = aim === "weakest" && size > Math.max(MOST_TRANSITIONS_DRAWN, 2 * conjecture.labels.length);
    const tried = isNarrow ? conjecture : widened(conjecture, alphabet);
    const drawn = size <= MOST_TRANSITIONS_DRAWN && { assumptions: [environment.describe(tried)] };
    const observations = observe?.(MOST_ROWS_SHOWN);
    const tabled = observations && { table: spellObservations(observations, alphabet.map(spell)) };
    context.report({ type: "conjecture", ...at, size: conjecture.states, ...drawn, ...tabled });
    const unsafe = firstCheck(context, () => errorTrace([...(isNarrow ? this.narrow : system), tried], context));
    context.meter.spend(10 * (tried.states + 1) * tried.alphabet.length + 5000);
    context.report({ type: "premise", ...at, premise: 1, holds: !unsafe });
    if (unsafe) {
      const word = toWord(unsafe, alphabet);
      if (isMember(word)) return this.analyse("system", unsafe, alphabet, at);
      this.tell(at, unsafe, "strengthen");
      return { word };
    }

    const missing = this.missingFrom(conjecture, alphabet);
    if (missing) {
      this.tell(at, missing, "weaken");
      return { word: toWord(missing, alphabet) };
    }

    const assumption = isNarrow ? widened(conjecture, alphabet) : tried;
    if (isNarrow && errorTrace([...system, assumption], context)) throw new Error("a symbol's actions are not alike");
    const before = context.meter.steps;
    const outcome = environment.satisfies(assumption);
    this.stepsRefuting += context.meter.steps - before;
    context.report({ type: "premise", ...at, premise: 2, holds: outcome.holds });
    if (outcome.holds) return { holds: true, assumptions: [environment.describe(assumption), ...outcome.assumptions] };
    const word = toWord(outcome.trace, alphabet);
    if (!isMember(word)) return this.analyse("environment", outcome.trace, alphabet, at);
    this.tell(at, outcome.trace, "weaken");
    return { word };
  }

  /**
   * A safe trace that `conjecture` forbids. In a chain, each conjecture that forbids too much may cost a lesson at
   * every link below. Once that has cost more than learning all of the weakest assumption would, that is the teacher.
   */
  private missingFrom(conjecture: Lts, alphabet: Symbols): Actions | undefined {
    if (!this.guide && this.obligation.aim === "weakest" && this.stepsRefuting > this.patience) {
      const weakest = this.buildTarget(alphabet, Math.ceil(this.stepsRefuting / 2));
      if (weakest && weakest.states ** 2 * alphabet.length <= this.stepsRefuting) this.guide = weakest;
      else this.patience = 2 * this.stepsRefuting;
    }
    return this.guide && errorTrace([this.guide, complete(conjecture)], this.context);
  }

  /** Over `alphabet`, the other side can join in `trace` to reach ERROR. It is real if it can over all shared actions. */
  private analyse(side: "system" | "environment", trace: Actions, alphabet: Symbols, at: Round): Response {
    const { context, system, shared } = this;
    const others = side === "environment" ? system : this.obligation.environment.machinesBehind(shared);
    const otherSide: Search = (watched) =>
      errorTrace([...others, traceMachine(trace, watched, side === "system" ? ERROR : undefined)], context);
    const other = otherSide(shared);
    if (other) {
      const joint = side === "environment" ? interleave(other, trace, shared) : interleave(trace, other, shared);
      this.tell(at, joint, "violation");
      return { holds: false, trace: joint };
    }
    const added = missingSymbols(trace, otherSide, alphabet, this.symbols);
    this.tell(at, trace, "refine", added.flat());
    return { added };
  }

  private tell(at: Round, trace: Actions, outcome: Fate, added?: Actions): void {
    this.context.report({ type: "counterexample", ...at, trace: trace.slice(-MOST_STEPS_SHOWN), outcome, added });
  }
}

/** Learns an assumption that proves the obligation, or finds a trace of both sides that leads to ERROR. */
export function discharge(obligation: Obligation, startLearner: StartLearner, context: Context): Outcome {
  const teacher = new Teacher(obligation, context);
  const first = new Set([...alphabetOf(obligation.properties), ...obligation.likelyActions]);
  // Aiming at the strongest is for a system that is large when left free, so there no action is left free.
  let alphabet = teacher.symbols.filter((symbol) => obligation.aim === "strongest" || symbol.some((a) => first.has(a)));
  for (;;) {
    const lesson = teacher.teach(startLearner(alphabet.length), alphabet);
    if (!("added" in lesson)) return lesson;
    const added = withSiblings(lesson.added, obligation.needed, teacher.symbols);
    for (const action of added.flat()) obligation.needed.add(action);
    const chosen = new Set([...alphabet, ...added]);
    alphabet = teacher.symbols.filter((symbol) => chosen.has(symbol));
  }
}
