import { describe, expect } from "vitest";
import { assertIntact, assertWhole, childrenOf, isRunning, until } from "../runs/daemons.mjs";
import { assertSolved, faultyLock, pipeline } from "../runs/workload.mjs";
import { cluster, testWithRedis } from "./cluster.js";

/** Holds the first run's child still once it has begun, so that the mishap is in mid-run on any machine. */
async function undergo(onTestFinished, mishap) {
  const parts = await cluster(onTestFinished);
  const problems = [pipeline(40), pipeline(6), faultyLock];
  const ids = [await parts.daemon.submit(problems[0].job)];
  const [worker] = await parts.atWork(ids[0]);
  const hasBegun = async () => (await parts.daemon.call("GET", `/${ids[0]}/events`)).events.some(({ round }) => round);
  await until("it has a conjecture", hasBegun);
  const [child] = childrenOf(worker.pid);
  process.kill(child, "SIGSTOP");
  onTestFinished(() => void (isRunning(child) && process.kill(child, "SIGKILL")));
  for (const { job } of problems.slice(1)) ids.push(await parts.daemon.submit(job));

  await mishap(parts, worker, child);
  const logs = [];
  for (const [index, id] of ids.entries()) {
    assertSolved(problems[index], await parts.daemon.reaches(id, "done"));
    const events = await parts.daemon.events(id);
    assertWhole(events);
    expect(events.filter(({ type }) => type === "finished")).toHaveLength(1);
    logs.push(events);
  }
  assertIntact(parts.daemon.store);
  expect(logs[0].filter(({ status }) => status === "running").length).toBeGreaterThan(1);
  return logs[0].flatMap(({ warning }) => warning?.message ?? []).join("\n");
}

describe.runIf(process.platform === "linux")("every run finishes once, with its verdict,", { concurrent: true }, () => {
  testWithRedis("when a worker is killed", async ({ onTestFinished }) => {
    expect(await undergo(onTestFinished, (_, worker) => worker.kill())).toMatch(/the worker (one|two) was lost/);
  });

  testWithRedis("when a worker that was taken for dead comes back", async ({ onTestFinished }) => {
    await undergo(onTestFinished, async ({ daemon }, worker, child) => {
      process.kill(worker.pid, "SIGSTOP");
      process.kill(child, "SIGCONT");
      await until("it is given up", () => daemon.output().split('"running"').length > 4);
      process.kill(worker.pid, "SIGCONT");
      await until("it is listed again", async () => (await daemon.fleet()).workers.length === 2);
    });
  });

  testWithRedis("when a worker is told to stop", async ({ onTestFinished }) => {
    const stop = async (_, worker) => expect(await worker.kill("SIGTERM")).toBe(0);
    expect(await undergo(onTestFinished, stop)).toMatch(/back to the queue.*is stopping/);
  });

  testWithRedis("when the daemon is killed", async ({ onTestFinished }) => {
    await undergo(onTestFinished, async (parts, _, child) => {
      await parts.daemon.kill();
      await parts.startDaemon();
      await until("the worker has ended its child", () => !isRunning(child));
    });
  });

  testWithRedis("when Redis restarts empty", async ({ onTestFinished }) => {
    await undergo(onTestFinished, async (parts, _, child) => {
      await parts.redis.kill();
      await until("the work is given up", () => !isRunning(child));
      expect(await parts.daemon.fleet()).toEqual({ redis: "lost", workers: [] });
      await parts.startRedis();
    });
  });
});
