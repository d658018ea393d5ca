/** The functions of the language, and word constants. */

import { InputError, type Span } from "../../input/error.js";
import { type InputLimits, pastLimit } from "../../input/limits.js";
import { not } from "../../symbolic/aig.js";
import { countOf, onIntegers, signOf } from "./arithmetic.js";
import { holdsWord, type Operand, type Operators } from "./operators.js";
import { boolean, integer, range, scalar, type Word, word, wordOf } from "./scalars.js";
import type { Builtin } from "./syntax.js";
import { describe, mismatch, typeError } from "./typing.js";
import type { Value } from "./values.js";
import { resized } from "./vectors.js";

export function checkedWidth(width: number, at: Span, limits: InputLimits): number {
  if (width < 1) throw typeError(`a word has at least 1 bit, not ${width}`, at);
  if (width <= limits.width) return width;
  throw pastLimit(limits, "width", { what: "this word has more than % bits", at, needed: width, code: "type-error" });
}

const BASES: Readonly<Record<string, { prefix: string; digits: RegExp; bits: number }>> = {
  b: { prefix: "0b", digits: /^[01]+$/, bits: 1 },
  o: { prefix: "0o", digits: /^[0-7]+$/, bits: 3 },
  d: { prefix: "", digits: /^\d+$/, bits: 0 },
  h: { prefix: "0x", digits: /^[\da-f]+$/, bits: 4 },
};

/** A constant such as `0ud8_200`. */
export function wordConstant(text: string, at: Span, limits: InputLimits): Word {
  const [, sign, letter, size, written] = /^0([us]?)(\w)(\d*)_(.*)$/.exec(text.toLowerCase()) ?? [];
  const [base, digits, signed] = [BASES[letter], written.replaceAll("_", ""), sign === "s"];
  const bad = (message: string): InputError => new InputError("bad-constant", message, at);
  if (!base.digits.test(digits)) throw bad("this word has a digit that its base lacks");
  if (size === "" && letter === "d") throw bad("a decimal word needs a width, as in 0ud8_200");
  const width = checkedWidth(size === "" ? digits.length * base.bits : Number(size), at, limits);
  const value = BigInt(base.prefix + digits);
  // A signed decimal may be one too large, since that is how the least value is written after a minus.
  const highest = signed && letter === "d" ? 1n << BigInt(width - 1) : (1n << BigInt(width)) - 1n;
  if (value > highest) throw bad(`this value does not fit in ${width} bits`);
  return wordOf(value, width, signed);
}

export function negation({ typing }: Operators, { value, at }: Operand): Value {
  if (!holdsWord(value)) return boolean(not(typing.boolean(value, at)));
  const { type, bits } = typing.word(value, at);
  return word(bits.map(not), type.signed);
}

export function minus(operators: Operators, operand: Operand): Value {
  const { value, at } = operand;
  const like = holdsWord(value) ? operators.typing.word(value, at).type : undefined;
  return operators.infix("-", { value: like ? wordOf(0, like.width, like.signed) : integer(0), at }, operand);
}

export function selection(value: Word, high: number, low: number, at: Span): Word {
  if (low >= 0 && low <= high && high < value.type.width) return word(value.bits.slice(low, high + 1), false);
  throw typeError(
    `${describe(value)} has no bits [${high}:${low}]`,
    at,
    "the higher bit comes first, and the lowest is 0",
  );
}

/** `constant` gives the value of the operand at some position, which must be a constant integer. */
export function call(
  operators: Operators,
  name: Exclude<Builtin, "next">,
  operands: readonly Operand[],
  constant: (position: number) => number,
): Value {
  const { typing, scalars, limits } = operators;
  const [first, second, third] = operands;
  const { value, at } = first;
  switch (name) {
    case "abs": {
      const number = typing.integer(value, at);
      const branches = [onIntegers(scalars, "-", integer(0), number), number].map((each) => ({ value: each, at }));
      return operators.choose([scalars.less(number, integer(0))], branches);
    }
    case "min":
      return operators.values.settled(operators.choose([operators.less(first, second)], operands));
    case "max":
      return operators.values.settled(operators.choose([operators.less(second, first)], operands));
    case "count":
      return countOf(
        scalars,
        operands.map((each) => typing.boolean(each.value, each.at)),
      );
    case "bool": {
      if (value.kind === "scalar" && value.type.kind === "boolean") return value;
      if (!holdsWord(value)) return boolean(not(scalars.is(typing.integer(value, at), 0)));
      const { bits } = typing.word(value, at);
      if (bits.length > 1) throw mismatch("an integer or a word[1]", value, at);
      return boolean(bits[0]);
    }
    case "toint": {
      const single = typing.single(value, at);
      if (single.type.kind === "boolean") return scalar(range(0, 1), single.bits);
      return operators.toInteger({ value: single, at });
    }
    case "word1":
      return word([typing.boolean(value, at)], false);
    case "signed":
    case "unsigned": {
      const { type, bits } = typing.word(value, at);
      if (type.signed === (name === "signed")) throw typeError(`this word is ${name} already`, at);
      return word(bits, !type.signed);
    }
    case "sizeof":
      return integer(typing.word(value, at).type.width);
    case "extend":
    case "resize": {
      const before = typing.word(value, at);
      const { width, signed } = before.type;
      if (name === "extend" && constant(1) < 0) throw typeError("a word cannot be extended by less than 0", second.at);
      const after = resized(
        before.bits,
        checkedWidth(constant(1) + (name === "extend" ? width : 0), second.at, limits),
        signOf(before),
      );
      return word(signed ? [...after.slice(0, -1), signOf(before)] : after, signed);
    }
    case "uwconst":
    case "swconst": {
      const [number, width, signed] = [
        BigInt(constant(0)),
        checkedWidth(constant(1), second.at, limits),
        name === "swconst",
      ];
      const fits = (signed ? BigInt.asIntN(width, number) : BigInt.asUintN(width, number)) === number;
      if (!fits) throw typeError(`${number} does not fit in ${describe(wordOf(0, width, signed))}`, at);
      return wordOf(number, width, signed);
    }
    case "READ":
    case "WRITE": {
      const array = operators.array(first);
      if (array.address === undefined) typing.word(second.value, second.at);
      else typing.wordLike(wordOf(0, array.address, false), second.value, second.at);
      if (name === "READ") return operators.element(array, operators.positions(array, second), at);
      const written = (isHere: number, i: number): Value =>
        operators.choose([isHere], [third, { value: array.items[i], at }]);
      return operators.values.settled({ ...array, items: operators.positions(array, second).map(written) });
    }
  }
}
