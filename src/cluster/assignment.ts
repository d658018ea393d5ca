// The daemon's end of a child process that a worker runs. To the rest of the daemon it is a child like any other.
import { randomUUID } from "node:crypto";
import { IN_MEMORY } from "../../store/location.js";
import type { News } from "../engine/job.js";
import { diagnose } from "../runs/faults.js";
import type { Report, Verifying } from "../runs/fleet.js";
import type { Ledger } from "../runs/ledger.js";
import { answerLookup, toBase64 } from "../runs/lookups.js";
import { type Past, pastIn } from "../runs/past.js";
import type { Child, Ending } from "../runs/process.js";
import type { Result } from "../schema/results.js";
import type { ToDaemon, ToWorker } from "./letters.js";
import type { Line } from "./post.js";

type Results = readonly Result[];

/** More than a worker gives its child. */
const GRACE_MS = 5000;

export class Assignment implements Child<Results> {
  /** BullMQ takes no id with a colon, or of digits alone. */
  readonly id = `a-${randomUUID()}`;
  readonly ended: Promise<Ending<Results>>;
  /** The id of the worker that has taken it. */
  worker: string | undefined;
  private resolve: (ending: Ending<Results>) => void = () => {};
  private line: Line<ToWorker, ToDaemon> | undefined;
  private past: Past | undefined;
  private readonly news: News[] = [];
  private stored = false;

  constructor(
    readonly task: Verifying,
    private readonly report: Report,
    private readonly ledger: Ledger,
  ) {
    this.ended = new Promise((resolve) => {
      this.resolve = resolve;
    });
  }

  /** Only the first worker to ask may get it. */
  giveTo(worker: string, name: string, line: Line<ToWorker, ToDaemon>): void {
    const { run, job, lane, store } = this.task;
    this.worker = worker;
    this.line = line;
    line.listener = {
      hear: (letter) => this.hear(letter),
      lose: (why) => this.end({ died: `the worker ${name} was lost: ${why}`, crashed: true }),
    };
    const files = job.files.map(({ name, bytes }) => ({ name, base64: toBase64(bytes) }));
    line.send({ orders: { ...job, run, files, lane, hasStore: store !== IN_MEMORY } });
    if (this.news.length > 0) line.send({ news: this.news });
  }

  stop(reason: string): void {
    this.line?.send({ stop: reason });
    this.killIn(GRACE_MS, reason);
  }

  killIn(milliseconds: number, reason: string): void {
    const timer = setTimeout(() => this.end({ died: reason }), this.line ? milliseconds : 0);
    this.ended.then(() => clearTimeout(timer));
  }

  tell(news: readonly News[]): void {
    if (!this.line) this.news.push(...news);
    else if (news.length > 0) this.line.send({ news });
  }

  hasStored(): boolean {
    return this.stored;
  }

  /** The first ending counts. Nothing that the worker says later is heard, and it kills its child. */
  end(ending: Ending<Results>): void {
    this.line?.close();
    this.resolve(ending);
  }

  private hear(letter: ToDaemon): void {
    const { database, store } = this.ledger;
    try {
      if ("progress" in letter) this.report(letter.progress);
      else if ("ending" in letter) this.end(letter.ending);
      else if ("lookup" in letter) {
        this.past ??= pastIn(database, this.task.run, () => {
          this.stored = true;
        });
        this.line?.send({ reply: answerLookup(this.past, letter.lookup, store) });
      }
    } catch (error) {
      this.end({ error: diagnose(error, store) });
    }
  }
}
