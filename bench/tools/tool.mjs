// What the tools have in common. A tool is `{ label, run(model, cap) }`, and a run has the figures of `measure`, its
// `cap`, its `verdicts` (true for "holds", by the key of a property or under `all`), and a `status`:
//   done       it decided every property within the cap
//   deadlock   it stopped at a deadlock, with no verdict
//   timeout    it reached the cap
//   undecided  it gave up, for a `reason`
//   failed     it refused the model or crashed, for a `reason`
import { statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { measure } from "../compare/measure.mjs";

export const onPath = (...names) =>
  names
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => resolve(folder, name)))
    .find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());

export const finished = (run) => run?.status === "done" || run?.status === "deadlock";

/** `interpret` reads the standard output. The command is killed `grace` seconds after the cap. */
export async function attempt(command, interpret, { cap, grace = 0, cwd }) {
  const { killed, stdout, stderr, ...figures } = await measure(command, cap + grace, cwd);
  const run = { ...figures, cap, verdicts: {}, ...interpret(stdout) };
  if (killed || run.wall > cap) return { ...run, status: "timeout" };
  if (run.status) return run;
  const lines = (stderr.trim() || stdout.trim()).split("\n");
  return {
    ...run,
    status: "failed",
    reason: (lines.find((line) => /error|exception/i.test(line)) ?? lines.at(-1)).slice(0, 200),
  };
}

/** Adds `all` to the verdicts of single properties, where those settle it. `keys` are the properties asked. */
export function withOverall(verdicts, keys) {
  if (keys.some((key) => verdicts[key] === false)) return { ...verdicts, all: false };
  return keys.length > 0 && keys.every((key) => verdicts[key]) ? { ...verdicts, all: true } : verdicts;
}

/** Names each property by its kind, its instance and its place among those, on which all tools agree. */
export function keysOf(properties) {
  const counts = new Map();
  return properties.map(({ kind, context }) => {
    const group = `${kind}/${context}`;
    counts.set(group, (counts.get(group) ?? 0) + 1);
    return `${group}/${counts.get(group)}`;
  });
}

/** Our kinds of property, by the names in a model, in NuSMV's list and in expected.json. */
export const SMV_KINDS = new Map(
  Object.entries({
    ctl: ["SPEC", "CTLSPEC", "CTL"],
    ltl: ["LTLSPEC", "LTL"],
    invariant: ["INVARSPEC", "Invar"],
  }).flatMap(([kind, names]) => names.map((name) => [name, kind])),
);
