/** Types as they are written, with their bounds evaluated. */
import { InputError } from "../../input/error.js";
import type { Type } from "../../symbolic/types.js";
import { checkedWidth } from "./builtins.js";
import type { Evaluator } from "./evaluate.js";
import type { Instance } from "./hierarchy.js";
import { BOOLEAN, type Range, range } from "./scalars.js";
import { type Expression, isPath, type TypeSyntax } from "./syntax.js";
import { typeError } from "./typing.js";
import type { ArrayValue, Value } from "./values.js";

type ArraySyntax = Extract<TypeSyntax, { element: TypeSyntax }>;

function rangeOf(syntax: Extract<TypeSyntax, { low: unknown }>, scope: Instance, evaluator: Evaluator): Range {
  const [low, high] = [syntax.low, syntax.high].map((bound) => evaluator.constant(bound, scope));
  if (low > high) throw new InputError("empty-range", `the range ${low}..${high} is empty`, syntax.at);
  return range(low, high);
}

export function shapeOf(
  syntax: ArraySyntax,
  scope: Instance,
  evaluator: Evaluator,
): { low: number; length: number; address?: number } {
  const address =
    syntax.kind === "memory-type"
      ? checkedWidth(evaluator.constant(syntax.width, scope), syntax.at, evaluator.operators.limits)
      : undefined;
  const { low, high } =
    syntax.kind === "array-type" ? rangeOf(syntax, scope, evaluator) : range(0, 2 ** (address ?? 0) - 1);
  evaluator.hierarchy.expect(high - low + 1, syntax.at);
  return { low, length: high - low + 1, address };
}

export function typeOf(syntax: Exclude<TypeSyntax, ArraySyntax>, scope: Instance, evaluator: Evaluator): Type {
  switch (syntax.kind) {
    case "boolean-type":
      return BOOLEAN;
    case "range-type":
      return rangeOf(syntax, scope, evaluator);
    case "word-type":
      return {
        kind: "word",
        width: checkedWidth(evaluator.constant(syntax.width, scope), syntax.at, evaluator.operators.limits),
        signed: syntax.signed,
      };
    case "enum-type": {
      const { values } = syntax;
      const seen = new Set<string | number>();
      const repeated = values.find((value) => seen.has(value) || !seen.add(value));
      if (repeated !== undefined) throw new InputError("duplicate-name", `${repeated} is listed twice`, syntax.at);
      return { kind: "enum", values };
    }
  }
}

/** `CONSTARRAY`: an array of the given type, or of the type of the given array, with one value throughout. */
export function filled(
  like: Expression | TypeSyntax,
  element: Value,
  scope: Instance,
  evaluator: Evaluator,
): ArrayValue {
  if (like.kind === "memory-type" || like.kind === "array-type") {
    const { length, ...shape } = shapeOf(like, scope, evaluator);
    evaluator.operators.requireSmallArray(length, element, like.at);
    return { kind: "array", ...shape, items: Array.from({ length }, () => element) };
  }
  if (!isPath(like)) throw typeError("expected the type of an array", like.at);
  const array = evaluator.operators.array({ value: evaluator.compile(like, scope).value, at: like.at });
  evaluator.operators.requireSmallArray(array.items.length, element, like.at);
  return { ...array, items: array.items.map(() => element) };
}
