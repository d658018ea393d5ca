// Which method a job asks for, and whether it fits the model.
import { checkerNames, checkers } from "../../checkers/table.js";
import { InputError } from "../../models/input/error.js";
import type { Model } from "../../models/languages/language.js";
import type { Property } from "../../models/property.js";
import type { Method, Strategy } from "../methods/method.js";
import { type MethodName, methodNames, methods } from "../methods/table.js";
import type { Options } from "../schema/options.js";
import { asksToLearn, isRace, type Job } from "./job.js";

const DEFAULT_LEARNERS = { lts: "lstar", symbolic: "cdnf" } as const;

const conflict = (message: string): InputError => new InputError("conflicting-options", message);

export function refuseConflicts(options: Options): void {
  const { deadlock, property, weakest, alphabet, assume, learner, method, analysis, singleLearner } = options;
  if (deadlock && property !== undefined) throw conflict("give --deadlock or --property, not both");
  if (deadlock && (weakest || assume !== undefined))
    throw conflict("assumptions about traces cannot show freedom from deadlock; leave out --deadlock");
  if (alphabet !== undefined && !weakest) throw conflict("--alphabet is for --weakest");
  if (assume !== undefined && (alphabet || learner || method || analysis || singleLearner))
    throw conflict("--assume learns nothing, so it takes no learner, analysis, method or alphabet");
}

export function chooseMethod(job: Job, kind: Model["kind"]): MethodName {
  const { command, options } = job;
  const { method, learner, analysis, singleLearner } = options;
  const learns = asksToLearn(options);
  if (isRace(job)) return "portfolio";
  if (kind === "lts" && (analysis || singleLearner))
    throw conflict("--analysis and --single-learner are for SMV and AIGER models");
  if (method === undefined) return command === "learn" || learns ? (learner ?? DEFAULT_LEARNERS[kind]) : "monolithic";
  if (command === "learn") throw conflict("--method is for check; learn takes --learner");
  if (method === "portfolio") throw conflict("the portfolio chooses its own learners, checkers and splits");
  if (method === "monolithic" && learns) throw conflict("the monolithic method has no learner and no split");
  if (learner !== undefined && learner !== method)
    throw conflict(`--method ${method} and --learner ${learner} disagree`);
  return method;
}

const misfit = (what: string, others: readonly string[]): Strategy[] => {
  const reason = `${what} does not fit this kind of model; these do: ${others.join(", ")}`;
  const method: Method = () => ({ verdict: "unsupported", reason });
  return [{ name: what, load: async () => method }];
};

/** The strategies, or one that answers `unsupported` if the chosen checker does not fit the model. */
export function fitting(
  strategies: readonly Strategy[],
  { options: { checker } }: Job,
  kind: Model["kind"],
): readonly Strategy[] {
  if (!checker || checkers[checker].decides === kind) return strategies;
  const others = checkerNames.filter((other) => checkers[other].decides === kind);
  return misfit(`the checker ${checker}`, others);
}

/** Those of a method, or one that answers `unsupported` if it or the chosen checker does not fit the model. */
export function strategiesOf(
  name: MethodName,
  job: Job,
  model: Model,
  properties: readonly Property[],
): readonly Strategy[] {
  // They were chosen by the kind of the model that they will be given.
  const all = methods[name][model.kind] as readonly Strategy[] | undefined;
  const others = methodNames.filter((other) => methods[other][model.kind]);
  const open = properties.filter(({ unsupported }) => unsupported === undefined);
  const strategies = all?.filter((strategy) => strategy.fits?.(model, open) ?? true);
  return strategies ? fitting(strategies, job, model.kind) : misfit(name, others);
}
