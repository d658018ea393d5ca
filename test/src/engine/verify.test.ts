import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inspect } from "../../../src/engine/inspect.js";
import { verify } from "../../../src/engine/verify.js";
import { resultSchema } from "../../../src/schema/results.js";
import { fileOf, memoryLog, newHost } from "../../support/context.js";

const example = (name) => readFileSync(new URL(`../../../examples/${name}`, import.meta.url), "utf8");
const LOCK = example("lock.lts");

async function run(command, text, options = {}, host = newHost()) {
  const results = await verify({ command, files: [fileOf("model.lts", text)], options }, host);
  return resultSchema.parse(results[0]);
}

describe("methods", () => {
  test.each([
    ["learn", {}, "lstar"],
    ["learn", { learner: "kv" }, "kv"],
    ["check", {}, "monolithic"],
    ["check", { method: "kv" }, "kv"],
    ["check", { system: "LOCK" }, "lstar"],
  ])("%s with %o uses %s", async (command, options, method) => {
    expect(await run(command, LOCK, options)).toMatchObject({ verdict: "holds", method });
    expect(await run(command, example("lock-faulty.lts"), options)).toMatchObject({ verdict: "violated", method });
  });

  test("a single component is checked directly, and the result says so", async () => {
    const result = await run("learn", "P = (a -> b -> P). property Q = (a -> b -> Q). ||S = (P || Q).");
    expect(result).toMatchObject({
      verdict: "holds",
      method: "monolithic",
      notes: [expect.stringMatching(/single component/)],
    });
  });

  test("an assumption that forbids nothing is reported once", async () => {
    const { assumptions } = await run("learn", "P = (a -> P). Q = (a -> b -> Q). R = (b -> R).");
    expect(assumptions).toMatchObject([{ states: 1, alphabet: [], transitions: [] }]);
  });

  test("a long line is proved by a chain of small assumptions", async () => {
    const { assumptions, split } = await run("learn", example("pipeline.lts"), { const: "N=60" });
    expect(assumptions[0].of).toEqual(split.environment);
    expect(assumptions.length).toBeGreaterThan(40);
    expect(new Set(assumptions.map(({ states }) => states))).toEqual(new Set([2]));
  });

  test("the environment's own ERROR counts, and hidden steps show as tau", async () => {
    const text = "P = (a -> P). Q = (a -> h -> ERROR). ||S = (P || Q)\\{h}.";
    const { counterexample } = await run("learn", text, { system: "P" });
    expect(counterexample).toEqual({
      kind: "actions",
      actions: ["a", "tau"],
      participants: [["P", "Q"], ["Q"]],
      failing: "Q",
    });
  });

  test("a deadlock comes with its trace", async () => {
    const result = await run("check", "P = (a -> b -> c -> P). Q = (a -> c -> b -> Q).", { deadlock: true });
    expect(result).toMatchObject({ property: { kind: "deadlock" }, counterexample: { actions: ["a"] } });
  });
});

describe("a split", () => {
  const PARAMETERS = "P(I=0,J=0) = (a[I][J] -> P). ||S = (P(1,2) || P(3,4) || P(5,6)).";
  test.each([
    [LOCK, { system: "*:WORKER" }, ["alice:WORKER", "bob:WORKER"]],
    [LOCK, { environment: ["a*e*R", "LOCK"] }, ["bob:WORKER"]],
    [LOCK, { system: "LOCK, ONE_WRITER" }, ["LOCK"]],
    ["P = (a -> P). Q = (a -> Q). R = (a -> R). ||PAIR = (P || R). ||S = (PAIR || Q).", { system: "PAIR" }, ["P", "R"]],
    [PARAMETERS, { system: "P(1,2),P(5,6)" }, ["P(1,2)", "P(5,6)"]],
  ])("is taken from the options, case %#", async (text, options, system) => {
    expect((await run("learn", text, options)).split.system).toEqual(system);
  });

  test.each([
    [
      { system: "LOCKK" },
      { code: "unknown-component", hint: expect.stringMatching(/did you mean "LOCK".*alice:WORKER/) },
    ],
    [{ system: ".*" }, { code: "unknown-component" }],
    [{ system: "*" }, { message: "the split leaves the environment empty" }],
    [{ system: "LOCK", environment: "*" }, { message: '"LOCK" is on both sides of the split' }],
    [{ system: "LOCK", environment: "a*" }, { message: '"bob:WORKER" is on neither side of the split' }],
    [{ system: "LOCK", method: "monolithic" }, { code: "conflicting-options" }],
    [{ const: "N" }, { code: "bad-constant" }],
  ])("is refused for %o", async (options, diagnostic) => {
    await expect(run("check", LOCK, options)).rejects.toMatchObject({ diagnostic });
  });
});

describe("limits", () => {
  const huge = (options, host) =>
    run("check", example("pipeline.lts"), { const: "N=40", method: "monolithic", ...options }, host);
  test.each([
    [{ timeLimit: 0.3 }, /time limit of 0.3 s/],
    [{ memoryLimit: 64 }, /memory limit of 64 MB/],
  ])("%o gives unknown with its reason", async (options, reason) => {
    expect(await huge(options)).toMatchObject({ verdict: "unknown", reason: expect.stringMatching(reason) });
  });

  test("a busy checker reports its progress, and stops when its host says so", async () => {
    const host = newHost(memoryLog(), () => (host.events.some((event) => event.depth > 0) ? "enough" : undefined));
    expect(await huge({}, host)).toMatchObject({ verdict: "unknown", reason: "enough" });
  });
});

test("comments, order and file names cost no model-checker call", async () => {
  const log = memoryLog();
  const first = await run("learn", LOCK, {}, newHost(log));
  const edited = `// A remark.\n${LOCK.replace("Workers:WORKER || LOCK", "LOCK || Workers:WORKER")}`;
  const [second] = await verify({ command: "learn", files: [fileOf("other.lts", edited)], options: {} }, newHost(log));
  expect([first.stats.checkerCalls > 0, second.stats.checkerCalls]).toEqual([true, 0]);
  expect(second.assumptions).toEqual(first.assumptions);
});

test("inspect counts the reachable states", async () => {
  const files = [fileOf("line.lts", example("pipeline.lts"))];
  const { components, states } = await inspect(files, { const: { N: 4 } }, true, newHost());
  expect([components.length, states]).toEqual([5, 2 * 3 ** 4]);
});
