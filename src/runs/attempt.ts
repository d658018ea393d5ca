// The work on a run that this process owns, from starting its child to giving the run up. Each start is one attempt.
import { setTimeout as sleep } from "node:timers/promises";
import { type Diagnostic, diagnostic } from "../../models/input/error.js";
import { outOfTime } from "../engine/watch.js";
import type { Progress } from "../schema/progress.js";
import type { Result } from "../schema/results.js";
import type { Outcome } from "../schema/run.js";
import { diagnose, mayPass, raise } from "./faults.js";
import type { Fleet } from "./fleet.js";
import { type Crew, startLanes } from "./lanes.js";
import type { Halted, Ledger } from "./ledger.js";
import type { Ending } from "./process.js";
import { hasUnknown } from "./rows.js";
import { Salvage } from "./salvage.js";

type Stopped = Halted | "queued";

export interface Attempt {
  /** Rejects only if the store cannot take the outcome. */
  readonly ended: Promise<Outcome>;
  /** Ends the work with its answers saved. The run gets `status`, unless it turns out to have nothing left open. */
  stop(status: Stopped, reason: string): void;
}

/**
 * What a daemon gives. Its runs wait for a store that is full or locked, which fails any other run, and they have a
 * lower priority than itself, so that it answers quickly while all cores verify.
 */
export interface Service {
  onWait(fault: Diagnostic): void;
  /** A fair share for a run that starts now. */
  cores(): number;
  readonly fleet?: Fleet;
}

const LOOK_MS = 100;
/** An attempt that is cut off is not charged for this much, which may have gone on finding its place again. */
const UNCHARGED_SECONDS = 60;
const MOST_STRIKES = 5;
/** A crash is one strike, or this part of one if the attempt stored something new. */
const FRUITFUL_STRIKE = 0.25;
/** An attempt that lasts this long and stores something new clears the strikes. */
const HEALTHY_SECONDS = 10;
const LONGEST_WAIT_MS = 8000;

class Work {
  private readonly salvage = new Salvage();
  private readonly interruption = new AbortController();
  private stopped: { status: Stopped; reason: string } | undefined;
  private child: Crew | undefined;
  private strikes = 0;
  private waits = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly id: string,
    private readonly service?: Service,
  ) {}

  stop(status: Stopped, reason: string): void {
    this.stopped ??= { status, reason };
    this.child?.stop(reason);
    if (status === "queued") this.interruption.abort();
  }

  async run(): Promise<Outcome> {
    const outcome = await this.attempts();
    for (;;) {
      try {
        this.ledger.release(this.id, outcome);
        return outcome;
      } catch (error) {
        const fault = diagnose(error, this.ledger.store);
        if (!(await this.waitOut(fault))) raise(fault);
      }
    }
  }

  private async attempts(): Promise<Outcome> {
    for (let why: Diagnostic | undefined; ; ) {
      const ending = await this.attempt(why).catch((error) => ({ error: diagnose(error, this.ledger.store) }));
      if ("value" in ending) return this.outcomeOf(ending.value);
      if ("died" in ending && !ending.crashed) return this.outcomeOf(this.salvage.results(ending.died));
      if ("error" in ending) {
        why = ending.error;
        if (!(await this.waitOut(why)) && !(this.stopped && mayPass(why)))
          return { status: "failed", results: [], error: why };
      } else if (ending.blameless && !this.stopped) {
        const warning = diagnostic("restarted", `the run goes back to the queue, with its answers: ${ending.died}`);
        this.ledger.record(this.id, [{ type: "warning", warning }]);
        return { status: "queued", results: [] };
      } else if (this.strikes < MOST_STRIKES || this.stopped) {
        why = diagnostic("restarted", `the run starts again from its stored answers: ${ending.died}`);
      } else {
        const message = `the run keeps crashing; the last time, ${ending.died}`;
        const error = diagnostic("crashed", message, undefined, "its answers are stored, and it can be resumed");
        return { status: "failed", results: [], error };
      }
      if (this.stopped) return this.outcomeOf(this.salvage.results(this.stopped.reason));
    }
  }

  private async attempt(why: Diagnostic | undefined): Promise<Ending<readonly Result[]>> {
    const { ledger, id, salvage } = this;
    this.heedRequests();
    if (this.stopped) return { died: this.stopped.reason };
    if (why) ledger.retry(id, { type: "warning", warning: why });
    const job = ledger.job(id);
    const { timeLimit = Number.POSITIVE_INFINITY } = job.options;
    const charged = ledger.owned(id)?.charged ?? 0;
    /** Waiting for a worker is not work. */
    let began: number | undefined;
    const report = (progress: readonly Progress[]): void => {
      began ??= performance.now();
      for (const step of progress) salvage.note(step);
      ledger.record(id, progress);
    };
    const task = { kind: "verify", run: id, job, store: ledger.store } as const;
    const { cores, fleet } = this.service ?? {};
    const child = startLanes(task, report, { background: this.service !== undefined, cores: cores?.(), fleet });
    this.child = child;

    let booked = 0;
    let bookedAt = performance.now();
    const look = (booksAfter: number): void => {
      const now = performance.now();
      const seconds = (now - (began ?? now)) / 1000;
      // The engine keeps the limit itself, but knows nothing of earlier attempts.
      if (charged > 0 && charged + seconds > timeLimit) child.stop(outOfTime(timeLimit));
      try {
        this.heedRequests();
        if (now - bookedAt < 1000 * booksAfter) return;
        ledger.spend(id, seconds - booked, Math.max(0, seconds - Math.max(booked, UNCHARGED_SECONDS)));
        [booked, bookedAt] = [seconds, now];
      } catch {
        // The time is booked at the next look. A fault that lasts shows when an event or the outcome is stored.
      }
    };
    const looking = setInterval(look, LOOK_MS, 1);
    const ending = await child.ended;
    clearInterval(looking);
    look(0);
    if (child.hasStored() && booked >= HEALTHY_SECONDS) this.strikes = this.waits = 0;
    if ("died" in ending && ending.crashed && !ending.blameless)
      this.strikes += child.hasStored() ? FRUITFUL_STRIKE : 1;
    return ending;
  }

  private heedRequests(): void {
    const state = this.ledger.owned(this.id);
    if (!state) this.stop("paused", "another process has taken the run over");
    else if (state.request) this.stop(state.request, `the run was ${state.request}`);
  }

  private outcomeOf(results: readonly Result[]): Outcome {
    const { stopped } = this;
    // A method that is stopped may settle for a lesser proof, and says so in a note.
    const settled = stopped && results.some(({ notes }) => notes?.some((note) => note.includes(stopped.reason)));
    const status = stopped && (settled || hasUnknown(results)) ? stopped.status : "done";
    return { status, results: status === "queued" ? [] : results };
  }

  /** Gives a fault of the store time to pass, and says whether to try again. */
  private async waitOut(fault: Diagnostic): Promise<boolean> {
    const { signal } = this.interruption;
    if (!this.service || !mayPass(fault) || signal.aborted) return false;
    this.service.onWait(fault);
    await sleep(Math.min(500 * 2 ** this.waits++, LONGEST_WAIT_MS), undefined, { signal }).catch(() => {});
    return true;
  }
}

export function attempt(ledger: Ledger, id: string, service?: Service): Attempt {
  const work = new Work(ledger, id, service);
  return { ended: work.run(), stop: (status, reason) => work.stop(status, reason) };
}
