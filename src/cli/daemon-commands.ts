// The flags of the daemon, and of the commands that manage runs and the store.
import { availableParallelism } from "node:os";
import { type Command, Option } from "commander";
import { z } from "zod";
import { DEFAULT_HOST, DEFAULT_PORT, parseAuthority, urlOf } from "../daemon/address.js";
import { DEFAULT_CAPACITY, LARGEST_BODY_MB } from "../daemon/limits.js";
import { statusSchema } from "../schema/run.js";
import { addLimitFlags, addRunFlags, EMIT, FILES, JSON_OUTPUT, PROGRESS, parseValue, STORE } from "./flags.js";
import { parseBytes, parseSeconds } from "./units.js";

export type Finish = (exitCode: number) => void;

const ID = ["<ID>", "The run's id, or a beginning that no other has"] as const;
const WATCH = ["--watch", "Follow the run to its result"] as const;
const positive = z.int().min(1);
const authority = z.string().refine(parseAuthority, "write NAME or NAME:PORT, with no scheme or path");

function checked<Value>(flag: string, value: string, text: string, type: z.ZodType<Value>, fallback?: Value): Option {
  return new Option(`${flag} <${value}>`, text).argParser((given) => parseValue(flag, type, given)).default(fallback);
}

/** A command that works on a daemon or on a store. */
function managing(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .option("--url <URL>", "The daemon to ask. Default: $SURMISE_URL, else none: the store is used directly")
    .option("--store <PATH>", "The store to use directly. Default: $SURMISE_STORE, else the user's data folder")
    .option(...JSON_OUTPUT);
}

function addServe(program: Command, finish: Finish): void {
  const { maxBody, maxQueue, maxConnections } = DEFAULT_CAPACITY;
  program
    .command("serve")
    .description("Run the daemon")
    .addOption(checked("--host", "HOST", "The address to listen on", z.string().min(1), DEFAULT_HOST))
    .addOption(checked("--port", "N", "The port; 0 takes a free one", z.int().min(0).max(65535), DEFAULT_PORT))
    .addOption(
      checked(
        "--workers",
        "N",
        "The most runs at work at once. Default: the cores, or all that workers take",
        positive,
      ),
    )
    .addOption(new Option("--redis <URL>", "Leave the runs to workers, through this Redis server").env("SURMISE_REDIS"))
    .option(...STORE)
    .option(
      "--allow-host <A,B>",
      "Further names that clients reach it by, such as a proxy's",
      (text, before?: string[]) => [
        ...(before ?? []),
        ...text.split(",").map((name) => parseValue("--allow-host", authority, name.trim())),
      ],
    )
    .addOption(checked("--max-body", "MB", "The largest submission", positive.max(LARGEST_BODY_MB), maxBody))
    .addOption(checked("--max-queue", "N", "The most runs that may wait", positive, maxQueue))
    .addOption(
      checked("--max-connections", "N", "The most connections; half may be WebSockets", z.int().min(2), maxConnections),
    )
    .action(async (flags) => finish(await (await import("./commands/serve.js")).serve(flags)));
}

function addWorker(program: Command, finish: Finish): void {
  program
    .command("worker")
    .description("Take runs from a daemon's Redis queue")
    .addOption(new Option("--redis <URL>", "The Redis server").env("SURMISE_REDIS").makeOptionMandatory())
    .addOption(checked("--jobs", "N", "The most processes at work at once", positive, availableParallelism()))
    .addOption(
      checked("--name", "NAME", "What the daemon calls it. Default: this machine's name", z.string().min(1).max(100)),
    )
    .action(async (flags) => finish(await (await import("./commands/worker.js")).work(flags)));
}

function addRunCommands(program: Command, finish: Finish): void {
  const runs = (): Promise<typeof import("./commands/runs.js")> => import("./commands/runs.js");
  const url = process.env.SURMISE_URL || urlOf(DEFAULT_HOST, DEFAULT_PORT);
  addRunFlags(program.command("submit").description("Queue a run on the daemon, and print its id"), "learn", "check")
    .argument(...FILES)
    .option("--check", "Run check instead of learn")
    .option(...WATCH)
    .option("--url <URL>", "The daemon; $SURMISE_URL if set", url)
    .addOption(new Option(...PROGRESS).implies({ watch: true }))
    .addOption(new Option(...EMIT).implies({ watch: true }))
    .option(...JSON_OUTPUT)
    .action(async (paths, flags) => finish(await (await import("./commands/submit.js")).submit(paths, flags)));

  managing(program, "runs", "List runs, newest first")
    .addOption(checked("--status", "STATUS", `Only those that are ${statusSchema.options.join(", ")}`, statusSchema))
    .addOption(checked("--limit", "N", "How many, up to 500", positive.max(500), 50))
    .addOption(checked("--after", "NEXT", "Go on from the page that ended with this", positive))
    .action(async (flags) => finish(await (await runs()).list(flags)));

  managing(program, "show", "Show a run and its results so far")
    .argument(...ID)
    .option(...EMIT)
    .action(async (id, flags) => finish(await (await runs()).show(id, flags)));

  managing(program, "watch", "Follow a run to its result")
    .argument(...ID)
    .option(...PROGRESS)
    .option(...EMIT)
    .addOption(new Option("--events", "Print each event as a line of JSON instead").conflicts(["json", "progress"]))
    .action(async (id, flags) => finish(await (await runs()).watch(id, flags)));

  managing(program, "pause", "Stop a run for now, keeping its answers")
    .argument(...ID)
    .action(async (id, flags) => finish(await (await runs()).stop("pause", id, flags)));

  addLimitFlags(managing(program, "resume", "Go on with a run: on the daemon, or here if there is none"))
    .argument(...ID)
    .option(...WATCH)
    .addOption(new Option(...PROGRESS).implies({ watch: true }))
    .addOption(new Option(...EMIT).implies({ watch: true }))
    .action(async (id, flags) => finish(await (await runs()).resume(id, flags)));

  managing(program, "cancel", "End a run, keeping its answers")
    .argument(...ID)
    .action(async (id, flags) => finish(await (await runs()).stop("cancel", id, flags)));

  managing(program, "delete", "Stop a run, and delete it with its files and events")
    .argument(...ID)
    .action(async (id, flags) => finish(await (await runs()).remove(id, flags)));
}

function addCacheCommands(program: Command, finish: Finish): void {
  const cache = program.command("cache").description("See and bound the store");
  managing(cache, "stats", "Tell what the store holds").action(async (flags) =>
    finish(await (await import("./commands/cache.js")).stats(flags)),
  );
  managing(cache, "prune", "Remove finished runs and cached answers, oldest first")
    .option("--max-size <SIZE>", "Until the store fits this, such as 500MB", (text) => parseBytes("--max-size", text))
    .option("--older-than <AGE>", "All older than this, such as 30d", (text) => parseSeconds("--older-than", text))
    .action(async (flags) => finish(await (await import("./commands/cache.js")).prune(flags)));
}

export function addDaemonCommands(program: Command, finish: Finish): void {
  for (const add of [addServe, addWorker, addRunCommands, addCacheCommands]) add(program, finish);
}
