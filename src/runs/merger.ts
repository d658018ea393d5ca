// Makes one run's progress out of that of its lanes. The first verdict on a property is its result.
import { type Diagnostic, diagnostic } from "../../models/input/error.js";
import type { News } from "../engine/job.js";
import type { Progress } from "../schema/progress.js";
import type { Result } from "../schema/results.js";
import { Salvage } from "./salvage.js";

type Sample = Extract<Progress, { type: "progress" }>;
type Counters = Omit<Result["stats"], "seconds">;

/** Every lane reads the model, and a strategy says again at each turn what it is doing. */
const SAID_ONCE: ReadonlySet<Progress["type"]> = new Set(["model", "warning", "phase", "split"]);

const sum = (all: readonly Counters[]): Counters => {
  const total = (part: (counters: Counters) => number): number => all.reduce((most, one) => most + part(one), 0);
  const queries = (kind: "membership" | "equivalence"): Counters["membership"] => ({
    asked: total((one) => one[kind].asked),
    cached: total((one) => one[kind].cached),
  });
  const checkerCalls = total((one) => one.checkerCalls);
  return { membership: queries("membership"), equivalence: queries("equivalence"), checkerCalls };
};

export class Merger {
  /** The `model` event, once a lane has read it. */
  model: Extract<Progress, { type: "model" }> | undefined;
  readonly news: News[] = [];
  /** Set if two lanes disagree. */
  conflict: Diagnostic | undefined;
  private readonly said = new Set<string>();
  private readonly salvage = new Salvage();
  private readonly final = new Map<number, Result>();
  private readonly undecided = new Map<number, Result>();
  /** The lanes at work that have read the model. One that gives up before that speaks of no property in particular. */
  private readonly readers = new Set<number>();
  private unread: Extract<Result, { reason: string }> | undefined;
  /** The latest counters, by property and lane; and each lane's memory. */
  private readonly counters = new Map<number, Map<number, Counters>>();
  private readonly memory = new Map<number, number>();
  private readonly started = performance.now();

  /** Whether every property has its result. */
  get isComplete(): boolean {
    return this.model !== undefined && this.final.size >= this.model.properties.length;
  }

  /** What the run reports of an event of a lane. */
  take(lane: number, event: Progress): Progress[] {
    const passed = this.pass(lane, event);
    if (passed) this.salvage.note(passed);
    return passed ? [passed] : [];
  }

  ended(lane: number): void {
    this.memory.delete(lane);
    this.readers.delete(lane);
  }

  /** The results, with events for those that have had none. `reason` is for a property that no lane spoke of. */
  conclude(reason = this.unread?.reason ?? "no strategy could decide it"): { results: Result[]; events: Progress[] } {
    const results = this.salvage.results(reason).map((result, index) => {
      const said = this.model ? this.undecided.get(index) : this.unread;
      const undecided = this.final.has(index) ? undefined : said;
      return undecided ? { ...undecided, property: result.property } : result;
    });
    const events = results.flatMap((result, property): Progress[] =>
      this.final.has(property) ? [] : [{ type: "result", property, result }],
    );
    return { results, events };
  }

  private pass(lane: number, event: Progress): Progress | undefined {
    if (event.type === "result") return this.passResult(lane, event.property, event.result);
    if ("property" in event && this.final.has(event.property ?? -1) && event.type !== "warning") return undefined;
    if (event.type === "progress") return this.passSample(lane, event);
    if (!SAID_ONCE.has(event.type)) return event;
    if (event.type === "model") {
      this.model = event;
      this.readers.add(lane);
    }
    const text = JSON.stringify(event);
    return !this.said.has(text) && this.said.add(text) ? event : undefined;
  }

  private passResult(lane: number, property: number, found: Result): Progress | undefined {
    if (found.verdict === "unknown" && !this.readers.has(lane)) {
      this.unread = found;
      return undefined;
    }
    const { verdict, stats } = found;
    const result = { ...found, stats: { ...this.count(lane, property, stats), seconds: stats.seconds } };
    const first = this.final.get(property);
    if (verdict === "unknown") this.undecided.set(property, result);
    else if (!first) {
      this.final.set(property, result);
      this.news.push([property, verdict === "holds"]);
      return { type: "result", property, result };
    } else if (first.verdict !== verdict) {
      const says = [first, result].map((one) => `${one.checker ?? one.method} says ${one.verdict}`).join(", but ");
      const message = `two strategies disagree on property ${property}: ${says}`;
      this.conflict = diagnostic("answer-conflict", message, undefined, "please report it, with the model");
    }
    return undefined;
  }

  private passSample(lane: number, sample: Sample): Sample {
    this.memory.set(lane, sample.memoryMb);
    const memoryMb = [...this.memory.values()].reduce((total, one) => total + one);
    const seconds = Math.round(performance.now() - this.started) / 1000;
    return { ...sample, ...this.count(lane, sample.property ?? -1, sample), seconds, memoryMb };
  }

  private count(lane: number, property: number, counters: Counters): Counters {
    const lanes = this.counters.get(property) ?? new Map<number, Counters>();
    this.counters.set(property, lanes.set(lane, counters));
    return sum([...lanes.values()]);
  }
}
