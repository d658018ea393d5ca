// Works through the store's queued runs, oldest first and a bounded number at once.
import { availableParallelism } from "node:os";
import { auditTime, EMPTY, filter, interval, merge, type Subscription, startWith } from "rxjs";
import { StoreError } from "../../store/error.js";
import { type Attempt, attempt } from "./attempt.js";
import type { Fleet } from "./fleet.js";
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
    private readonly fleet?: Fleet,
  ) {
    const changes = ledger.events.pipe(filter(({ type }) => type === "status" || type === "finished"));
    this.wakeUps = merge(changes, fleet?.changes ?? EMPTY, interval(POLL_MS))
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

  /** The cores for a run, among those at work and those that will soon be. */
  private shareOf(id: string): number {
    const others = this.active.size - Number(this.active.has(id));
    const waiting = Math.min(this.ledger.countByStatus().queued, this.workers - others - 1);
    return this.fleet
      ? Math.floor(this.fleet.spare / (1 + waiting))
      : Math.floor(availableParallelism() / (1 + waiting + others));
  }

  private fill(): void {
    try {
      this.ledger.recover();
      while (this.active.size < this.workers && this.fleet?.spare !== 0) {
        const id = this.ledger.claimNext((next) => this.active.has(next));
        if (id === undefined) return;
        const started = attempt(this.ledger, id, {
          onWait: ({ code, message }) => this.onFault(new StoreError(code, message)),
          cores: () => this.shareOf(id),
          fleet: this.fleet,
        });
        this.active.set(id, started);
        started.ended.catch(this.onFault).finally(() => this.active.delete(id));
      }
    } catch (error) {
      this.onFault(error);
    }
  }
}
