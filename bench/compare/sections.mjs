// What each section runs. `bench` has the tools, the options, and `family` and `files`, which open rows.
import { fileURLToPath } from "node:url";
import { fspFamilies } from "../families/fsp.mjs";
import { smvFamilies } from "../families/smv.mjs";
import { abcCanRead } from "../tools/abc.mjs";
import { bareNode } from "../tools/surmise.mjs";
import { finished } from "../tools/tool.mjs";
import { GOALS } from "./figures.mjs";

const ONCE = { repeats: 1 };
/** From this size on, every planted fault shows. */
export const SMALLEST = 4;
const DOUBLING = [25, 50, 100, 200, 400, 800, 1600];
const CUBES = [4, 6, 8];
/** The first size of `clients` with over 20 million states. */
const MANY_CLIENTS = 10;
/** Seconds for `bmc3` where it has no counterexample to find. */
const BMC_ON_SAFE = 0.5;

/** A further way of running a peer matters only if it is faster than `run`. It gets a second in any case. */
const timeToBeat = ({ cap }, run) => (finished(run) ? Math.min(cap, Math.max(run.wall, GOALS.slow)) : cap);

async function verdicts(bench) {
  const peers = [
    [fspFamilies, bench.ltsa ? [bench.ltsa] : []],
    [smvFamilies, bench.nusmv],
  ];
  for (const [families, tools] of peers) {
    for (const family of bench.select(Object.keys(families))) {
      for (const faulty of [false, true]) {
        const row = bench.family(family, SMALLEST, faulty);
        for (const tool of [bench.learn, bench.check, ...tools]) await row.run(tool, ONCE);
      }
    }
  }
}

async function startup(bench) {
  for (const file of bench.select(["examples/lock.lts", "examples/crossing.smv"])) {
    const path = fileURLToPath(new URL(`../../${file}`, import.meta.url));
    const row = bench.open({ name: file, path, expected: { all: true } });
    for (let repeats = 1; repeats < 4 * bench.repeats; repeats++)
      for (const tool of [bareNode, bench.learn]) await row.run(tool, { repeats });
  }
}

async function scaling(bench) {
  const bases = { diners: 200, table: 100 };
  for (const family of bench.select(Object.keys(bases))) {
    const size = Math.min(bases[family], bench.largest);
    const small = await bench.family(family, size).run(bench.learn);
    // The large run has the time to show whether it meets the goal.
    const cap = Math.max(bench.cap, Math.ceil((GOALS.growth + 1) * small.wall));
    if (finished(small)) await bench.family(family, 10 * size).run(bench.learn, { cap });
  }
}

async function memory(bench) {
  for (const family of bench.select(["clients"])) {
    const row = bench.family(family, Math.min(MANY_CLIENTS, bench.largest));
    for (const tool of [bench.explicit, bench.count]) await row.run(tool, { cap: 6 * bench.cap, ...ONCE });
  }
}

async function ltsa(bench) {
  for (const family of bench.ltsa ? bench.select(Object.keys(fspFamilies)) : []) {
    let largest;
    for (let size = SMALLEST; size <= bench.largest; size++) {
      const row = bench.family(family, size);
      if (!finished(await row.run(bench.ltsa, ONCE))) break;
      largest = row;
    }
    if (!largest) continue;
    if (largest.data.size < bench.largest) bench.turnTo(largest);
    const peer = await largest.run(bench.ltsa);
    await largest.run(bench.learn);
    await largest.run(bench.explicit);
    largest.compareStates(peer, await largest.run(bench.count, ONCE));
  }
  for (const { row } of bench.files("fsp")) {
    await row.run(bench.learn);
    if (bench.ltsa) await row.run(bench.ltsa);
  }
}

/** Stops the second flag set once it cannot be the better. Gives those that may finish a larger model, the better first. */
async function raceNusmv(bench, row, tools) {
  let best;
  const remaining = [];
  for (const tool of tools) {
    const cap = timeToBeat(bench, best);
    const run = await row.run(tool, { cap, ...ONCE });
    if (finished(run) && (!best || run.wall < best.wall)) {
      best = run;
      remaining.unshift(tool);
    } else if (finished(run) || (run.status === "timeout" && cap < bench.cap)) remaining.push(tool);
  }
  await row.run(bench.check, best?.wall <= GOALS.slow ? ONCE : {});
  return remaining;
}

async function nusmv(bench) {
  for (const family of bench.select(Object.keys(smvFamilies))) {
    const sizes = new Set((family === "cube" ? CUBES : DOUBLING).map((size) => Math.min(size, bench.largest)));
    let tools = bench.nusmv;
    for (const size of sizes) if (tools.length > 0) tools = await raceNusmv(bench, bench.family(family, size), tools);
  }
  for (const { row } of bench.files("smv")) await raceNusmv(bench, row, bench.nusmv);
}

async function abc(bench) {
  for (const { model, row } of bench.files("aiger")) {
    await row.run(bench.check);
    if (!bench.abc || !abcCanRead(model)) continue;
    const cap = timeToBeat(bench, await row.run(bench.abc.pdr));
    await row.run(bench.abc.scorr, { cap, ...ONCE });
    await row.run(bench.abc.bmc, { cap: row.knownSafe ? Math.min(cap, BMC_ON_SAFE) : cap, ...ONCE });
  }
}

export const sections = { verdicts, startup, scaling, memory, ltsa, nusmv, abc };
