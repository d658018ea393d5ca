import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Line } from "../../../src/cluster/post.js";
import { endless, serve } from "../daemon/serving.js";
import { childrenOf, until } from "../runs/daemons.mjs";
import { assertSolved, family, pipeline } from "../runs/workload.mjs";
import { user } from "../surmise.js";
import { cluster, testWithRedis } from "./cluster.js";
import { freePort, startRedis } from "./machines.mjs";

testWithRedis("runs wait for a worker, whose answers reach the next through the daemon's store alone", async () => {
  const parts = await cluster(onTestFinished, []);
  const { daemon, workers } = parts;
  const problems = [pipeline(8), family("diners", 4)];
  const submit = () => Promise.all(problems.map(({ job }) => daemon.submit(job)));
  const finish = (ids) => Promise.all(ids.map((id) => daemon.reaches(id, "done")));
  const ids = await submit();
  expect(await daemon.call("GET", `/${ids[0]}`)).toMatchObject({ status: "queued" });
  await parts.startWorker("one");
  const first = await finish(ids);
  await workers.get("one").kill("SIGTERM");
  await parts.startWorker("two");
  const second = await finish(await submit());
  for (const [index, problem] of problems.entries()) {
    assertSolved(problem, first[index]);
    const [before, after] = [first, second].map((runs) => runs[index].results[0]);
    expect(before.stats.checkerCalls).toBeGreaterThan(0);
    expect(after).toMatchObject({ assumptions: before.assumptions, stats: { checkerCalls: 0 } });
  }
  for (const { home } of workers.values()) expect(readdirSync(home)).toEqual([]);
});

/** No checker decides either property soon. */
const COUNTERS = `MODULE main VAR a : unsigned word[60]; b : unsigned word[60];
ASSIGN init(a) := 0ud60_0; next(a) := a + 0ud60_1; init(b) := 0ud60_0; next(b) := b + 0ud60_1;
INVARSPEC a != 0ud60_99999999999 INVARSPEC b != 0ud60_99999999998`;

testWithRedis("strategies and properties spread over the workers, and pause and cancel reach them", async () => {
  const { daemon, workers, atWork } = await cluster(onTestFinished);
  const isQuiet = () => [...workers.values()].every(({ pid }) => childrenOf(pid).length === 0);
  const racing = await daemon.submit(endless());
  await atWork(racing, 2);
  expect(await daemon.call("POST", `/${racing}/pause`)).toMatchObject({ status: "paused" });
  await until("no child is left", isQuiet);
  await daemon.call("POST", `/${racing}/resume`, { options: { timeLimit: 0.5 } });
  expect((await daemon.reaches(racing, "done")).results).toMatchObject([
    { reason: expect.stringMatching(/time limit/) },
  ]);

  const learning = await daemon.submit({ command: "learn", files: [{ name: "m.smv", text: COUNTERS }] });
  await atWork(learning, 2);
  const { status, results } = await daemon.call("POST", `/${learning}/cancel`);
  expect([status, ...results.map(({ verdict }) => verdict)]).toEqual(["cancelled", "unknown", "unknown"]);
  await until("no child is left", isQuiet);
});

testWithRedis("BullMQ loads only with --redis, and no message has the password", async () => {
  const owner = user();
  const redis = await startRedis(owner.home, { flags: ["--requirepass", "open-sesame"] });
  onTestFinished(() => redis.kill());
  const withPassword = (password) => `redis://:${password}@127.0.0.1:${redis.port}`;
  const spy = `process.on("exit", () => require("fs").writeFileSync("loaded", Object.keys(require.cache).join()))`;
  owner.env.NODE_OPTIONS = `--require ./${owner.save("spy.cjs", spy)}`;
  async function loadsWith(...flags) {
    const daemon = await serve(owner, ...flags);
    daemon.child.kill("SIGTERM");
    expect(JSON.stringify(await daemon.ended)).not.toContain("sesame");
    return /bullmq|ioredis/.test(readFileSync(join(owner.home, "loaded"), "utf8"));
  }
  expect([await loadsWith(), await loadsWith("--redis", withPassword("open-sesame"))]).toEqual([false, true]);

  const refusals = await Promise.all([
    owner.run("worker", "--redis", withPassword("closed-sesame")),
    owner.run("serve", "--port", "0", "--redis", `redis://:sesame@127.0.0.1:${await freePort()}`),
    owner.run("worker", "--redis", "sesame"),
  ]);
  expect(refusals).toMatchObject(
    [/WRONGPASS/, /ECONNREFUSED/, /redis:\/\/HOST/].map((why) => ({ code: 2, stderr: expect.stringMatching(why) })),
  );
  expect(JSON.stringify(refusals)).not.toContain("sesame");
});

test("a line hears a repeated message once, and is lost at a gap", () => {
  const heard = [];
  const line = new Line(
    () => {},
    () => {},
  );
  line.listener = { hear: (body) => heard.push(body), lose: (why) => heard.push(why) };
  for (const seq of [1, 2, 2, 4]) line.receive({ seq, body: `message ${seq}` });
  expect(heard).toEqual(["message 1", "message 2", "Redis lost a message"]);
});
