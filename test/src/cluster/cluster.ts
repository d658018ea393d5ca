// A daemon with Redis and workers, for tests. Use `testWithRedis`: it skips when there is none, except in CI.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "vitest";
import { startDaemon, until } from "../runs/daemons.mjs";
import { hasRedis, startRedis, startWorker } from "./machines.mjs";

const skipped = !hasRedis && process.env.CI !== "true";
if (skipped) process.stderr.write("Skipping the tests of workers: there is no redis-server on PATH.\n");
export const testWithRedis = skipped ? test.skip : test;

/** `onTestFinished` is the one from the test's context, so that tests may run at once. */
export async function cluster(onTestFinished, names = ["one", "two"]) {
  const root = mkdtempSync(join(tmpdir(), "surmise-test-"));
  const started = [];
  onTestFinished(async () => {
    await Promise.all(started.map((one) => one.kill()));
    rmSync(root, { recursive: true, force: true });
  });
  const folder = () => mkdtempSync(join(root, "machine-"));
  const keep = (one) => started.push(one) && one;
  const home = folder();
  const parts = {
    workers: new Map(),
    async startRedis() {
      parts.redis = keep(await startRedis(folder(), { port: parts.redis?.port }));
    },
    async startDaemon() {
      parts.daemon = keep(await startDaemon(home, { workers: 8, flags: ["--redis", parts.redis.url] }));
    },
    async startWorker(name) {
      const own = folder();
      parts.workers.set(name, { ...keep(await startWorker(own, parts.redis.url, name)), home: own });
    },
    /** Waits until `count` workers are at the run, and gives them. */
    atWork: (id, count = 1) =>
      until(`${count} workers are at run ${id}`, async () => {
        const busy = (await parts.daemon.fleet()).workers.filter(({ runs }) => runs.includes(id));
        return busy.length === count && busy.map(({ name }) => parts.workers.get(name));
      }),
  };
  await parts.startRedis();
  await Promise.all([parts.startDaemon(), ...names.map(parts.startWorker)]);
  await until("the workers are known", async () => (await parts.daemon.fleet()).workers.length === names.length);
  return parts;
}
