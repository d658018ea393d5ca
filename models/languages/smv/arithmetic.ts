/** Arithmetic on integers and words. As in NuSMV, integers wrap at 32 bits, and division rounds towards zero. */
import { FALSE, type Literal, not, TRUE } from "../../symbolic/aig.js";
import { type Integer, integer, range, type Scalars, scalar, type Word, word } from "./scalars.js";
import type { Arithmetic } from "./syntax.js";
import { type Bits, constantBits, isFixed, numberIn, resized, type Vectors, widthFor } from "./vectors.js";

const LIMIT = 2n ** 31n;

/** The integer from `low` to `high` that is `base + bits(width)`, modulo two to the width. */
function ranged(vectors: Vectors, low: bigint, high: bigint, base: bigint, bits: (width: number) => Bits): Integer {
  if (low < -LIMIT || high >= LIMIT) return ranged(vectors, -LIMIT, LIMIT - 1n, base, bits);
  const width = widthFor(high - low);
  const code = vectors.plus(bits(width), base - low, width);
  return isFixed(code) ? integer(Number(low + numberIn(code))) : scalar(range(Number(low), Number(high)), code);
}

const endsOf = ({ type }: Integer): [bigint, bigint] => [BigInt(type.low), BigInt(type.high)];
const least = (...values: bigint[]): bigint => values.reduce((a, b) => (a - b < 0n ? a : b));
const most = (...values: bigint[]): bigint => values.reduce((a, b) => (a - b > 0n ? a : b));

/** The low bits of an integer, in two's complement. */
export const twosComplement = (vectors: Vectors, { type, bits }: Integer, width: number): Bits =>
  vectors.plus(bits, type.low, width);

function magnitude(scalars: Scalars, value: Integer): { sign: Literal; bits: Bits; low: bigint; high: bigint } {
  const [low, high] = endsOf(value);
  const largest = most(-low, high);
  const sign = scalars.less(value, integer(0));
  const bits = scalars.vectors.negateIf(sign, twosComplement(scalars.vectors, value, widthFor(largest)));
  return { sign, bits, low: most(0n, low, -high), high: largest };
}

function divideIntegers(scalars: Scalars, operator: "/" | "mod", a: Integer, b: Integer): Integer {
  const { vectors } = scalars;
  const [top, bottom] = [magnitude(scalars, a), magnitude(scalars, b)];
  if (bottom.high === 0n) return integer(0);
  const largest = top.high / most(1n, bottom.low);
  if (operator === "mod" && largest === 0n) return a;
  const { quotient, remainder } = vectors.divide(top.bits, bottom.bits, widthFor(largest));
  const [bits, sign, bound] =
    operator === "/"
      ? [quotient, vectors.aig.xor(top.sign, bottom.sign), largest]
      : [remainder, top.sign, least(top.high, bottom.high - 1n)];
  const isDefined = bottom.low > 0n ? TRUE : vectors.aig.any(bottom.bits);
  const result = bits.map((bit) => vectors.aig.and(isDefined, bit));
  return ranged(vectors, sign === FALSE ? 0n : -bound, bound, 0n, (width) =>
    vectors.negateIf(sign, resized(result, width)),
  );
}

/** A division by zero is a fault, but still gives a value of its type: a signal may hold it while nobody reads it. */
export function onIntegers(scalars: Scalars, operator: Arithmetic, a: Integer, b: Integer): Integer {
  const { vectors } = scalars;
  const [[aLow, aHigh], [bLow, bHigh]] = [endsOf(a), endsOf(b)];
  switch (operator) {
    case "+":
      return ranged(vectors, aLow + bLow, aHigh + bHigh, aLow + bLow, (width) =>
        vectors.add(resized(a.bits, width), resized(b.bits, width)),
      );
    case "-":
      return ranged(vectors, aLow - bHigh, aHigh - bLow, aLow - bLow, (width) =>
        vectors.subtract(resized(a.bits, width), resized(b.bits, width)),
      );
    case "*": {
      const corners = [aLow * bLow, aLow * bHigh, aHigh * bLow, aHigh * bHigh];
      return ranged(vectors, least(...corners), most(...corners), 0n, (width) =>
        vectors.multiply(twosComplement(vectors, a, width), twosComplement(vectors, b, width)),
      );
    }
    case "/":
    case "mod":
      return divideIntegers(scalars, operator, a, b);
  }
}

/** The number of true literals, by a balanced tree of adders. */
export function countOf(scalars: Scalars, literals: Bits): Integer {
  if (literals.length === 1) return scalar(range(0, 1), literals);
  const [first, second] = [literals.slice(0, literals.length >> 1), literals.slice(literals.length >> 1)];
  return onIntegers(scalars, "+", countOf(scalars, first), countOf(scalars, second));
}

export const signOf = ({ type, bits }: Word): Literal => (type.signed ? bits[bits.length - 1] : FALSE);

/** Bits that compare as unsigned numbers do. */
export const ordered = ({ type, bits }: Word): Bits =>
  bits.map((bit, i) => (type.signed && i === bits.length - 1 ? not(bit) : bit));

export function wordAsInteger(vectors: Vectors, value: Word): Integer {
  const size = 1n << BigInt(value.bits.length);
  const low = value.type.signed ? -size / 2n : 0n;
  return ranged(vectors, low, low + size - 1n, low, (width) => resized(ordered(value), width));
}

/** How many rows of adders the circuit for two words has. A constant factor needs one for each bit that is set. */
export function rowsOf(operator: Arithmetic, a: Bits, b: Bits): number {
  if (operator === "*") return (isFixed(a) && !isFixed(b) ? a : b).filter((bit) => bit !== FALSE).length;
  return operator === "/" || operator === "mod" ? a.length : 1;
}

export function onWords(vectors: Vectors, operator: Arithmetic, a: Word, b: Word): Word {
  const result = (bits: Bits): Word => word(bits, a.type.signed);
  switch (operator) {
    case "+":
      return result(vectors.add(a.bits, b.bits));
    case "-":
      return result(vectors.subtract(a.bits, b.bits));
    case "*":
      return result(vectors.multiply(a.bits, b.bits));
    case "/":
    case "mod": {
      const [top, bottom] = [a, b].map((value) => vectors.negateIf(signOf(value), value.bits));
      const { quotient, remainder } = vectors.divide(top, bottom);
      if (operator === "mod") return result(vectors.negateIf(signOf(a), remainder));
      return result(vectors.negateIf(vectors.aig.xor(signOf(a), signOf(b)), quotient));
    }
  }
}

/** That the unsigned number in `bits` is above `bound`. */
export const exceeds = (vectors: Vectors, bits: Bits, bound: number): Literal =>
  widthFor(bound) > bits.length ? FALSE : vectors.less(constantBits(bound, bits.length), bits);
