import { bddLearner } from "../../../learners/predicates/bdd.js";
import type { Goal, SymbolicModel } from "../../../models/symbolic/model.js";
import { decideGoal, type Found, type Qualify } from "../../../teachers/predicates/goal.js";
import { learnPredicates } from "../../../teachers/predicates/strategy.js";
import type { StartLearner } from "../../../teachers/predicates/student.js";
import type { Method } from "../method.js";
import { monolithic } from "../monolithic/symbolic.js";
import { directly, SINGLE_COMPONENT } from "./directly.js";

const NO_WEAKEST =
  "--weakest is for FSP and Aldebaran: the weakest assumption depends on the history of a run, which INIT and TRANS cannot express";

export function learningPredicates(learner: string, start: StartLearner): Method<SymbolicModel> {
  return (task, context) => {
    const { model, property, split, options, earlier } = task;
    if (options.weakest) return { verdict: "unsupported", reason: NO_WEAKEST };
    if (model.components.length < 2) return directly(monolithic(task, context), SINGLE_COMPONENT);
    const { checker, analysis, singleLearner: single = false } = options;
    const isNamed = options.learner !== undefined || options.method === learner;
    const understudy = isNamed ? undefined : { learner: "bdd", start: bddLearner };
    const settings = { learner, start, understudy, split, checker, analysis, single, earlier };
    const decide = (goal: Goal, qualify: Qualify): Found =>
      learnPredicates(model, goal, { ...settings, settleFor: (proved) => context.settleFor(qualify(proved)) }, context);
    return decideGoal(model, property, decide, context, true);
  };
}
