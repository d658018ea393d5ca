// ABC's three engines. Plain `read` is wrong on uninitialised latches, and without `fold` constraints count as bad.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt, onPath } from "./tool.mjs";

/** ABC reads only binary AIGER, takes outputs for bad states even beside real ones, and checks no liveness. */
export function abcCanRead({ path }) {
  const [format, , , , outputs, , bad, , justice] = readFileSync(path)
    .toString("latin1", 0, 200)
    .split("\n")[0]
    .split(" ");
  return format === "aig" && !(outputs > 0 && bad > 0) && !(justice > 0);
}

function readVerdict(output) {
  if (/was asserted in frame/.test(output)) return { status: "done", verdicts: { all: false } };
  if (/^Property proved|^Explored all reachable states/m.test(output))
    return { status: "done", verdicts: { all: true } };
  if (/^Property UNDECIDED|^No output asserted/m.test(output)) return { status: "undecided", reason: "its own limit" };
}

export function findAbc(scratch) {
  const program = onPath("berkeley-abc", "abc");
  if (!program) return undefined;
  const engine = (label) => ({
    label,
    run(model, cap) {
      // The copy keeps the user's file name out of ABC's script.
      writeFileSync(join(scratch, "circuit.aig"), readFileSync(model.path));
      return attempt([program, "-s", "-q", `&read circuit.aig; &put; fold; ${label}`], readVerdict, {
        cap,
        cwd: scratch,
      });
    },
  });
  return { pdr: engine("pdr"), scorr: engine("scorr; pdr"), bmc: engine("bmc3") };
}
