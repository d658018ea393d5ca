// Who is there to take work. A worker renews an entry that expires, so that no two clocks need agree.
import type { Redis } from "ioredis";
import { type WorkerEntry, workerSchema } from "../schema/workers.js";
import { PREFIX } from "./letters.js";

const INDEX = `${PREFIX}:workers`;
/** Less than the silence that loses a line, so that a dead worker is off the roster by then. */
const ENTRY_SECONDS = 6;

const keyOf = (id: string): string => `${PREFIX}:worker:${id}`;

export const enrol = (redis: Redis, entry: WorkerEntry): Promise<unknown> =>
  redis.multi().set(keyOf(entry.id), JSON.stringify(entry), "EX", ENTRY_SECONDS).sadd(INDEX, entry.id).exec();

export const withdraw = (redis: Redis, id: string): Promise<unknown> =>
  redis.multi().del(keyOf(id)).srem(INDEX, id).exec();

/** Oldest first. */
export async function readRoster(redis: Redis): Promise<WorkerEntry[]> {
  const ids = await redis.smembers(INDEX);
  const texts = ids.length > 0 ? await redis.mget(ids.map(keyOf)) : [];
  const gone = ids.filter((_, index) => texts[index] === null);
  if (gone.length > 0) await redis.srem(INDEX, gone);
  const entries = texts.flatMap((text) => workerSchema.safeParse(JSON.parse(text ?? "null")).data ?? []);
  return entries.sort((one, other) => one.since.localeCompare(other.since));
}
