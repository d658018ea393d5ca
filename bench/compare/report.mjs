// The results as Markdown: the figures against their goals, the losses, and a table for each section.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tableRow } from "../commands.mjs";
import { finished } from "../tools/tool.mjs";
import { contests, figures, isSlow, statesPerSecond } from "./figures.mjs";
import { count, ratio, seconds } from "./format.mjs";
import { plot } from "./plot.mjs";

const [OPENING, CLOSING] = ["<!-- bench:start -->", "<!-- bench:end -->"];
const TITLES = {
  verdicts: "Verdicts",
  startup: "Start-up",
  scaling: "Scaling",
  memory: "Memory",
  ltsa: "LTSA",
  nusmv: "NuSMV",
  abc: "ABC",
};
const MOST_LOSSES = 12;

const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows]
    .map((cells) => tableRow(cells.map((cell) => cell.replaceAll("|", "\\|"))))
    .join("\n");
const measured = (results) => Object.keys(TITLES).filter((name) => results[name]);

function describeRun(row, label) {
  const run = row.runs[label];
  if (!run) return "";
  if (run.status === "timeout") return `over ${seconds(run.cap)}`;
  if (!finished(run)) return `${run.status}: ${run.reason}`.replace(/\s+/g, " ").slice(0, 80);
  const rate = statesPerSecond(row, label);
  const { states, clauses } = run.assumption ?? {};
  return [
    `${seconds(run.wall)} / ${seconds(run.cpu)}${run.megabytes ? ` / ${count(run.megabytes)} MB` : ""}`,
    run.status === "deadlock" && "stops at a deadlock",
    run.states && `${count(run.states)} states`,
    rate && `${count(rate)} states/s`,
    run.assumption && `assumes ${states > 0 ? `${count(states)} states` : `${count(clauses)} clauses`}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function describeVerdict({ runs, faults }) {
  if (faults.length > 0) return "**FAULT**";
  const holds = Object.values(runs).find(({ verdicts }) => "all" in verdicts)?.verdicts.all;
  return holds === undefined ? "" : holds ? "holds" : "violated";
}

export const describeRow = (row) =>
  [
    row.name,
    row.skipped ?? describeVerdict(row),
    ...Object.keys(row.runs).map((label) => `${label} ${describeRun(row, label)}`),
  ]
    .filter(Boolean)
    .join("; ");

function losses(name, rows) {
  const lost = (contests[name]?.(rows) ?? [])
    .filter(({ speedup }) => speedup < 1)
    .sort((a, b) => b.ours - b.peer - (a.ours - a.peer));
  const listed =
    name === "nusmv" ? lost.filter(({ row, weFinish }) => isSlow(row) || !weFinish) : lost.slice(0, MOST_LOSSES);
  const describe = ({ row, ours, peer, weFinish, peerFinishes }) =>
    `${row.name} (${weFinish ? seconds(ours) : "no answer"} against ${peerFinishes ? seconds(peer) : "no answer"})`;
  const rest = lost.length - listed.length;
  const others = `${rest} ${name === "nusmv" ? "where NuSMV takes under a second" : "smaller ones"}`;
  return lost.length > 0
    ? [`- Losses to ${TITLES[name]}: ${[...listed.map(describe), ...(rest > 0 ? [others] : [])].join(", ")}.`]
    : [];
}

function caveats(name, { rows, complete, options }) {
  const failures = rows.filter(({ runs }) => Object.values(runs).some(({ status }) => status === "failed"));
  return [
    ...rows.flatMap(({ faults }) => faults.map((fault) => `- **${fault}**`)),
    ...(complete ? [] : [`- The section \`${name}\` was interrupted.`]),
    ...(options ? [`- The section \`${name}\` was last measured with \`${options}\`.`] : []),
    ...(failures.length > 0
      ? [`- In \`${name}\`, a tool failed on ${failures.map((row) => row.name).join(", ")}.`]
      : []),
  ];
}

/** The figures of the named sections, with their losses and whatever else limits them. */
export function summary(results, names = measured(results)) {
  const outcome = (met) => (met === undefined ? "" : met ? "met" : "**not met**");
  const lines = names
    .flatMap((name) => figures[name](results[name].rows))
    .map(({ goal, measured, met }) => [goal, measured, outcome(met)]);
  const notes = names.flatMap((name) => [...losses(name, results[name].rows), ...caveats(name, results[name])]);
  return [table(["goal", "measured", "outcome"], lines), notes.join("\n")].join("\n\n").trim();
}

function details(name, { rows }) {
  // Of the sizes that LTSA was grown through, the last two say it all.
  const isOutgrown = (row) => name === "ltsa" && row.family && !row.runs.learn && finished(row.runs.LTSA);
  const shown = rows.filter((row) => !row.skipped && !isOutgrown(row));
  const labels = [...new Set(shown.flatMap(({ runs }) => Object.keys(runs)))];
  const speedups = (row) => {
    if (!contests[name]) return [];
    const [pair] = contests[name]([row]);
    return [pair?.weFinish ? `${pair.peerFinishes ? "" : "over "}${ratio(pair.speedup)}` : ""];
  };
  const head = ["model", "verdict", ...labels, ...(contests[name] ? ["speed-up"] : [])];
  const lines = shown.map((row) => [
    row.name,
    describeVerdict(row),
    ...labels.map((label) => describeRun(row, label)),
    ...speedups(row),
  ]);
  const skipped = rows.filter((row) => row.skipped);
  const reasons = [...new Set(skipped.map((row) => row.skipped))].map(
    (reason) =>
      `Left out (${reason}): ${skipped
        .filter((row) => row.skipped === reason)
        .map((row) => row.name)
        .join(", ")}.`,
  );
  return [
    `<details><summary>${TITLES[name]}: ${shown.length} models</summary>`,
    table(head, lines),
    ...reasons,
    "</details>",
  ].join("\n\n");
}

/** Rewrites what stands between the markers of benchmarks.md, and benchmarks.svg beside it. */
export function writeDocs(results, folder) {
  const path = join(folder, "benchmarks.md");
  const page = readFileSync(path, "utf8");
  const [start, end] = [page.indexOf(OPENING), page.indexOf(CLOSING)];
  if (start < 0 || end < start) throw new Error(`${path} needs the lines ${OPENING} and ${CLOSING}`);
  const names = measured(results);
  if (names.length === 0) throw new Error("there are no results to write; measure a section first");
  const parts = [
    `Measured on ${[...new Set(names.map((name) => results[name].setting))].join("; and on ")}.`,
    summary(results),
    "![Surmise's time against each peer's, a mark for each model](benchmarks.svg)",
    "A cell below is wall time / CPU time / peak memory. `explicit` is `check --method monolithic --checker explicit`.",
    ...names.map((name) => details(name, results[name])),
  ];
  writeFileSync(join(folder, "benchmarks.svg"), plot(results));
  writeFileSync(path, `${page.slice(0, start)}${OPENING}\n\n${parts.join("\n\n")}\n\n${page.slice(end)}`);
}
