// Timing whole commands, and printing the figures as Markdown.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const SURMISE = fileURLToPath(new URL("../dist/src/cli/main.js", import.meta.url));

export const upTo = (n) => [...Array(n).keys()];

export const fsp = (text, ...args) => ({ text, args: [...args, "--language", "fsp"] });
export const smv = (text, ...args) => ({ text, args: [...args, "--language", "smv"] });

/** The shell's `times` gives the CPU time of the command and of its child. */
export function run({ text, args }, store, ...more) {
  const command = [process.execPath, SURMISE, ...args, "-", "--json", "--store", store, ...more];
  const started = performance.now();
  const { stdout, stderr } = spawnSync("sh", ["-c", '"$@"; times >&2', "sh", ...command], {
    input: text,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const wall = (performance.now() - started) / 1000;
  const times = [...stderr.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const cpu = times.reduce((sum, [, minutes, seconds]) => sum + 60 * minutes + Number(seconds), 0);
  const { run: id, results } = JSON.parse(stdout);
  if (!results) throw new Error(`${args.join(" ")} gave ${stdout}`);
  return { id, wall, cpu, ...results[0] };
}

export function withStore(work) {
  const folder = mkdtempSync(join(tmpdir(), "surmise-bench-"));
  try {
    return work(join(folder, "store.db"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const tableRow = (cells) => `| ${cells.join(" | ")} |`;
export const printRow = (...cells) => console.log(tableRow(cells));
export function printHead(...titles) {
  console.log();
  printRow(...titles);
  printRow(...titles.map(() => "---"));
}
export const times = ({ wall, cpu }) => `${wall.toFixed(1)} s / ${cpu.toFixed(1)} s`;
export const least = (runs) =>
  Object.fromEntries(["wall", "cpu"].map((kind) => [kind, Math.min(...runs.map((r) => r[kind]))]));
