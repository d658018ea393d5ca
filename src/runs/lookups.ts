// A run's past for a child on another machine. The engine cannot tell beforehand which answers it will want, so the
// child asks the daemon for each that it may have, and waits. Writes go along with the next question, in their order.
import type { Diagnostic } from "../../models/input/error.js";
import type { AnswerLog } from "../../teachers/cache/answer-log.js";
import type { Progress } from "../schema/progress.js";
import { diagnose, raise } from "./faults.js";
import type { Past } from "./past.js";

/** Bytes are in base64. */
type Write =
  | readonly ["put", key: string, answer: string | null, cost: number]
  | readonly ["forget", key: string]
  | readonly ["append", key: string, batch: string]
  | readonly ["putCheckpoint", key: string, bytes: string | null];

interface Readings {
  readonly said: readonly Progress[];
  /** Of a store that is not large, so that most questions to which it has no answer are never asked. */
  readonly keyStarts: readonly string[] | undefined;
  readonly get: ReturnType<AnswerLog["get"]>;
  readonly batches: readonly string[];
  readonly checkpoint: string | undefined;
  readonly flush: undefined;
}

export interface Lookup {
  readonly writes: readonly Write[];
  readonly read: keyof Readings;
  readonly key: string;
}

export type Reply = { readonly value?: unknown } | { readonly error: Diagnostic };

const MOST_MISSES = 100_000;
const MOST_KEYS_LISTED = 100_000;
const KEY_START = 7;

export const toBase64 = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");
/** With a buffer of their own. */
export const fromBase64 = (text: string): Uint8Array => new Uint8Array(Buffer.from(text, "base64"));

/** The child's side. */
export function relayedPast(send: (lookup: Lookup) => Reply): Past {
  const misses = new Set<string>();
  let writes: Write[] = [];
  let isFlushed = true;
  function ask<Read extends keyof Readings>(read: Read, key = ""): Readings[Read] {
    const reply = send({ writes, read, key });
    writes = [];
    return "error" in reply ? raise(reply.error) : (reply.value as Readings[Read]);
  }
  const listed = ask("keyStarts");
  const starts = listed && new Set(listed);
  const isMissing = (key: string): boolean => misses.has(key) || starts?.has(key.slice(0, KEY_START)) === false;
  function write(change: Write): void {
    starts?.add(change[1].slice(0, KEY_START));
    misses.delete(change[1]);
    writes.push(change);
    isFlushed = false;
  }
  const answers: Required<AnswerLog> = {
    get(key) {
      const row = isMissing(key) ? undefined : ask("get", key);
      if (misses.size >= MOST_MISSES) misses.clear();
      if (!row) misses.add(key);
      return row;
    },
    put: (key, answer, cost) => write(["put", key, answer, cost]),
    forget: (key) => write(["forget", key]),
    batches: (key) => (isMissing(key) ? [] : ask("batches", key).map(fromBase64)),
    append: (key, batch) => write(["append", key, toBase64(batch)]),
    checkpoint(key) {
      // A checkpoint is always stored beside the cost of its search so far.
      const text = isMissing(key) ? undefined : ask("checkpoint", key);
      return text === undefined ? undefined : fromBase64(text);
    },
    putCheckpoint: (key, bytes) => write(["putCheckpoint", key, bytes && toBase64(bytes)]),
    flush() {
      if (!isFlushed) ask("flush");
      isFlushed = true;
    },
  };
  return { answers, said: ask("said") };
}

function apply(log: AnswerLog, change: Write): void {
  if (change[0] === "put") log.put(change[1], change[2], change[3]);
  else if (change[0] === "forget") log.forget?.(change[1]);
  else if (change[0] === "append") log.append(change[1], fromBase64(change[2]));
  else log.putCheckpoint?.(change[1], change[2] === null ? null : fromBase64(change[2]));
}

/** The daemon's side. */
export function answerLookup({ answers, said, keyStarts }: Past, { writes, read, key }: Lookup, store: string): Reply {
  const readers: { [Read in keyof Readings]: () => Readings[Read] } = {
    said: () => [...said],
    keyStarts: () => keyStarts?.(KEY_START, MOST_KEYS_LISTED),
    get: () => answers.get(key),
    batches: () => answers.batches(key).map(toBase64),
    checkpoint() {
      const bytes = answers.checkpoint?.(key);
      return bytes && toBase64(bytes);
    },
    flush: () => void answers.flush(),
  };
  try {
    for (const change of writes) apply(answers, change);
    return { value: readers[read]() };
  } catch (error) {
    return { error: diagnose(error, store) };
  }
}
