import { IN_MEMORY, storePath } from "../../../store/location.js";
import type { Job } from "../../engine/job.js";
import { attempt } from "../../runs/attempt.js";
import { evidenceOf } from "../../runs/evidence.js";
import { diagnose, raise } from "../../runs/faults.js";
import { Ledger, type Limits } from "../../runs/ledger.js";
import type { Outcome } from "../../schema/run.js";
import { checkEmit, type EmitFlags, emit } from "../emit.js";
import { readProblem } from "../files.js";
import { runOptions } from "../flags.js";
import { LiveView } from "../live.js";
import { print } from "../output.js";
import { reportOutcome } from "../report.js";
import { interruption } from "../signals.js";

export type VerifyFlags = EmitFlags & { store?: string; json?: boolean; progress?: boolean };

/** Why a run is stopped before its end. */
export interface Halt {
  readonly status: "paused" | "cancelled";
  readonly reason: string;
}

export const INTERRUPTED: Halt = { status: "paused", reason: "interrupted" };

/** Does the run that `own` makes this process's, and shows its progress. The reason of `signal` is a `Halt`. */
export async function perform(
  ledger: Ledger,
  own: () => string,
  flags: VerifyFlags,
  signal: AbortSignal,
): Promise<{ id: string; outcome: Outcome }> {
  const view = new LiveView(flags.progress);
  const showing = ledger.events.subscribe((event) => view.show(event));
  try {
    const id = own();
    const { ended, stop } = attempt(ledger, id);
    const halt = (): void => stop(signal.reason.status, signal.reason.reason);
    if (signal.aborted) halt();
    else signal.addEventListener("abort", halt);
    return { id, outcome: await ended };
  } catch (error) {
    return raise(diagnose(error, ledger.store));
  } finally {
    view.clear();
    showing.unsubscribe();
  }
}

/** Writes the evidence of a run that is done, prints how the run ended, and gives its exit code. */
export async function conclude(
  ledger: Ledger,
  { id, outcome }: { id: string; outcome: Outcome },
  flags: VerifyFlags,
  signal: AbortSignal,
): Promise<number> {
  const fault = outcome.status === "done" ? await emit(flags, () => evidenceOf(ledger, id, { signal })) : undefined;
  return reportOutcome(id, outcome, flags.json, fault);
}

async function work(ledger: Ledger, own: () => string, flags: VerifyFlags): Promise<number> {
  const halting = new AbortController();
  let signalled: number | undefined;
  interruption().then((exitCode) => {
    signalled = exitCode;
    halting.abort(INTERRUPTED);
  });
  const run = await perform(ledger, own, flags, halting.signal);
  const exitCode = await conclude(ledger, run, flags, halting.signal);
  if (run.outcome.status !== "paused") return flags.emit === undefined ? exitCode : (signalled ?? exitCode);
  if (ledger.store !== IN_MEMORY)
    print(
      [`The answers are stored: the same command continues from them, as does "surmise resume ${run.id}".`],
      process.stderr,
    );
  return signalled ?? exitCode;
}

/** `learn` and `check`: a run that this process owns. */
export async function verify(command: Job["command"], paths: string[], flags: VerifyFlags): Promise<number> {
  const job = { command, ...(await readProblem(paths, runOptions(flags, command))) };
  await checkEmit(flags);
  const ledger = new Ledger(storePath(flags.store));
  return work(ledger, () => ledger.begin(job), flags).finally(() => ledger.close());
}

/** `resume` with no daemon; it takes a queued run too. Gives the exit code, and leaves the ledger open. */
export function resumeHere(ledger: Ledger, id: string, limits: Limits = {}, flags: VerifyFlags = {}): Promise<number> {
  const adopt = (): string => {
    ledger.adopt(id, limits);
    return id;
  };
  return work(ledger, adopt, flags);
}
