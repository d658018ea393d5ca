// Offers a daemon's work to the workers as jobs of BullMQ. The store stays the record, and Redis may lose everything:
// a job is offered again until it is taken, and only the first worker to ask for an assignment gets it.
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { Subject } from "rxjs";
import type { Fleet, Report, Verifying } from "../runs/fleet.js";
import type { Ledger } from "../runs/ledger.js";
import type { FleetView, WorkerEntry } from "../schema/workers.js";
import { Assignment } from "./assignment.js";
import { PREFIX, QUEUE, type Ticket, type ToDaemon, type ToWorker } from "./letters.js";
import { type Line, Post } from "./post.js";
import { connectRedis, partWith, sparingly } from "./redis.js";
import { readRoster } from "./roster.js";

const LOOK_MS = 500;
const TOO_FEW = { died: "workers have left", crashed: true, blameless: true } as const;

class Dispatcher implements Fleet {
  readonly changes = new Subject<void>();
  private readonly assignments = new Map<string, Assignment>();
  private readonly queue: Queue<Ticket>;
  private readonly post: Post<ToWorker, ToDaemon>;
  private readonly looking = setInterval(() => this.look(), LOOK_MS);
  private roster: readonly WorkerEntry[] = [];
  private isLooking = false;

  constructor(
    private readonly redis: Redis,
    private readonly ledger: Ledger,
    private readonly onTrouble: (error: Error) => void,
  ) {
    this.queue = new Queue(QUEUE, { connection: redis, prefix: PREFIX, streams: { events: { maxLen: 100 } } });
    this.queue.on("error", onTrouble);
    this.post = new Post(redis, onTrouble, (line) => this.answer(line));
    this.look();
  }

  private get isConnected(): boolean {
    return this.redis.status === "ready";
  }

  get places(): number {
    return this.isConnected ? this.roster.reduce((sum, { jobs }) => sum + jobs, 0) : 0;
  }

  get spare(): number {
    return Math.max(0, this.places - this.assignments.size);
  }

  start(task: Verifying, report: Report): Assignment {
    const assignment = new Assignment(task, report, this.ledger);
    this.assignments.set(assignment.id, assignment);
    assignment.ended.then(() => {
      this.assignments.delete(assignment.id);
      if (!assignment.worker && this.isConnected) this.queue.remove(assignment.id).catch(this.onTrouble);
      this.changes.next();
    });
    if (this.isConnected) this.offer(assignment).catch(this.onTrouble);
    return assignment;
  }

  view(): FleetView {
    const runsOf = (id: string): string[] =>
      [...this.assignments.values()].flatMap(({ worker, task }) => (worker === id ? task.run : []));
    if (!this.isConnected) return { redis: "lost", workers: [] };
    return { redis: "connected", workers: this.roster.map((entry) => ({ ...entry, runs: runsOf(entry.id) })) };
  }

  async close(): Promise<void> {
    clearInterval(this.looking);
    this.post.close();
    await partWith(this.redis, () => this.queue.close());
  }

  /** BullMQ ignores a job whose id it has already. It makes one attempt, since only the daemon starts work again. */
  private offer({ id, task }: Assignment): Promise<unknown> {
    const options = { jobId: id, attempts: 1, removeOnComplete: true, removeOnFail: true };
    return this.queue.add(task.run, { daemon: this.post.id }, options);
  }

  private answer(line: Line<ToWorker, ToDaemon>): void {
    const hear = (letter: ToDaemon): void => {
      const assignment = "takes" in letter ? this.assignments.get(letter.takes) : undefined;
      if ("takes" in letter && assignment && !assignment.worker) assignment.giveTo(letter.worker, letter.name, line);
      else line.close();
    };
    line.listener = { hear, lose() {} };
  }

  private async look(): Promise<void> {
    if (this.isLooking || !this.isConnected) return;
    this.isLooking = true;
    try {
      const before = this.spare;
      this.roster = await readRoster(this.redis);
      for (const assignment of this.assignments.values()) {
        if (assignment.worker) continue;
        if (this.places < (assignment.task.lane?.of ?? 1)) assignment.end(TOO_FEW);
        else await this.offer(assignment);
      }
      if (this.spare > before) this.changes.next();
    } catch (error) {
      this.onTrouble(error as Error);
    } finally {
      this.isLooking = false;
    }
  }
}

export async function openFleet(url: string, ledger: Ledger, warn: (message: string) => void): Promise<Fleet> {
  const onTrouble = sparingly(warn);
  return new Dispatcher(await connectRedis(url, onTrouble), ledger, onTrouble);
}
