import { expect, test } from "vitest";
import { fairPathOrStates, questionOf } from "../../../teachers/predicates/goal.js";
import { smv } from "../../models/languages/smv/reading.js";
import { newContext } from "../../support/context.js";

test("properties with different cones can share the fair states", () => {
  const model = smv(`MODULE main VAR stuck : boolean; a : boolean; b : boolean;
    ASSIGN init(stuck) := FALSE; next(stuck) := stuck union TRUE;
    a := stuck; init(b) := FALSE; next(b) := stuck;
    JUSTICE !stuck
    SPEC AG !a
    SPEC AG !b`);
  const answered = (shared) => {
    const context = newContext();
    const keys = new Set();
    const call = context.answers.call.bind(context.answers);
    context.answers.call = (question, counters) => {
      const answer = call(question, counters);
      keys.add(question.key);
      return answer;
    };
    const found = model.selected.map(({ goal }) =>
      fairPathOrStates(questionOf(model, goal), goal.fairness, context, shared),
    );
    return { found, questions: keys.size };
  };
  const [own, common] = [answered(false), answered(true)];
  expect([own.questions, common.questions]).toEqual([2, 1]);
  expect(common.found[1]).toBe(common.found[0]);
});
