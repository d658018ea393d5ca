import { expect, test } from "vitest";
import { Aig } from "../../../models/symbolic/aig.js";
import { factored } from "../../../models/symbolic/factor.js";
import { cone, evaluator } from "../../../models/symbolic/walk.js";
import { randomSource, upTo } from "../../support/random.js";

const pairsOf = (items) => items.flatMap((a, i) => items.slice(i + 1).map((b) => [a, b]));

test("a factored disjunction has the same truth table", () => {
  const rewritten = upTo(30).filter((seed) => {
    const [random, aig] = [randomSource(seed), new Aig()];
    const operands = upTo(11).map((bit) => aig.current(bit) ^ random.below(2));
    const pairs = pairsOf([...operands, aig.and(operands[0] ^ 1, operands[5])]).filter(() => random.chance(0.8));
    const whole = aig.any([...pairs.map(([a, b]) => aig.and(a, b)), aig.current(11)]);
    const smaller = factored(aig, whole);
    const differs = evaluator(aig, [aig.xor(whole, smaller)]);
    expect(upTo(4096).filter((state) => differs((leaf) => ((state >> aig.bit(leaf)) & 1) === 1)[0])).toEqual([]);
    return smaller !== whole;
  });
  expect(rewritten.length).toBeGreaterThan(20);
});

test("a condition on all pairs takes a few gates for each operand", () => {
  const aig = new Aig();
  const whole = aig.any(pairsOf(upTo(100).map((bit) => aig.current(bit))).map(([a, b]) => aig.and(a, b)));
  expect(cone(aig, [factored(aig, whole)]).length).toBeLessThanOrEqual(400);
});
