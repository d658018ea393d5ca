// What a child knows of its run's past: the cached answers, and the events that need no repeating.
import { AnswerStore } from "../../store/answers.js";
import { type Database, openDatabase } from "../../store/database.js";
import { EventStore } from "../../store/events.js";
import { Uses } from "../../store/uses.js";
import type { AnswerLog } from "../../teachers/cache/answer-log.js";
import type { Progress } from "../schema/progress.js";
import { SAID_ONCE } from "./sampler.js";

export interface Past {
  readonly answers: AnswerLog;
  readonly said: Iterable<Progress>;
  readonly keyStarts?: AnswerStore["keyStarts"];
}

/** `onStored` is called after the first flush that has something new. */
export function pastIn(database: Database, run: string, onStored: () => void): Past {
  const cache = new AnswerStore(database);
  const uses = new Uses(database, run);
  let [written, told] = [false, false];
  const read = (key: string): string => {
    uses.note(key);
    return key;
  };
  const write = (key: string): string => {
    written = true;
    return read(key);
  };
  const answers: Required<AnswerLog> = {
    get: (key) => cache.get(read(key)),
    put: (key, answer, cost) => cache.put(write(key), answer, cost),
    forget: (key) => cache.forget(key),
    batches: (key) => cache.batches(read(key)),
    append: (key, batch) => cache.append(write(key), batch),
    checkpoint: (key) => cache.checkpoint(read(key)),
    putCheckpoint: (key, bytes) => cache.putCheckpoint(write(key), bytes),
    flush() {
      uses.flush();
      cache.flush();
      if (written && !told) onStored();
      told = written;
    },
  };
  return {
    answers,
    keyStarts: cache.keyStarts.bind(cache),
    said: new EventStore(database).bodies<Progress>(run, SAID_ONCE),
  };
}

export const openPast = (store: string, run: string, onStored: () => void): Past =>
  pastIn(openDatabase(store), run, onStored);
