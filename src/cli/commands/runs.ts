// The commands that look at runs and steer them.
import { isServed } from "../../daemon/presence.js";
import { raise } from "../../runs/faults.js";
import type { Limits } from "../../schema/options.js";
import type { BriefRun, Run, Status } from "../../schema/run.js";
import { checkEmit, type EmitFlags, emit } from "../emit.js";
import { type FollowFlags, follow } from "../follow.js";
import { aligned, listed, table } from "../layout.js";
import { diagnosticLines, EXIT, print, printJson } from "../output.js";
import { at, findRun, type PlaceFlags } from "../place.js";
import { outcomeLines } from "../report.js";
import { spellSeconds } from "../units.js";

export type ListFlags = PlaceFlags & { status?: Status; limit: number; after?: number };
export type ResumeFlags = PlaceFlags & FollowFlags & Limits & { watch?: boolean };

const secondsSince = (time: string): number => Math.max(0, (Date.now() - Date.parse(time)) / 1000);

const worked = ({ status, seconds, updated }: BriefRun): string =>
  spellSeconds(seconds + (status === "running" ? secondsSince(updated) : 0));

function verdicts({ results }: BriefRun): string {
  if (results.length <= 1) return results[0]?.verdict ?? "-";
  const counts = new Map<string, number>();
  for (const { verdict } of results) counts.set(verdict, (counts.get(verdict) ?? 0) + 1);
  return [...counts].map(([verdict, count]) => `${verdict} (${count})`).join(", ");
}

function runRow(run: BriefRun): string[] {
  const age = `${spellSeconds(Math.round(secondsSince(run.created)))} ago`;
  return [run.id, run.status, verdicts(run), worked(run), age, `${run.command} ${listed(run.files, 3)}`];
}

function runLines(run: Run): string[] {
  const { id, status, command, files, options, created, results, error } = run;
  const given = Object.entries(options).map(([name, value]) => `${name} = ${JSON.stringify(value)}`);
  const facts = aligned([
    ["command:", `${command} ${listed(files)}`],
    ["options:", given.join(", ") || "none"],
    ["created:", created],
    ["worked:", worked(run)],
  ]);
  const outcome = error ? diagnosticLines(error) : results.length > 0 || status === "done" ? outcomeLines(run) : [];
  return [`run ${id}: ${status}`, ...facts, ...(outcome.length > 0 ? ["", ...outcome] : [])];
}

function report(run: Run, { json }: PlaceFlags, lines = [`${run.id} ${run.status}`]): number {
  if (json) printJson({ run: run.id, ...run });
  else print(lines);
  return EXIT.success;
}

export const list = ({ status, limit, after, ...flags }: ListFlags): Promise<number> =>
  at(flags, async ({ runs, where }) => {
    const page = await runs.list({ status, limit, after: after?.toString() });
    if (flags.json) printJson(page);
    else if (page.runs.length === 0)
      print([`There are no ${status ? `${status} ` : ""}runs ${where}.`], process.stderr);
    else {
      print(table([["ID", "STATUS", "VERDICT", "WORKED", "CREATED", "COMMAND"], ...page.runs.map(runRow)]));
      if (page.next) print([`There are older runs: add --after ${page.next}.`], process.stderr);
    }
    return EXIT.success;
  });

export const show = (id: string, flags: PlaceFlags & EmitFlags): Promise<number> =>
  at(flags, async (place) => {
    const run = await findRun(place, id);
    await checkEmit(flags);
    const fault = await emit(flags, () => place.evidence(run.id));
    if (fault) raise(fault);
    return report(run, flags, runLines(run));
  });

export const watch = (id: string, flags: PlaceFlags & FollowFlags): Promise<number> =>
  at(flags, async (place) => {
    await checkEmit(flags);
    return follow(place, (await findRun(place, id)).id, flags);
  });

export const stop = (how: "pause" | "cancel", id: string, flags: PlaceFlags): Promise<number> =>
  at(flags, async (place) => report(await place.runs[how]((await findRun(place, id)).id), flags));

export const resume = (prefix: string, flags: ResumeFlags): Promise<number> =>
  at(flags, async (place) => {
    const { runs, ledger } = place;
    const { id } = await findRun(place, prefix);
    await checkEmit(flags);
    const limits = { timeLimit: flags.timeLimit, memoryLimit: flags.memoryLimit, jobs: flags.jobs };
    if (ledger && !isServed(ledger.store)) return (await import("./verify.js")).resumeHere(ledger, id, limits, flags);
    const run = await runs.resume(id, limits);
    return flags.watch ? follow(place, id, flags) : report(run, flags);
  });

export const remove = (prefix: string, flags: PlaceFlags): Promise<number> =>
  at(flags, async (place) => {
    const { id } = await findRun(place, prefix);
    await place.runs.delete(id);
    if (flags.json) printJson({ run: id, deleted: true });
    else print([`${id} deleted`]);
    return EXIT.success;
  });
