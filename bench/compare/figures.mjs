// The figures that a section's rows give, each `{ goal, measured, met }`. `met` is left out if it was not measured.
import { finished } from "../tools/tool.mjs";
import { count, ratio, seconds } from "./format.mjs";

export const GOALS = {
  ltsa: 20,
  rate: 4,
  states: 20e6,
  megabytes: 1024,
  nusmv: 3,
  slow: 1,
  abc: 3,
  startup: 5,
  growth: 15,
};

const sum = (values) => values.reduce((total, value) => total + value, 0);
const notMeasured = (goal) => ({ goal, measured: "not measured" });
const orNotMeasured = (figures, goal) => (figures.length > 0 ? figures : [notMeasured(goal)]);

/** A peer's timeout counts as the cap. Any run of ours without an answer counts as twice the cap, or what it used. */
function contest(row, ours, peer, kind) {
  if (!ours || !(finished(peer) || peer?.status === "timeout")) return [];
  const times = {
    ours: finished(ours) ? ours[kind] : Math.max(ours[kind], 2 * ours.cap),
    peer: finished(peer) ? peer[kind] : peer.cap,
  };
  return [{ row, ...times, speedup: times.peer / times.ours, weFinish: finished(ours), peerFinishes: finished(peer) }];
}

/** The better flag set. A timeout stands for both only if neither finished. */
function betterNusmv({ runs }) {
  const tried = [runs.NuSMV, runs["NuSMV tuned"]];
  return tried.filter(finished).sort((a, b) => a.wall - b.wall)[0] ?? tried.find((run) => run?.status === "timeout");
}

/** For each peer, the pairs of times that are compared, and plotted. */
export const contests = {
  ltsa: (rows, kind = "wall") => rows.flatMap((row) => contest(row, row.runs.learn, row.runs.LTSA, kind)),
  nusmv: (rows, kind = "wall") => rows.flatMap((row) => contest(row, row.runs.check, betterNusmv(row), kind)),
  abc: (rows, kind = "cpu") => rows.flatMap((row) => contest(row, row.runs.check, row.runs.pdr, kind)),
};

export const isSlow = (row) => !finished(betterNusmv(row)) || betterNusmv(row).wall > GOALS.slow;

/** `check` reports no count, so ours is that of `inspect --states`. */
export function statesPerSecond({ runs }, label) {
  const states = label === "explicit" ? runs["inspect --states"]?.states : runs[label]?.states;
  return finished(runs[label]) && states ? states / runs[label].wall : undefined;
}

function verdicts(rows) {
  const runs = rows.flatMap(({ runs }) => [runs.learn, runs.check].filter(Boolean));
  const right = rows.filter(({ faults, runs }) => faults.length === 0 && finished(runs.learn) && finished(runs.check));
  const goal = "The families, sound and faulty, get their known verdicts";
  return [
    runs.length > 0
      ? { goal, measured: `${right.length} of ${rows.length}`, met: right.length === rows.length }
      : notMeasured(goal),
  ];
}

function startup(rows) {
  const goal = (what) => `\`learn\` on ${what} within ${GOALS.startup} times \`node -e 0\``;
  const figures = rows
    .flatMap((row) => contest(row, row.runs.learn, row.runs["node -e 0"], "wall"))
    .map(({ row, ours, peer }) => ({
      goal: goal(row.name),
      measured: `${ratio(ours / peer)} (${seconds(ours)} against ${seconds(peer)})`,
      met: ours <= GOALS.startup * peer,
    }));
  return orNotMeasured(figures, goal("a small model"));
}

function scaling(rows) {
  const goal = (what) => `${what}: ten times the size costs at most ${GOALS.growth} times the time and memory`;
  const figures = [...new Set(rows.map(({ family }) => family))].map((family) => {
    const pair = rows.filter((row) => row.family === family).sort((a, b) => a.size - b.size);
    const [small, large] = pair.map(({ runs }) => runs.learn);
    const title = goal(`${family} ${pair[0].size}`);
    if (!finished(small) || !finished(large)) return { goal: title, measured: "not finished", met: false };
    const [wall, cpu, memory] = ["wall", "cpu", "megabytes"].map((kind) => large[kind] / small[kind]);
    const measured = `time ${ratio(wall)} (CPU ${ratio(cpu)}), memory ${ratio(memory)}`;
    return { goal: title, measured, met: wall <= GOALS.growth && memory <= GOALS.growth };
  });
  return orNotMeasured(figures, goal("diners and table"));
}

function memory([row]) {
  const goal = `${count(GOALS.states)} states of clients within 1 GB`;
  const runs = [row?.runs.explicit, row?.runs["inspect --states"]];
  if (!runs.every((run) => run?.megabytes)) return [notMeasured(goal)];
  const peak = Math.max(...runs.map(({ megabytes }) => megabytes));
  if (!runs.every(finished)) return [{ goal, measured: `not finished, in ${count(peak)} MB`, met: false }];
  const { states } = runs[1];
  return [
    {
      goal,
      measured: `${count(states)} states in ${count(peak)} MB`,
      met: states >= GOALS.states && peak <= GOALS.megabytes,
    },
  ];
}

function ltsa(rows) {
  const largest = contests.ltsa(rows).filter(({ row }) => row.family);
  const learning = largest.map(({ row, speedup, weFinish }) => ({
    goal: `${row.name}: \`learn\` ${GOALS.ltsa} times faster than LTSA`,
    measured: weFinish ? `${ratio(speedup)} (CPU ${ratio(contests.ltsa([row], "cpu")[0].speedup)})` : "not finished",
    met: speedup >= GOALS.ltsa,
  }));
  const searching = largest.map(({ row }) => {
    const [ours, peer] = ["explicit", "LTSA"].map((label) => statesPerSecond(row, label));
    return {
      goal: `${row.name}: the explicit checker at ${GOALS.rate} times LTSA's states a second`,
      measured: ours ? `${ratio(ours / peer)} (${count(ours)} against ${count(peer)})` : "not finished",
      met: ours >= GOALS.rate * peer,
    };
  });
  return orNotMeasured([...learning, ...searching], "Faster than LTSA");
}

function nusmv(rows) {
  const mean = (pairs) => Math.exp(sum(pairs.map(({ speedup }) => Math.log(speedup))) / pairs.length);
  const figure = (which, keep) => {
    const goal = `\`check\` ${GOALS.nusmv} times faster than NuSMV in geometric mean, ${which}`;
    const [wall, cpu] = ["wall", "cpu"].map((kind) => contests.nusmv(rows.filter(isSlow), kind).filter(keep));
    if (wall.length === 0) return notMeasured(goal);
    const [theirs, ours] = ["peerFinishes", "weFinish"].map((who) => wall.filter((pair) => !pair[who]).length);
    const bound = theirs > 0 && ours === 0 ? "at least " : "";
    const measured = `${bound}${ratio(mean(wall))} (CPU ${ratio(mean(cpu))}) on ${wall.length} models; NuSMV leaves ${theirs} open, \`check\` ${ours}`;
    return { goal, measured, met: mean(wall) >= GOALS.nusmv };
  };
  return [
    figure(`where it takes over ${GOALS.slow} s`, () => true),
    figure("without the models that it does not finish", ({ peerFinishes }) => peerFinishes),
  ];
}

function abc(rows) {
  const goal = `\`check\` within ${GOALS.abc} times the total CPU time of ABC's \`pdr\``;
  const pairs = contests.abc(rows);
  if (pairs.length === 0) return [notMeasured(goal)];
  const [ours, peer] = ["ours", "peer"].map((who) => sum(pairs.map((pair) => pair[who])));
  const [theirOpen, ourOpen] = ["peerFinishes", "weFinish"].map((who) => pairs.filter((pair) => !pair[who]).length);
  const bound = theirOpen > 0 && ourOpen === 0 ? "at most " : "";
  const measured = `${bound}${ratio(ours / peer)} (${seconds(ours)} against ${seconds(peer)}) on ${pairs.length} circuits; \`pdr\` leaves ${theirOpen} open, \`check\` ${ourOpen}`;
  return [{ goal, measured, met: ours <= GOALS.abc * peer }];
}

export const figures = { verdicts, startup, scaling, memory, ltsa, nusmv, abc };
