// A worker's part in one assignment: it runs the child, and passes messages between that and the daemon.
import { IN_MEMORY } from "../../store/location.js";
import type { Report } from "../runs/fleet.js";
import { fromBase64, type Lookup, type Reply } from "../runs/lookups.js";
import { type Child, type Ending, startChild } from "../runs/process.js";
import { optionsSchema } from "../schema/options.js";
import type { Result } from "../schema/results.js";
import type { Orders, ToDaemon, ToWorker } from "./letters.js";
import type { Line } from "./post.js";

type Results = readonly Result[];

export class Stint {
  /** Settles once the daemon has been told the ending or is lost, and no child is left. */
  readonly ended: Promise<void>;
  private resolve: () => void = () => {};
  private child: Child<Results> | undefined;
  private onReply: (reply: Reply) => void = () => {};
  /** Why this worker is giving the work back. */
  private leaving: string | undefined;

  constructor(
    private readonly line: Line<ToDaemon, ToWorker>,
    private readonly note: (run: string, what: string) => void,
  ) {
    this.ended = new Promise((resolve) => {
      this.resolve = resolve;
    });
    line.listener = {
      hear: (letter) => this.hear(letter),
      lose: (why) => (this.child ? this.child.killIn(0, why) : this.resolve()),
    };
  }

  /** Has the child save its answers, so that another worker can go on from them. */
  leave(reason: string): void {
    this.leaving = reason;
    if (this.child) this.child.stop(reason);
    else this.end({ died: reason });
  }

  private hear(letter: ToWorker): void {
    if ("orders" in letter) this.begin(letter.orders);
    else if ("reply" in letter) this.onReply(letter.reply);
    else if ("news" in letter) this.child?.tell(letter.news);
    else this.child?.stop(letter.stop);
  }

  /** Nothing in the orders is taken as a path or a program. */
  private begin({ run, command, files, options, lane, hasStore }: Orders): void {
    const parsed = optionsSchema.safeParse(options);
    if (!parsed.success) {
      const message = "a worker does not know the run's options";
      this.end({ error: { code: "old-worker", message, hint: "give the workers the daemon's release" } });
      return;
    }
    const sources = files.map(({ name, base64 }) => ({ name, bytes: fromBase64(base64) }));
    const job = { command, files: sources, options: parsed.data };
    const relay = (lookup: Lookup): Promise<Reply> =>
      new Promise((resolve) => {
        this.onReply = resolve;
        this.line.send({ lookup });
      });
    this.note(run, "begun");
    const task = { kind: "verify", run, job, lane, store: IN_MEMORY, isRelayed: hasStore } as const;
    // What a child gives up because this worker is leaving is not the run's result.
    const report: Report = (progress) => !this.leaving && this.line.send({ progress });
    this.child = startChild(task, report, { background: true, relay });
    this.child.ended.then((ending) => {
      this.note(run, "died" in ending ? `ended: ${ending.died}` : "ended");
      this.end(ending);
    });
  }

  private end(ending: Ending<Results>): void {
    const { leaving } = this;
    this.line.send({ ending: leaving ? { died: leaving, crashed: true, blameless: true } : ending });
    this.line.close();
    this.resolve();
  }
}
