// Times a batch of runs on one worker and on two, through a Redis of its own on loopback.
//   node bench/workers.mjs
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startRedis, startWorker } from "../test/src/cluster/machines.mjs";
import { startDaemon } from "../test/src/runs/daemons.mjs";
import { upTo } from "./commands.mjs";
import { fspFamilies } from "./families/fsp.mjs";

const LEAST_RATIO = 1.7;
const { clients, pipeline } = fspFamilies;

/** The model with a label before each action. */
const labelled = (text, label) => `${text}||COPY = (${label}:${[...text.matchAll(/^\|\|(\w+)/gm)].at(-1)[1]}).`;

/** No two share an answer. */
const batch = Array.from({ length: 8 }, (_, copy) =>
  [
    { command: "check", text: clients(8, false), options: { method: "monolithic" } },
    { command: "learn", text: pipeline(200, false), options: {} },
  ].map(({ text, ...job }) => ({ ...job, files: [{ name: "m.lts", text: labelled(text, `copy${copy}`) }] })),
).flat();

async function seconds(count) {
  const home = mkdtempSync(join(tmpdir(), "surmise-bench-"));
  const started = [await startRedis(home)];
  try {
    const [{ url }] = started;
    const daemon = await startDaemon(home, { flags: ["--redis", url] });
    started.push(daemon);
    const ids = [];
    for (const job of batch) ids.push(await daemon.submit(job));
    for (const id of ids) await daemon.call("POST", `/${id}/pause`);
    const workers = await Promise.all(upTo(count).map((core) => startWorker(home, url, `core ${core}`)));
    started.push(...workers);
    // As on a machine of its own, each cannot borrow the other core.
    for (const [core, { pid }] of workers.entries())
      execFileSync("taskset", ["--all-tasks", "--pid", "--cpu-list", `${core}`, `${pid}`]);
    const began = performance.now();
    for (const id of ids) await daemon.call("POST", `/${id}/resume`);
    for (const id of ids) {
      // Polling would take a good part of a core.
      const { results } = (await daemon.events(id)).at(-1);
      if (results[0]?.verdict !== "holds") throw new Error(`a run gave ${JSON.stringify(results)}`);
    }
    return (performance.now() - began) / 1000;
  } finally {
    for (const one of started.reverse()) await one.kill();
    rmSync(home, { recursive: true });
  }
}

const [one, two] = [await seconds(1), await seconds(2)];
console.log(`${batch.length} runs: ${one.toFixed(1)} s on one worker, ${two.toFixed(1)} s on two`);
console.log(`${(one / two).toFixed(2)} times faster; at least ${LEAST_RATIO} is wanted`);
process.exitCode = Number(one / two < LEAST_RATIO);
