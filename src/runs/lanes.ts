// Spreads a run over several child processes, its lanes, and makes them look like one. They divide the strategies of the
// portfolio and, if there are enough of them, the properties.
import { availableParallelism } from "node:os";
import { isRace, type Lane } from "../engine/job.js";
import { lanesInUse } from "../engine/seating.js";
import { outOfTime } from "../engine/watch.js";
import type { Progress } from "../schema/progress.js";
import type { Result } from "../schema/results.js";
import { diagnose } from "./faults.js";
import type { Fleet, Report, Verifying } from "./fleet.js";
import { memoryLimitOf } from "./limits.js";
import { Merger } from "./merger.js";
import { type Child, type Ending, startChild } from "./process.js";
import { after } from "./timer.js";

type Results = readonly Result[];

export type Crew = Pick<Child<Results>, "ended" | "stop" | "hasStored">;

/** The first lane has this long by itself with a small model, which is often enough. */
const HEAD_START_MS = 80;
const SMALL_BYTES = 16 << 10;
const LEAST_MB_A_LANE = 256;
/** A lane that has lost may have checkpoints to remove once it is this old. A younger one is killed at once. */
const CHECKPOINT_MS = 1000;
const TIDYING_MS = 200;
const DECIDED = "every property has been decided";

class Race {
  readonly ended: Promise<Ending<Results>>;
  private readonly merger = new Merger();
  private readonly children: Child<Results>[] = [];
  private readonly atWork = new Map<Child<Results>, number>();
  private readonly timers: (() => void)[] = [];
  private resolve: (ending: Ending<Results>) => void = () => {};
  private mayGrow = false;
  private stopped: string | undefined;
  /** A fault or a crash in one lane, which ends them all. */
  private failure: Ending<never> | undefined;
  private death: string | undefined;

  constructor(
    private readonly task: Verifying,
    private readonly report: Report,
    private readonly start: (lane: Lane, report: Report) => Child<Results>,
    private most: number,
  ) {
    this.ended = new Promise((resolve) => {
      this.resolve = resolve;
    });
    this.add({ index: 0, of: most });
    this.mayGrow = task.job.files.reduce((sum, { bytes }) => sum + bytes.length, 0) >= SMALL_BYTES;
    this.grow();
  }

  stop(reason: string): void {
    this.stopped ??= reason;
    for (const child of this.atWork.keys()) child.stop(reason);
  }

  hasStored(): boolean {
    return this.children.some((child) => child.hasStored());
  }

  private get isOver(): boolean {
    return this.stopped !== undefined || this.merger.isComplete;
  }

  /** Until the model is read, it is not known whether there is work for more than two. */
  private get wanted(): number {
    const { model } = this.merger;
    const seats = isRace(this.task.job) ? (model?.strategies?.length ?? 2) : 1;
    return lanesInUse(this.most, seats, model?.properties.length ?? 1);
  }

  /** The first lane may have had to wait for a worker. */
  private startClocks(): void {
    const { timeLimit } = this.task.job.options;
    const grow = (): void => {
      this.mayGrow = true;
      this.grow();
    };
    this.timers.push(after(HEAD_START_MS, grow));
    // Each lane keeps the limit itself, but from its own start.
    if (timeLimit) this.timers.push(after(1000 * timeLimit, () => this.stop(outOfTime(timeLimit))));
  }

  private grow(): void {
    // Once it is known how many there will be, saying so moves no work, and tells a lane its share of the memory.
    while (this.mayGrow && !this.isOver && this.children.length < this.wanted)
      this.add({ index: this.children.length, of: this.merger.model ? this.wanted : this.most });
  }

  private add(lane: Lane): void {
    const child: Child<Results> = this.start(lane, (progress) => this.take(lane, child, progress));
    this.children.push(child);
    this.atWork.set(child, performance.now());
    child.tell(this.merger.news);
    child.ended.then((ending) => this.leave(lane, child, ending));
  }

  private take({ index }: Lane, sender: Child<Results>, progress: readonly Progress[]): void {
    const { merger } = this;
    if (this.timers.length === 0) this.startClocks();
    const known = merger.news.length;
    const passed = progress.flatMap((event) => merger.take(index, event));
    if (passed.length > 0) this.report(passed);
    if (merger.conflict) this.fail({ error: merger.conflict });
    this.grow();
    if (merger.news.length === known) return;
    for (const [child, since] of this.atWork) {
      if (child === sender) continue;
      child.tell(merger.news.slice(known));
      if (merger.isComplete) child.killIn(performance.now() - since < CHECKPOINT_MS ? 0 : TIDYING_MS, DECIDED);
    }
  }

  private fail(failure: Ending<never>): void {
    this.failure ??= failure;
    this.stop("another of its processes has failed");
  }

  private leave({ index }: Lane, child: Child<Results>, ending: Ending<Results>): void {
    this.atWork.delete(child);
    this.merger.ended(index);
    if ("error" in ending || ("died" in ending && ending.crashed && !this.merger.isComplete)) this.fail(ending);
    else if ("died" in ending) this.death ??= ending.died;
    this.mayGrow = true;
    this.grow();
    if (this.atWork.size === 0) this.conclude();
  }

  private conclude(): void {
    const { results, events } = this.merger.conclude(this.stopped ?? this.death);
    const lacksMemory = results.some((result) => result.verdict === "unknown" && /memory/.test(result.reason));
    if (lacksMemory && !this.isOver && this.children.length > 1 && this.most > 1) {
      // The lanes had divided the memory. One has it all.
      this.most = 1;
      this.add({ index: 0, of: 1 });
      return;
    }
    for (const callOff of this.timers) callOff();
    try {
      if (!this.failure && events.length > 0) this.report(events);
      this.resolve(this.failure ?? { value: results });
    } catch (error) {
      this.resolve({ error: diagnose(error, this.task.store) });
    }
  }
}

interface Place {
  readonly background?: boolean;
  /** How many a run may use if its options do not say. In a fleet, also the most. */
  readonly cores?: number;
  readonly fleet?: Fleet;
}

/** Starts the work on a run. On this machine, only the portfolio has more than one lane. */
export function startLanes(
  task: Verifying,
  report: Report,
  { background, cores = availableParallelism(), fleet }: Place,
): Crew {
  const start = (lane: Lane | undefined, take: Report): Child<Results> =>
    fleet ? fleet.start({ ...task, lane }, take) : startChild({ ...task, lane }, take, { background });
  const { options } = task.job;
  const jobs = fleet ? Math.min(options.jobs ?? cores, cores) : (options.jobs ?? cores);
  const most = Math.max(1, Math.min(jobs, Math.floor(memoryLimitOf(options) / LEAST_MB_A_LANE)));
  return isRace(task.job) || (fleet && most > 1) ? new Race(task, report, start, most) : start(undefined, report);
}
