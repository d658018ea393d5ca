// Our own command line, as tools. Every run gets a new store on disk.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { attempt, keysOf, withOverall } from "./tool.mjs";

/** Time to stop by itself at its limit, and to report the properties that it has decided. */
const GRACE = 2;

function parse(output) {
  try {
    return JSON.parse(output);
  } catch {
    return {};
  }
}

/** The states of all automata and the clauses of all predicates. */
function assumptionSize(results) {
  const size = { states: 0, clauses: 0 };
  for (const { kind, states, init, trans } of results.flatMap(({ assumptions }) => assumptions ?? [])) {
    if (kind === "automaton") size.states += states;
    else size.clauses += `${init}\n${trans}`.split("\n").filter((clause) => clause !== "TRUE").length;
  }
  return results.some(({ assumptions }) => assumptions?.length > 0) ? size : undefined;
}

function readResults(model, { results, error }) {
  if (!results) return error && { status: "failed", reason: error.message };
  const keys = model.keys ?? keysOf(results.map(({ property }) => property));
  const decided = ({ verdict }) => verdict === "holds" || verdict === "violated";
  const verdicts = results.flatMap((result, i) => (decided(result) ? [[keys[i], result.verdict === "holds"]] : []));
  return {
    status: results.length > 0 && results.every(decided) ? "done" : "undecided",
    reason: results.find((result) => !decided(result))?.reason,
    verdicts: withOverall(Object.fromEntries(verdicts), keys),
    method: [...new Set(results.filter(decided).map(({ method }) => method))].join(", "),
    assumption: assumptionSize(results),
  };
}

function readCount(_, { states, reason }) {
  return states ? { status: "done", states: Number(states) } : reason && { status: "undecided", reason };
}

export function surmise(program, scratch) {
  const tool = (label, args, read, hasStore = true) => ({
    label,
    ours: true,
    async run(model, cap) {
      const folder = mkdtempSync(join(scratch, "store-"));
      const store = hasStore ? ["--store", join(folder, "store.db")] : [];
      const command = [process.execPath, program, ...args, model.path, "--json", "--time-limit", String(cap), ...store];
      const run = await attempt(command, (output) => read(model, parse(output)), { cap, grace: GRACE });
      rmSync(folder, { recursive: true, force: true });
      return run;
    },
  });
  return {
    learn: tool("learn", ["learn"], readResults),
    check: tool("check", ["check"], readResults),
    explicit: tool("explicit", ["check", "--method", "monolithic", "--checker", "explicit"], readResults),
    count: tool("inspect --states", ["inspect", "--states"], readCount, false),
    inspect: (path) =>
      parse(
        spawnSync(process.execPath, [program, "inspect", path, "--json"], { maxBuffer: 2 ** 30, timeout: 120_000 })
          .stdout,
      ),
  };
}

export const bareNode = {
  label: "node -e 0",
  run: (_, cap) => attempt([process.execPath, "-e", "0"], () => ({ status: "done" }), { cap }),
};
