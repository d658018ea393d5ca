/**
 * Single values as circuits. A scalar is coded like a variable of its type, and the type of an integer is the range
 * inferred for it, so `x + 1` costs no gate at all. Codes outside a type never occur, and may give any result.
 */
import { FALSE, type Literal, not, TRUE } from "../../symbolic/aig.js";
import { sizeOf, type Type, type Value, valueWithCode, widthOf } from "../../symbolic/types.js";
import { type Bits, constantBits, isFixed, numberIn, resized, type Vectors, widthFor } from "./vectors.js";

export interface Scalar<T extends Type = Type> {
  readonly kind: "scalar";
  readonly type: T;
  readonly bits: Bits;
}

export type Range = Extract<Type, { kind: "range" }>;
export type Integer = Scalar<Range>;
export type Word = Scalar<Extract<Type, { kind: "word" }>>;
export type Member = string | number;

export const scalar = <T extends Type>(type: T, bits: Bits): Scalar<T> => ({ kind: "scalar", type, bits });
export const BOOLEAN: Type = { kind: "boolean" };
export const boolean = (literal: Literal): Scalar => scalar(BOOLEAN, [literal]);
export const range = (low: number, high: number): Range => ({ kind: "range", low, high });
export const integer = (value: number): Integer => scalar(range(value, value), []);
export const symbol = (name: string): Scalar => scalar({ kind: "enum", values: [name] }, []);
export const word = (bits: Bits, signed: boolean): Word => scalar({ kind: "word", width: bits.length, signed }, bits);

export const isRange = (value: Scalar): value is Integer => value.type.kind === "range";
export const isWord = (value: Scalar): value is Word => value.type.kind === "word";

/** The value of a scalar, given that of its bits. */
export const valueIn = ({ type, bits }: Scalar, isTrue?: (bit: Literal) => boolean): Value =>
  valueWithCode(type, numberIn(bits, isTrue));

/** The values of an enumeration or a range. */
export function membersOf(type: Type): readonly Member[] {
  if (type.kind === "range") return Array.from({ length: type.high - type.low + 1 }, (_, i) => type.low + i);
  return type.kind === "enum" ? type.values : [];
}

const codeTables = new WeakMap<Type, Map<Member, number>>();

export function codeOf(type: Type, member: Member): number | undefined {
  if (type.kind === "range") {
    return typeof member === "number" && member >= type.low && member <= type.high ? member - type.low : undefined;
  }
  if (type.kind === "enum" && type.values.length === 1) return type.values[0] === member ? 0 : undefined;
  const codes = codeTables.get(type) ?? new Map(membersOf(type).map((value, code) => [value, code]));
  codeTables.set(type, codes);
  return codes.get(member);
}

/** The least range that holds some types of integers. */
export function hull(types: readonly Type[]): Range {
  const ends = types.flatMap((type) => (type.kind === "range" ? [type.low, type.high] : membersOf(type).map(Number)));
  return range(
    ends.reduce((a, b) => Math.min(a, b)),
    ends.reduce((a, b) => Math.max(a, b)),
  );
}

/** Whether the values of `inner` are the first ones of `outer`, so that they have the same codes. */
const sharesCodes = (inner: Type, outer: Type): boolean =>
  inner === outer || (inner.kind === "enum" && inner.values.every((value, code) => codeOf(outer, value) === code));

/** Comparing and recoding. The operands have passed the type check. */
export class Scalars {
  constructor(readonly vectors: Vectors) {}

  /** That an enumeration or an integer has this value. It skips the bits that only tell it from invalid codes. */
  is({ type, bits }: Scalar, member: Member): Literal {
    const code = codeOf(type, member);
    if (code === undefined) return FALSE;
    const size = Number(sizeOf(type));
    this.vectors.meter.spend(1 + bits.length);
    const tests: Literal[] = [];
    for (let i = 0, weight = 1; i < bits.length; i++, weight *= 2) {
      if (Math.floor(code / weight) % 2) tests.push(bits[i]);
      else if (code + weight < size) tests.push(not(bits[i]));
    }
    return this.vectors.aig.all(tests);
  }

  equal(a: Scalar, b: Scalar): Literal {
    const { vectors } = this;
    if (a.type.kind === "boolean" || isWord(a)) return vectors.equal(a.bits, b.bits);
    if (a.bits.length === 0) return this.is(b, membersOf(a.type)[0]);
    if (b.bits.length === 0) return this.is(a, membersOf(b.type)[0]);
    if (isRange(a) && isRange(b)) {
      return a.type.high < b.type.low || b.type.high < a.type.low ? FALSE : vectors.equal(...this.aligned(a, b));
    }
    if (sharesCodes(a.type, b.type)) return vectors.equal(resized(a.bits, b.bits.length), b.bits);
    if (sharesCodes(b.type, a.type)) return vectors.equal(a.bits, resized(b.bits, a.bits.length));
    const members = membersOf(isRange(a) ? b.type : a.type);
    return vectors.aig.any(members.map((member) => vectors.aig.and(this.is(a, member), this.is(b, member))));
  }

  less(a: Integer, b: Integer): Literal {
    if (a.type.high < b.type.low) return TRUE;
    return a.type.low >= b.type.high ? FALSE : this.vectors.less(...this.aligned(a, b));
  }

  /** That `value` is one of `type`. */
  within(value: Scalar, type: Type): Literal {
    const { aig } = this.vectors;
    if (value.type === type || type.kind === "boolean" || type.kind === "word") return TRUE;
    if (isRange(value) && type.kind === "range") {
      if (type.low === type.high) return this.is(value, type.low);
      return not(aig.or(this.less(value, integer(type.low)), this.less(integer(type.high), value)));
    }
    if (sizeOf(value.type) > 2n * sizeOf(type) && type.kind === "enum") {
      return aig.any(type.values.map((member) => this.is(value, member)));
    }
    const strangers = membersOf(value.type).filter((member) => codeOf(type, member) === undefined);
    return not(aig.any(strangers.map((member) => this.is(value, member))));
  }

  /** The code of `value` in another type, wherever it is `within` that. */
  recode(value: Scalar, type: Type): Bits {
    const width = widthOf(type);
    if (type.kind === "boolean" || type.kind === "word") return value.bits;
    if (isRange(value) && type.kind === "range") return this.vectors.plus(value.bits, value.type.low - type.low, width);
    if (sharesCodes(value.type, type)) return resized(value.bits, width);
    const members = membersOf(isRange(value) && value.bits.length > 0 ? type : value.type);
    const cases = members.map((member) => ({ when: this.is(value, member), code: codeOf(type, member) ?? 0 }));
    return Array.from({ length: width }, (_, i) =>
      this.vectors.aig.any(cases.flatMap(({ when, code }) => (Math.floor(code / 2 ** i) % 2 ? when : []))),
    );
  }

  /** An enumeration of integers, or a range, as a range. */
  asRange(value: Scalar): Integer {
    const type = hull([value.type]);
    const result = isRange(value) ? value : scalar(type, this.recode(value, type));
    return isFixed(result.bits) ? integer(Number(valueIn(result))) : result;
  }

  private aligned(a: Integer, b: Integer): [Bits, Bits] {
    const both = hull([a.type, b.type]);
    const width = widthFor(both.high - both.low);
    return [
      this.vectors.plus(a.bits, a.type.low - both.low, width),
      this.vectors.plus(b.bits, b.type.low - both.low, width),
    ];
  }
}

export const wordOf = (value: bigint | number, width: number, signed: boolean): Word =>
  word(constantBits(value, width), signed);
