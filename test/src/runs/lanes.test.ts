import { describe, expect, test } from "vitest";
import { smvFamilies } from "../../../bench/families/smv.mjs";
import { Merger } from "../../../src/runs/merger.js";
import { ENDLESS, user } from "../surmise.js";

describe("the progress of lanes", () => {
  const property = { kind: "invariant", context: "main", text: "p" };
  const none = { asked: 0, cached: 0 };
  const stats = { membership: none, equivalence: none, checkerCalls: 2, seconds: 1 };
  const model = { type: "model", language: "smv", components: [], properties: [property, property] };
  const result = (index, verdict, more = {}) => ({
    type: "result",
    property: index,
    result: { property, verdict, stats, ...more },
  });

  test("has the model once, and the first verdict even after an unknown", () => {
    const merger = new Merger();
    const passed = [
      [0, model],
      [1, model],
      [0, result(0, "unknown", { reason: "out of memory" })],
      [1, result(0, "holds", { checker: "bdd" })],
      [0, result(1, "unknown", { reason: "out of time" })],
    ].flatMap(([lane, event]) => merger.take(lane, event));
    expect(passed).toMatchObject([model, { property: 0, result: { verdict: "holds", stats: { checkerCalls: 4 } } }]);
    expect([merger.isComplete, merger.news]).toEqual([false, [[0, true]]]);
    expect(merger.conclude("stopped")).toMatchObject({
      results: [{ checker: "bdd" }, { reason: "out of time" }],
      events: [{ property: 1 }],
    });
  });

  test("is a fault if they disagree", () => {
    const merger = new Merger();
    merger.take(0, result(0, "holds", { checker: "ic3" }));
    merger.take(1, result(0, "holds", { checker: "induction" }));
    expect(merger.conflict).toBeUndefined();
    merger.take(2, result(0, "violated", { checker: "bdd" }));
    expect(merger.conflict.message).toMatch(/ic3 says holds, but bdd says violated/);
  });
});

test("lanes that divide strategies and properties give every verdict, with evidence that stands", async () => {
  const { json, run, save } = user();
  const model = save("m.smv", `${smvFamilies.cryptographers(7, false)}\nINVARSPEC payer != 3\nSPEC EF payer = 1`);
  const { code, results } = await json("check", model, "--jobs", "6", "--emit", "proof");
  expect([code, ...results.map(({ verdict }) => verdict)]).toEqual([10, "holds", "violated", "unsupported"]);
  expect(await run("audit", "proof")).toMatchObject({ code: 0 });
});

test("a time limit stops every lane", async () => {
  const { json, save } = user();
  expect(await json("check", save("m.lts", ENDLESS), "--jobs", "2", "--time-limit", "1")).toMatchObject({
    code: 20,
    results: [{ verdict: "unknown", reason: "the time limit of 1 s was reached" }],
  });
});
