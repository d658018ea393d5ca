// Runs one task in a child process, so that nothing it does can harm the caller. The engine keeps its own limits;
// this is the backstop for when it cannot.
import { randomUUID } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { getPriority, setPriority, tmpdir } from "node:os";
import { join } from "node:path";
import type { Duplex, Readable } from "node:stream";
import { serialize } from "node:v8";
import type { Diagnostic } from "../../models/input/error.js";
import type { News } from "../engine/job.js";
import { outOfTime } from "../engine/watch.js";
import type { Options } from "../schema/options.js";
import type { Progress } from "../schema/progress.js";
import { diagnose } from "./faults.js";
import { memoryLimitOf, mostBytes, systemKills } from "./limits.js";
import type { Lookup, Reply } from "./lookups.js";
import { MESSAGE_FD, type Message, newsFile, type Orders, OVER_MEMORY, type Task, type Values } from "./protocol.js";
import { spawnChild } from "./spawn.js";
import { after } from "./timer.js";

/**
 * Without an answer, the process `died` for the reason given: at a limit, because it was told to, or it `crashed`.
 * A crash is `blameless` if it is known to have nothing to do with the run.
 */
export type Ending<Value> =
  { value: Value } | { error: Diagnostic } | { died: string; crashed?: true; blameless?: true };

export interface Child<Value> {
  readonly ended: Promise<Ending<Value>>;
  /** Asks the child to save its answers and end, and kills it if it does not. */
  stop(reason: string): void;
  /** Kills it, unless it ends by itself in time. */
  killIn(milliseconds: number, reason: string): void;
  /** Lets a lane know what the others have decided. */
  tell(news: readonly News[]): void;
  /** Whether it has added anything to the cache. */
  hasStored(): boolean;
}

const GRACE_MS = 3000;
const STDERR_KEPT = 8000;
const SMALL_MODEL_BYTES = 64 << 10;
const NICER_BY = 10;
const NICEST = 19;

/** Calls `take` with the whole lines of each chunk. */
function readLines(stream: Readable, take: (lines: string[]) => void): void {
  let unfinished = "";
  stream.setEncoding("utf8").on("data", (chunk: string) => {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    take(lines);
  });
}

const OUT_OF_MEMORY = /out of memory|allocation failed|bad_alloc|invalid (array|table) (length|size)/i;

/** Makes a function that tells why a process that starts now has ended without an answer. */
function coroner(options: Options): (code: number | null, signal: string | null, stderr: string) => Ending<never> {
  const killsBefore = systemKills();
  return (code, signal, stderr) => {
    if (stderr.includes(OVER_MEMORY)) return { died: `the memory limit of ${memoryLimitOf(options)} MB was reached` };
    if (OUT_OF_MEMORY.test(stderr)) return { died: "out of memory; --memory-limit sets how much a run may use" };
    if (signal === "SIGKILL" && systemKills() > killsBefore)
      return { died: "out of memory: the system killed its process" };
    const how = signal ? `was ended by ${signal}` : `ended with code ${code}: ${stderr.trim()}`;
    return { died: `its process ${how}`, crashed: true };
  };
}

/** Puts a process behind this one in the scheduler's order. Threads that it starts from then on follow it. */
function lowerPriority(pid: number): void {
  try {
    setPriority(pid, Math.min(getPriority() + NICER_BY, NICEST));
  } catch {
    // It has ended already, or the system forbids this. Its work is the same either way.
  }
}

/**
 * If `report` throws, the child is stopped and the task ends with that error. A child in the `background` gets the
 * processor only as far as this process can spare it.
 */
export function startChild<Given extends Task>(
  task: Given,
  report: (progress: readonly Progress[]) => void,
  { background = false, relay }: { background?: boolean; relay?(lookup: Lookup): Promise<Reply> } = {},
): Child<Values[Given["kind"]]> {
  type Value = Values[Given["kind"]];
  const { options } = task.job;
  const stopFile = join(tmpdir(), `surmise-stop-${randomUUID()}`);
  const explainDeath = coroner(options);
  const child = spawnChild(options);
  let ending: Ending<Value> | undefined;
  let stopped = false;
  let over = false;
  let told = false;
  let stored = false;
  let unrecorded = false;
  let stderr = "";
  const timers: (() => void)[] = [];

  function killIn(milliseconds: number, reason: string): void {
    if (over) return;
    const kill = (): void => {
      ending ??= { died: reason };
      child.kill("SIGKILL");
    };
    timers.push(after(milliseconds, kill));
  }

  function stop(reason: string): void {
    if (stopped || over) return;
    stopped = true;
    killIn(GRACE_MS, reason);
    try {
      writeFileSync(stopFile, reason, { flag: "wx", mode: 0o600 });
    } catch {
      killIn(0, reason);
    }
  }

  function tell(news: readonly News[]): void {
    if (over || news.length === 0) return;
    try {
      const lines = news.map((item) => `${JSON.stringify(item)}\n`).join("");
      writeFileSync(newsFile(stopFile), lines, { flag: told ? "a" : "wx", mode: 0o600 });
      told = true;
    } catch {
      // The lane then goes on with work that is no longer needed, until it is killed.
    }
  }

  function receive(lines: readonly string[]): void {
    try {
      const progress: Progress[] = [];
      for (const line of lines) {
        const message: Message<Value> = JSON.parse(line);
        if ("progress" in message) progress.push(message.progress);
        else if ("stored" in message) stored = true;
        else if ("lookup" in message)
          relay?.(message.lookup).then((reply) => messages.write(`${JSON.stringify(reply)}\n`));
        else ending ??= message;
      }
      if (progress.length > 0 && !unrecorded) report(progress);
    } catch (error) {
      unrecorded = true;
      ending = { error: diagnose(error, task.kind === "verify" ? task.store : undefined) };
      stop("its progress could not be recorded");
    }
  }

  const ended = new Promise<Ending<Value>>((resolve) => {
    child.on("error", (error) => {
      ending ??= { died: `its process could not be started: ${error.message}`, crashed: true };
    });
    child.on("close", (code, signal) => {
      over = true;
      for (const callOff of timers) callOff();
      if (stopped) rmSync(stopFile, { force: true });
      if (told) rmSync(newsFile(stopFile), { force: true });
      resolve(ending ?? explainDeath(code, signal, stderr));
    });
  });
  const started = { ended, stop, killIn, tell, hasStored: () => stored };
  if (child.pid === undefined) return started;
  if (background) lowerPriority(child.pid);

  const messages = child.stdio[MESSAGE_FD] as Duplex;
  // A reply may find the child gone.
  readLines(
    messages.on("error", () => {}),
    receive,
  );
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    stderr = (stderr + text).slice(-STDERR_KEPT);
  });
  const isSmall = task.job.files.reduce((sum, { bytes }) => sum + bytes.length, 0) <= SMALL_MODEL_BYTES;
  const mayWait = isSmall && !background && options.memoryLimit === undefined;
  const leash = { parent: process.pid, mostBytes: mostBytes(options), mayWait };
  // A child that dies before it has read its orders is reported when it closes.
  child.stdin?.on("error", () => {}).end(serialize({ task, leash, stopFile } satisfies Orders));
  if (options.timeLimit) killIn(options.timeLimit * 1000 + GRACE_MS, outOfTime(options.timeLimit));
  return started;
}
