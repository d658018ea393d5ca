// Works through the store's queued runs, oldest first and a bounded number at once.
import { availableParallelism } from "node:os";
import { auditTime, filter, interval, merge, type Subscription, startWith } from "rxjs";
import { StoreError } from "../../store/error.js";
import { type Attempt, attempt } from "./attempt.js";
import type { Ledger } from "./ledger.js";

/** Other processes on the store publish nothing here, so we also look this often. */
const POLL_MS = 1000;

export class Queue {
  private readonly active = new Map<string, Attempt>();
  private readonly wakeUps: Subscription;

  constructor(
    private readonly ledger: Ledger,
    private readonly workers: number,
    private readonly onFault: (error: unknown) => void,
  ) {
    const changes = ledger.events.pipe(filter(({ type }) => type === "status" || type === "finished"));
    this.wakeUps = merge(changes, interval(POLL_MS))
      .pipe(startWith(0), auditTime(0))
      .subscribe(() => this.fill());
  }

  /** Stops the runs at work and puts them back in the queue. */
  async close(): Promise<void> {
    this.wakeUps.unsubscribe();
    const attempts = [...this.active.values()];
    for (const { stop } of attempts) stop("queued", "the daemon is stopping");
    await Promise.allSettled(attempts.map(({ ended }) => ended));
  }

  private fill(): void {
    try {
      this.ledger.recover();
      while (this.active.size < this.workers) {
        const id = this.ledger.claimNext((next) => this.active.has(next));
        if (id === undefined) return;
        const started = attempt(this.ledger, id, {
          onWait: ({ code, message }) => this.onFault(new StoreError(code, message)),
          cores: () => Math.ceil(availableParallelism() / (this.active.size + Number(!this.active.has(id)))),
        });
        this.active.set(id, started);
        started.ended.catch(this.onFault).finally(() => this.active.delete(id));
      }
    } catch (error) {
      this.onFault(error);
    }
  }
}
