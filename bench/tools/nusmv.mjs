// NuSMV in batch mode, with its default flags and with its tuned ones.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt, keysOf, onPath, SMV_KINDS, withOverall } from "./tool.mjs";

const FLAGS = { NuSMV: ["-dcx"], "NuSMV tuned": ["-dcx", "-dynamic", "-coi", "-df"] };
const VERDICT = /^-- (?:specification|invariant) (.*) is (true|false)\r?$/gm;
const squeeze = (text) => text.replace(/\s/g, "");

/** NuSMV rewrites properties, and with `-coi` reorders them. Its own list, which is not timed, tells which is which. */
function listProperties(program, model, scratch) {
  const script = join(scratch, "list.txt");
  writeFileSync(script, "set on_failure_script_quits\nread_model\nflatten_hierarchy\nshow_property\nquit\n");
  const { stdout } = spawnSync(program, ["-s", "-source", script, model.path], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    timeout: 60_000,
  });
  const listed = [...(stdout ?? "").matchAll(/^\d+ :(.*)\r?\n\s*\[(\w+)/gm)].map(([, text, kind]) => ({
    text: squeeze(text),
    kind: SMV_KINDS.get(kind),
    context: / IN (\S+)\s*$/.exec(text)?.[1] ?? "main",
  }));
  const places = keysOf(listed);
  const keys = new Map(keysOf(model.properties).map((place, i) => [place, model.keys[i]]));
  return listed.map(({ text }, i) => ({ text, key: keys.get(places[i]) }));
}

function readVerdicts(output, { keys }, listed) {
  const verdicts = {};
  for (const [, text, answer] of output.matchAll(VERDICT)) {
    const isIt = (property) => property.text === squeeze(text) && !(property.key in verdicts);
    const key = keys.length === 1 ? keys[0] : listed.find(isIt)?.key;
    if (key) verdicts[key] = answer === "true";
  }
  return { status: keys.every((key) => key in verdicts) ? "done" : undefined, verdicts: withOverall(verdicts, keys) };
}

export function findNusmv(scratch) {
  const program = onPath("NuSMV", "nusmv");
  if (!program) return [];
  return Object.entries(FLAGS).map(([label, flags]) => ({
    label,
    run(model, cap) {
      const listed = model.keys.length > 1 ? listProperties(program, model, scratch) : [];
      return attempt([program, ...flags, model.path], (output) => readVerdicts(output, model, listed), {
        cap,
        cwd: scratch,
      });
    },
  }));
}
