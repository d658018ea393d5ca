// Connections to Redis. Its address may hold a password, so no message has more of it than the host and port.
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { InputError } from "../../models/input/error.js";

const RETRY_MS = 500;
const PARTING_MS = 2000;

function parse(url: string): URL {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.hostname && /^rediss?:$/.test(parsed.protocol) && /^(\/\d*)?$/.test(parsed.pathname)) return parsed;
  const hint = "write redis://HOST:PORT, or rediss:// for TLS, with :PASSWORD@ before the host and /DATABASE after it";
  throw new InputError("usage", "--redis is not the address of a Redis server", undefined, hint);
}

export const redisHost = (url: string): string => parse(url).host;

/**
 * A connection that must succeed at first. Later it is made again for as long as it takes, and commands wait for it,
 * which BullMQ's workers require.
 */
export async function connectRedis(url: string, onTrouble: (error: Error) => void): Promise<Redis> {
  const host = redisHost(url);
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null, retryStrategy: () => RETRY_MS });
  let first: Error | undefined;
  redis.on("error", (error) => {
    first ??= error;
  });
  try {
    await redis.connect();
    if (first) throw first;
  } catch (error) {
    redis.disconnect();
    const { message } = first ?? (error as Error);
    throw new InputError("no-redis", `cannot use Redis at ${host}: ${message}`, undefined, "check --redis");
  }
  return redis.on("error", onTrouble);
}

/** Passes on one trouble of each wording a minute, since a connection that is down fails twice a second. */
export function sparingly(tell: (message: string) => void): (error: Error) => void {
  const told = new Map<string, number>();
  return ({ message }) => {
    const now = performance.now();
    for (const [old, time] of told) if (now - time > 60_000) told.delete(old);
    if (!told.has(message)) tell(message);
    told.set(message, told.get(message) ?? now);
  };
}

/** Ends a connection after `lastWords`, for which a server that does not answer gets little time. */
export async function partWith(redis: Redis, lastWords: () => Promise<unknown>): Promise<void> {
  const said = lastWords().then(() => redis.ping());
  await Promise.race([said.catch(() => {}), sleep(PARTING_MS, undefined, { ref: false })]);
  redis.disconnect();
}
