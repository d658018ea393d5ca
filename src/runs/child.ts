// The process that does a run's work. The engine never yields to the event loop, so everything here is synchronous.
// Every run waits for this file's imports: keep them light.
import { existsSync, readFileSync, readSync, writeSync } from "node:fs";
import { deserialize } from "node:v8";
import { Worker } from "node:worker_threads";
import { IN_MEMORY } from "../../store/location.js";
import { type Host, type News, NO_LOG } from "../engine/job.js";
import { diagnose } from "./faults.js";
import type { Lookup, Reply } from "./lookups.js";
import type { Past } from "./past.js";
import { MESSAGE_FD, type Message, newsFile, type Orders, type Task, type Values } from "./protocol.js";
import { Sampler } from "./sampler.js";

// A terminal or a service manager signals the whole group. The parent then asks us to stop, and we lose no answer.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});

const orders = readFileSync(0);
// A process that was started ahead of need may get none.
if (orders.length === 0) process.exit();
const { task, leash, stopFile }: Orders = deserialize(orders);
const store = task.kind === "verify" ? task.store : IN_MEMORY;
let unheard = false;
let watchdog: Worker | undefined;

function startWatchdog(): void {
  watchdog ??= new Worker(new URL("./watchdog.js", import.meta.url), { workerData: leash });
  watchdog.unref();
}

if (!leash.mayWait) startWatchdog();

function send(message: Message<Values[Task["kind"]]>): void {
  const bytes = Buffer.from(`${JSON.stringify(message)}\n`);
  try {
    for (let sent = 0; sent < bytes.length && !unheard; ) sent += writeSync(MESSAGE_FD, bytes, sent);
  } catch {
    unheard = true;
  }
}

const chunk = Buffer.allocUnsafe(1 << 16);

function lookUp(lookup: Lookup): Reply {
  send({ lookup });
  const chunks: Buffer[] = [];
  while (chunks.at(-1)?.at(-1) !== 10) {
    const length = readSync(MESSAGE_FD, chunk);
    if (length === 0) process.exit(1);
    chunks.push(Buffer.from(chunk.subarray(0, length)));
  }
  return JSON.parse(Buffer.concat(chunks).toString());
}

function reasonToStop(): string | undefined {
  if (process.uptime() > 1) startWatchdog();
  if (unheard) return "the process that began the run has ended";
  return (existsSync(stopFile) && readFileSync(stopFile, "utf8")) || undefined;
}

let heard = 0;

function news(): News[] {
  const lines = existsSync(newsFile(stopFile)) ? readFileSync(newsFile(stopFile), "utf8").split("\n") : [];
  const fresh = lines.slice(heard, -1);
  heard += fresh.length;
  return fresh.map((line) => JSON.parse(line));
}

async function past(): Promise<Past> {
  if (task.kind === "verify" && task.isRelayed) return (await import("./lookups.js")).relayedPast(lookUp);
  if (task.kind === "verify" && store !== IN_MEMORY)
    return (await import("./past.js")).openPast(store, task.run, () => send({ stored: true }));
  return { answers: NO_LOG, said: [] };
}

async function perform(): Promise<Values[Task["kind"]]> {
  const { answers, said } = await past();
  const sampler = new Sampler((progress) => send({ progress }), said);
  const lane = task.kind === "verify" && task.lane ? { ...task.lane, news } : undefined;
  const host: Host = { answers, report: (progress) => sampler.take(progress), reasonToStop, lane };
  switch (task.kind) {
    case "verify":
      return (await import("../engine/verify.js")).verify(task.job, host);
    case "validate":
      await (await import("../engine/verify.js")).validate(task.job, host);
      return null;
    case "outline":
      return (await import("../engine/outline.js")).outline(task.job, host);
    case "inspect":
      return (await import("../engine/inspect.js")).inspect(task.job.files, task.job.options, task.countStates, host);
    case "evidence":
      return (await import("../evidence/gather.js")).packedEvidence(task.job, task.results, host);
    case "audit":
      return (await import("../evidence/audit.js")).audit(task.evidence, task.job.files, task.job.options, host);
  }
}

perform()
  .then((value) => send({ value }))
  .catch((error) => send({ error: diagnose(error, store) }))
  .then(() => {
    // The parent waits for our end, and Node would first let V8 finish what it is compiling.
    process.on("exit", () => process.kill(process.pid, "SIGKILL"));
    process.exit();
  });
