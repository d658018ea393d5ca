import { hostname } from "node:os";
import { redisHost } from "../../cluster/redis.js";
import { startWorker, type WorkerSettings } from "../../cluster/worker.js";
import { createLog } from "../../daemon/log.js";
import { EXIT, print } from "../output.js";
import { interruption } from "../signals.js";

export async function work({
  name = hostname(),
  ...flags
}: Omit<WorkerSettings, "name"> & { name?: string }): Promise<number> {
  const interrupted = interruption();
  const stop = await startWorker({ ...flags, name }, createLog());
  print([`The worker ${name} takes runs from Redis at ${redisHost(flags.redis)}`]);
  await interrupted;
  await stop();
  // BullMQ may still be waiting for a Redis that has gone.
  return process.exit(EXIT.success);
}
