// Answers that outlive a run. Writes wait in memory and reach SQLite many to a transaction.
import type { Database } from "./database.js";
import { StoreError } from "./error.js";

/** A null `answer` says only that the question takes more than `cost` steps. */
export interface StoredAnswer {
  readonly answer: string | null;
  readonly cost: number;
}

const MOST_WAITING_BYTES = 4 << 20;
const MOST_QUOTED = 500;

/** An answer's first line is its verdict, and its second the evidence. */
const verdictOf = (answer: string): string => answer.split("\n", 1)[0];
const quoted = (answer: string): string => answer.slice(0, MOST_QUOTED).split("\n", 2).join(" ");

/** Whichever says more. The first of two answers with one verdict stays, so that a hit is always the same. */
function better(key: string, known: StoredAnswer | undefined, fresh: StoredAnswer): StoredAnswer {
  if (!known) return fresh;
  if (known.answer === null) return fresh.answer !== null || fresh.cost > known.cost ? fresh : known;
  if (fresh.answer === null || verdictOf(fresh.answer) === verdictOf(known.answer)) return known;
  const [first, second] = [known.answer, fresh.answer].map(quoted);
  throw new StoreError(
    "answer-conflict",
    `the query ${key} has two different answers: ${first} is stored, and ${second} was found now`,
    "the store was altered, or this is a fault in Surmise; --store :memory: runs without stored answers",
  );
}

export class AnswerStore {
  private readonly answers = new Map<string, StoredAnswer>();
  private appended: [key: string, batch: Uint8Array][] = [];
  private readonly checkpoints = new Map<string, Uint8Array | null>();
  private waitingBytes = 0;
  private readonly sql;

  constructor(private readonly database: Database) {
    this.sql = {
      get: database.prepare<[string], StoredAnswer>("SELECT answer, cost FROM answers WHERE key = ?"),
      put: database.prepare(
        "INSERT OR REPLACE INTO answers (key, answer, cost, written) VALUES (?, ?, ?, unixepoch())",
      ),
      batches: database
        .prepare<[string], Uint8Array>("SELECT bytes FROM batches WHERE key = ? ORDER BY number")
        .pluck(),
      append: database.prepare("INSERT INTO batches (key, bytes, written) VALUES (?, ?, unixepoch())"),
      forget: database.prepare("DELETE FROM answers WHERE key = ?"),
      checkpoint: database.prepare<[string], Uint8Array>("SELECT bytes FROM checkpoints WHERE key = ?").pluck(),
      save: database.prepare("INSERT OR REPLACE INTO checkpoints (key, bytes, written) VALUES (?, ?, unixepoch())"),
      drop: database.prepare("DELETE FROM checkpoints WHERE key = ?"),
    };
  }

  /** The first `length` characters of every flushed key, unless there are more than `most`. */
  keyStarts(length: number, most: number): string[] | undefined {
    const tables = ["answers", "batches", "checkpoints"].map((table) => `SELECT substr(key, 1, @length) FROM ${table}`);
    const statement = this.database.prepare<object, string>(`${tables.join(" UNION ALL ")} LIMIT @most + 1`);
    const starts = statement.pluck().all({ length, most });
    return starts.length > most ? undefined : starts;
  }

  get(key: string): StoredAnswer | undefined {
    return this.answers.get(key) ?? this.sql.get.get(key);
  }

  put(key: string, answer: string | null, cost: number): void {
    const known = this.get(key);
    const kept = better(key, known, { answer, cost });
    if (kept === known) return;
    this.answers.set(key, kept);
    this.grow(key.length + (answer?.length ?? 0));
  }

  forget(key: string): void {
    this.answers.delete(key);
    this.sql.forget.run(key);
  }

  checkpoint(key: string): Uint8Array | undefined {
    return this.checkpoints.has(key) ? (this.checkpoints.get(key) ?? undefined) : this.sql.checkpoint.get(key);
  }

  /** Null removes it. */
  putCheckpoint(key: string, bytes: Uint8Array | null): void {
    this.checkpoints.set(key, bytes);
  }

  /** The flushed batches under `key`, oldest first. Each has a buffer of its own. */
  batches(key: string): Uint8Array[] {
    return this.sql.batches.all(key).map((bytes) => new Uint8Array(bytes));
  }

  append(key: string, batch: Uint8Array): void {
    this.appended.push([key, new Uint8Array(batch)]);
    this.grow(key.length + batch.length);
  }

  flush(): void {
    if (this.answers.size === 0 && this.appended.length === 0 && this.checkpoints.size === 0) return;
    const write = this.database.transaction(() => {
      for (const [key, fresh] of this.answers) {
        // Another run may have stored an answer since `put` looked.
        if (better(key, this.sql.get.get(key), fresh) === fresh) this.sql.put.run(key, fresh.answer, fresh.cost);
      }
      for (const [key, batch] of this.appended) this.sql.append.run(key, batch);
      for (const [key, bytes] of this.checkpoints) {
        if (bytes) this.sql.save.run(key, bytes);
        else this.sql.drop.run(key);
      }
    });
    write.immediate();
    this.answers.clear();
    this.checkpoints.clear();
    this.appended = [];
    this.waitingBytes = 0;
  }

  private grow(bytes: number): void {
    this.waitingBytes += bytes;
    if (this.waitingBytes > MOST_WAITING_BYTES) this.flush();
  }
}
