import { expect, test } from "vitest";
import { contradictionFinder } from "../../../checkers/bdd/contradiction.js";
import { Meter } from "../../../models/work/meter.js";
import { withUnrolling } from "../../../teachers/predicates/unrolling.js";
import { randomSource, upTo } from "../../support/random.js";
import { randomFormula, randomSymbolicModel } from "../../support/symbolic.js";

test("small contradictions over two typed states are those that a SAT solver finds", () => {
  const answers = upTo(20).flatMap((seed) => {
    const [random, meter] = [randomSource(seed), new Meter()];
    const model = randomSymbolicModel(random, 4);
    const { aig, variables } = model;
    const leaves = variables.flatMap(({ bits }) => bits.flatMap((bit) => [aig.current(bit), aig.next(bit)]));
    const isPlainlyFalse = contradictionFinder(model, meter);
    return upTo(10).map(() => {
      const formula = aig.all(upTo(4).map(() => randomFormula(random, aig, leaves)));
      const isFalse = withUnrolling(model, meter, (pair) => !pair.solver.solve([pair.at(0, formula)]));
      expect(isPlainlyFalse(formula), `seed ${seed}`).toBe(isFalse);
      return isFalse;
    });
  });
  expect(new Set(answers).size).toBe(2);
});
