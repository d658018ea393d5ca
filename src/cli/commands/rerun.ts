// `learn --watch`: a run for every save. Each reuses the proofs and answers of those before it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../../models/input/error.js";
import { IN_MEMORY, storePath } from "../../../store/location.js";
import type { Job } from "../../engine/job.js";
import { diagnose } from "../../runs/faults.js";
import { Ledger } from "../../runs/ledger.js";
import { checkEmit } from "../emit.js";
import { pathsOfProblem, readProblem, STANDARD_INPUT } from "../files.js";
import { runOptions } from "../flags.js";
import { listed } from "../layout.js";
import { EXIT, print, reportFailure } from "../output.js";
import { Saves } from "../saves.js";
import { interruption } from "../signals.js";
import { conclude, type Halt, INTERRUPTED, perform, type VerifyFlags } from "./verify.js";

const SUPERSEDED: Halt = { status: "cancelled", reason: "a file was saved again" };

/** With `:memory:`, runs still build on each other, in a store that goes when the watch ends. */
async function withStore(store: string, work: (ledger: Ledger) => Promise<number>): Promise<number> {
  const folder = store === IN_MEMORY ? mkdtempSync(join(tmpdir(), "surmise-watch-")) : undefined;
  try {
    const ledger = new Ledger(folder ? join(folder, "store.sqlite") : store);
    return await work(ledger).finally(() => ledger.close());
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** Whatever is wrong is reported, and the next save may mend it. */
async function runOnce(
  ledger: Ledger,
  read: () => Promise<Job>,
  flags: VerifyFlags,
  signal: AbortSignal,
): Promise<void> {
  try {
    const job = await read();
    const run = await perform(ledger, () => ledger.begin(job), flags, signal);
    if (signal.reason !== SUPERSEDED) await conclude(ledger, run, flags, signal);
  } catch (error) {
    reportFailure(diagnose(error, ledger.store), flags.json ?? false);
  }
}

export async function rerun(paths: string[], flags: VerifyFlags): Promise<number> {
  const options = runOptions(flags, "learn");
  const watched = pathsOfProblem(paths, options);
  if (watched.includes(STANDARD_INPUT)) throw new InputError("usage", "--watch needs files, not standard input");
  const saves = new Saves(watched);
  const read = async (): Promise<Job> => ({ command: "learn", ...(await readProblem(paths, options, watched)) });
  // No save mends a mistyped name.
  await read();
  await checkEmit(flags);

  const ending = new AbortController();
  let signalled: number = EXIT.success;
  interruption().then((exitCode) => {
    signalled = exitCode;
    ending.abort();
  });
  // Nobody reads the results any more, as after `| head`.
  process.stdout.on("error", () => ending.abort());

  return withStore(storePath(flags.store), async (ledger) => {
    for (;;) {
      const halting = new AbortController();
      const saved = saves
        .next(ending.signal)
        .then(() => halting.abort(ending.signal.aborted ? INTERRUPTED : SUPERSEDED));
      await runOnce(ledger, read, flags, halting.signal);
      if (ending.signal.aborted) return signalled;
      if (!halting.signal.aborted) print([`Watching ${listed(watched, 4)}. Ctrl-C ends.`], process.stderr);
      await saved;
      if (ending.signal.aborted) return EXIT.success;
      print(["", `Saved at ${new Date().toTimeString().slice(0, 8)}; running again.`], process.stderr);
    }
  });
}
