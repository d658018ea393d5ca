// One model's row of results: it runs tools on the model, and holds every verdict against every other.
import { finished } from "../tools/tool.mjs";

/** A run is repeated if it takes fewer seconds than this. */
const QUICK = 1;

function median(values) {
  const sorted = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  return sorted[Math.floor(sorted.length / 2)];
}

export class Row {
  #model;
  #settings;
  /** For each property, who first said that it holds, and who first said that it does not. */
  #claims = new Map();

  /** `settings` has the default `cap` and `repeats`, and `save`, which is called after each run. */
  constructor(model, settings) {
    this.#model = model;
    this.#settings = settings;
    const { name, family, size, skipped, refused } = model;
    this.data = { name, family, size, skipped: skipped ?? refused, runs: {}, faults: [] };
    if (refused) this.#fault(`FAILURE on ${name}: Surmise refuses it: ${refused}`);
    this.#hear("the known answer", model.expected ?? {});
    settings.save(this.data);
  }

  /** Whether anyone has said that all properties hold. */
  get knownSafe() {
    return this.#claims.get("all")?.has(true) ?? false;
  }

  /** Runs the tool until it has `repeats` samples or is not quick, and gives the medians. It may be called again for more. */
  async run(tool, { cap = this.#settings.cap, repeats = this.#settings.repeats } = {}) {
    const { runs, name } = this.data;
    const samples = runs[tool.label]?.samples ?? [];
    const wantsMore = (run) => !run || (samples.length < repeats && finished(run) && run.wall < QUICK);
    while (wantsMore(runs[tool.label])) {
      const run = await tool.run(this.#model, cap);
      this.#hear(tool.label, run.verdicts);
      if (tool.ours && run.status === "failed") this.#fault(`FAILURE on ${name}: ${tool.label}: ${run.reason}`);
      samples.push({ wall: run.wall, cpu: run.cpu, megabytes: run.megabytes });
      const medians = ["wall", "cpu", "megabytes"].map((kind) => [kind, median(samples.map((sample) => sample[kind]))]);
      runs[tool.label] = { ...run, ...(finished(run) && Object.fromEntries(medians)), samples };
      this.#settings.save(this.data);
    }
    return runs[tool.label];
  }

  /** Both counts are of all reachable states. */
  compareStates(peer, ours) {
    if (peer.verdicts.all && ours.states && peer.states !== ours.states)
      this.#fault(
        `DISAGREEMENT on ${this.data.name}: the peer counts ${peer.states} states, and Surmise ${ours.states}`,
      );
  }

  #hear(source, verdicts) {
    for (const [key, holds] of Object.entries(verdicts)) {
      const claims = this.#claims.get(key) ?? new Map();
      this.#claims.set(key, claims);
      if (!claims.has(holds)) claims.set(holds, source);
      if (!claims.has(!holds)) continue;
      const say = (holds) => (holds ? "holds" : "violated");
      const what = key === "all" ? this.data.name : `${this.data.name}, property ${key}`;
      this.#fault(
        `DISAGREEMENT on ${what}: ${source} says ${say(holds)}, but ${claims.get(!holds)} says ${say(!holds)}`,
      );
    }
  }

  #fault(message) {
    if (this.data.faults.includes(message)) return;
    this.data.faults.push(message);
    this.#settings.save(this.data);
    console.error(`!!! ${message}`);
  }
}
