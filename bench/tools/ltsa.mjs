// LTSA's safety check, through SafetyCheck.java, which is compiled before its first run and outside the timing.
import { execFileSync } from "node:child_process";
import { totalmem } from "node:os";
import { delimiter } from "node:path";
import { fileURLToPath } from "node:url";
import { attempt, onPath } from "./tool.mjs";

const SOURCE = fileURLToPath(new URL("SafetyCheck.java", import.meta.url));
/** The same share of the machine that Surmise may take. */
const HEAP = `-Xmx${Math.floor((0.75 * totalmem()) / 2 ** 20)}m`;

function readVerdict(output) {
  const states = Number([...output.matchAll(/-- States: (\d+)/g)].at(-1)?.[1]) || undefined;
  if (/^No deadlocks\/errors/m.test(output)) return { status: "done", verdicts: { all: true }, states };
  if (/^Trace to property violation/m.test(output)) return { status: "done", verdicts: { all: false }, states };
  if (/^Trace to DEADLOCK/m.test(output)) return { status: "deadlock", states };
}

export function findLtsa(scratch, jar = onPath("ltsa.jar")) {
  if (!jar) return undefined;
  if (!onPath("java") || !onPath("javac")) throw new Error(`${jar} needs java and javac on PATH`);
  let isCompiled = false;
  return {
    label: "LTSA",
    run(model, cap) {
      if (!isCompiled) execFileSync("javac", ["-d", scratch, "-cp", jar, SOURCE]);
      isCompiled = true;
      const command = ["java", HEAP, "-cp", jar + delimiter + scratch, "SafetyCheck", model.path, model.target];
      return attempt(command, readVerdict, { cap });
    },
  };
}
