import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Ledger } from "../../../src/runs/ledger.js";
import { ENDLESS, example, user } from "../surmise.js";

function statusOfLastRun(store) {
  const ledger = new Ledger(store);
  ledger.recover();
  const [{ status }] = ledger.list(1).runs;
  ledger.close();
  return status;
}

/** Presses Ctrl-C in the middle of a chain of assumptions, on a longer chain if the run was done before it. */
async function interrupt(stages) {
  const owner = user();
  const args = ["learn", example("pipeline.lts"), "--const", `N=${stages}`];
  const { child, says, ended } = owner.start([...args, "--progress", "--json"]);
  await says("stderr", /^link 3,/m);
  // A terminal signals the whole group.
  if (child.exitCode === null) process.kill(-child.pid, "SIGINT");
  const { code, stdout } = await ended;
  const { results } = JSON.parse(stdout);
  return results[0].verdict === "holds" ? interrupt(stages * 2) : { ...owner, args, code, results };
}

test("after Ctrl-C the same command continues from the stored answers", async () => {
  const { json, store, args, code, results } = await interrupt(100);
  expect(code).toBe(130);
  expect(results).toMatchObject([{ verdict: "unknown", reason: "interrupted" }]);
  expect(statusOfLastRun(store)).toBe("paused");

  const [resumed, fresh] = await Promise.all([json(...args), json(...args, "--store", ":memory:")]);
  const [{ stats, assumptions }] = fresh.results;
  expect(resumed.results).toMatchObject([{ verdict: "holds", assumptions }]);
  expect(resumed.results[0].stats.membership.cached).toBeGreaterThan(0);
  expect(resumed.results[0].stats.checkerCalls).toBeLessThan(stats.checkerCalls);
});

test.each([
  ["--time-limit", "0.2", /time limit/],
  ["--memory-limit", "100", /memory/],
])("%s %s gives unknown", async (flag, value, reason) => {
  const { json, save } = user();
  expect(await json("check", save("m.lts", ENDLESS), flag, value)).toMatchObject({
    code: 20,
    results: [{ verdict: "unknown", reason: expect.stringMatching(reason) }],
  });
});

test("a model that outgrows the heap while it is read gives unknown", async () => {
  const { json, save } = user();
  const states = Array.from({ length: 400_000 }, (_, i) => `Q${i} = (a${i} -> Q${i + 1})`);
  expect(await json("learn", save("m.lts", `P = Q0,${states.join(",\n")}.`), "--memory-limit", "64")).toMatchObject({
    code: 20,
    results: [{ verdict: "unknown", reason: expect.stringContaining("memory") }],
  });
});

describe.runIf(process.platform === "linux")("a process of the run", () => {
  // A process that has ended has no program, even before it is reaped.
  const isRunning = (pid) => existsSync(`/proc/${pid}/exe`);

  async function busy(...flags) {
    const { start, save, store } = user();
    const run = start(["check", save("m.lts", ENDLESS), "--progress", "--json", "--jobs", "2", ...flags]);
    await run.says("stderr", /^checking/m);
    const { pid } = run.child;
    const children = () => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g).map(Number);
    // To stop a child before it has become its own program would leave its parent waiting in the system's spawn.
    const hasBegun = (child) => readFileSync(`/proc/${child}/cmdline`, "utf8").includes("child.cjs");
    await expect.poll(() => children().filter(hasBegun), { timeout: 30_000 }).toHaveLength(2);
    const results = async () => JSON.parse((await run.ended).stdout).results;
    return { ...run, store, results, workers: children() };
  }

  test("when killed, is started again", async () => {
    const { child, workers, says, results } = await busy();
    process.kill(workers[1], "SIGKILL");
    await says("stderr", /starts again.*SIGKILL[\s\S]*^checking/m);
    child.kill("SIGINT");
    const reason = "interrupted";
    expect(await results()).toMatchObject([{ property: { kind: "safety" }, verdict: "unknown", reason }]);
  });

  test("is killed when it overruns the time limit or ignores a stop", async () => {
    const [late, deaf] = await Promise.all([busy("--time-limit", "2"), busy()]);
    for (const worker of [...late.workers, deaf.workers[0]]) process.kill(worker, "SIGSTOP");
    deaf.child.kill("SIGINT");
    expect(await late.results()).toMatchObject([{ verdict: "unknown", reason: expect.stringMatching(/time limit/) }]);
    expect(await deaf.results()).toMatchObject([{ verdict: "unknown", reason: "interrupted" }]);
  });

  test("ends with its parent, whose run is then paused", async () => {
    const { child, workers, ended, store } = await busy();
    child.kill("SIGKILL");
    await ended;
    await expect.poll(() => workers.some(isRunning), { timeout: 30_000 }).toBe(false);
    expect(statusOfLastRun(store)).toBe("paused");
  });
});
