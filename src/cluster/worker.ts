// Takes jobs from BullMQ, and asks their daemons what to do. The checkers run in child processes, so this one is always
// free to renew its locks.
import { type Job, Worker } from "bullmq";
import type { Logger } from "pino";
import { manifest } from "../manifest.js";
import { PREFIX, QUEUE, type Ticket, type ToDaemon, type ToWorker } from "./letters.js";
import { BEAT_MS, Post } from "./post.js";
import { connectRedis, partWith, sparingly } from "./redis.js";
import { enrol, withdraw } from "./roster.js";
import { Stint } from "./stint.js";

export interface WorkerSettings {
  readonly redis: string;
  readonly name: string;
  readonly jobs: number;
}

/** A job whose lock runs out is removed, not retried. If it was still wanted, its daemon offers it again. */
const LOCKS = { lockDuration: 10_000, stalledInterval: 5000, maxStalledCount: 0 };

/** Gives the function that hands its work back and stops it. */
export async function startWorker(
  { redis: url, name, jobs }: WorkerSettings,
  log: Logger,
): Promise<() => Promise<void>> {
  const onTrouble = sparingly((message) => log.warn({ trouble: message }, "Redis"));
  const redis = await connectRedis(url, onTrouble);
  const post = new Post<ToDaemon, ToWorker>(redis, onTrouble);
  const stints = new Set<Stint>();
  let isLeaving = false;

  async function take({ id = "", data }: Job<Ticket>): Promise<void> {
    if (isLeaving) return;
    const line = post.open(data.daemon);
    const stint = new Stint(line, (run, what) => log.info({ run }, what));
    stints.add(stint);
    line.send({ takes: id, worker: post.id, name });
    await stint.ended;
    stints.delete(stint);
  }

  const worker = new Worker(QUEUE, take, { connection: redis, prefix: PREFIX, concurrency: jobs, ...LOCKS });
  worker.on("error", onTrouble);
  const entry = { id: post.id, name, jobs, version: manifest().version, since: new Date().toISOString() };
  await enrol(redis, entry);
  const renewing = setInterval(() => redis.status === "ready" && enrol(redis, entry).catch(onTrouble), BEAT_MS);

  return async () => {
    isLeaving = true;
    clearInterval(renewing);
    const closed = Promise.all([withdraw(redis, post.id), worker.close()]).catch(onTrouble);
    for (const stint of stints) stint.leave(`the worker ${name} is stopping`);
    await Promise.all([...stints].map(({ ended }) => ended));
    post.close();
    await partWith(redis, () => closed);
  };
}
