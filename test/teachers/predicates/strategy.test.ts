import { expect, test } from "vitest";
import { learningPredicates } from "../../../src/methods/learning/predicates.js";
import { smv } from "../../models/languages/smv/reading.js";
import { newContext } from "../../support/context.js";

const CELLS = `MODULE cell(input, reset)
  VAR on : boolean;
  ASSIGN init(on) := FALSE; next(on) := input & !reset;
  MODULE main`;

/** Learns with a first learner that never gets anywhere. */
function learn(instances, options, split = undefined) {
  const [model, context] = [smv(`${CELLS} VAR ${instances} INVARSPEC !a.on`), newContext()];
  const method = learningPredicates("cdnf", () => context.meter.spend(1e12));
  const task = { model, property: model.selected[0], split, options };
  let settled = {};
  const settleFor = (decision) => {
    settled = decision;
  };
  return context.meter.within(1e9, () => method(task, { ...context, settleFor })) ?? settled;
}

const CHAIN = "a : cell(b.on, FALSE); b : cell(c.on, FALSE); c : cell(FALSE, FALSE);";
const LOOP = "a : cell(b.on, c.on); b : cell(a.on, d.on); c : cell(d.on, FALSE); d : cell(TRUE, FALSE);";

test("another learner takes over from a slow one, unless the user named that", () => {
  expect(learn(CHAIN, {})).toMatchObject({ verdict: "holds", method: "bdd", split: { system: ["a"] } });
  for (const options of [{ learner: "cdnf" }, { method: "cdnf" }])
    expect(learn(CHAIN, options)).toMatchObject({ verdict: "holds", method: "monolithic" });
});

test("a tightly coupled component joins the system, unless the user gave the split", () => {
  const options = { learner: "cdnf" };
  const split = { system: ["a", "b"], environment: ["c", "d"] };
  expect(learn(LOOP, options)).toMatchObject({ verdict: "holds", method: "cdnf", split });
  expect(learn(LOOP, options, { system: ["a"], environment: ["b", "c", "d"] }).method).toBe("monolithic");
});
