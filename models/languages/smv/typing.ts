/**
 * NuSMV's type rules, and their one relaxation: up to version 2.4, the Booleans were the integers 0 and 1. A model may
 * mix the two if it shows itself to be of that age, by using the constant 0 or 1 as a Boolean. In any other model,
 * `x + b` is the mistake that NuSMV 2.7 takes it for.
 */

import { type Diagnostic, diagnostic, InputError, type Span } from "../../input/error.js";
import { type InputLimits, pastLimit } from "../../input/limits.js";
import { FALSE, type Literal, TRUE } from "../../symbolic/aig.js";
import { sizeOf, type Type } from "../../symbolic/types.js";
import { boolean, hull, type Integer, isWord, membersOf, range, type Scalar, scalar, type Word } from "./scalars.js";
import { isSet, leavesOf, mapPlain, type Plain, type Value, type Values } from "./values.js";

const [BOOLEAN, INTEGER, SYMBOLIC, MIXED] = ["a Boolean", "an integer", "a symbol", "a symbol or integer"];
const sorts = new WeakMap<Type, string>();

/** The type as NuSMV's rules see it, in the words of a message. */
function sortOfType(type: Type): string {
  if (type.kind === "word") return `${type.signed ? "a signed" : "an unsigned"} word[${type.width}]`;
  if (type.kind !== "enum") return type.kind === "boolean" ? BOOLEAN : INTEGER;
  if (type.values.length === 1) return typeof type.values[0] === "number" ? INTEGER : SYMBOLIC;
  const count = (): number => type.values.filter((value) => typeof value === "number").length;
  const sort = sorts.get(type) ?? (count() === 0 ? SYMBOLIC : count() === type.values.length ? INTEGER : MIXED);
  sorts.set(type, sort);
  return sort;
}

const isEnumerable = (sort: string): boolean => sort === INTEGER || sort === SYMBOLIC || sort === MIXED;

function sortOf(value: Plain): string {
  if (value.kind === "scalar") return sortOfType(value.type);
  const all = new Set(leavesOf(value).map(({ type }) => sortOfType(type)));
  return all.size === 1 ? [...all][0] : MIXED;
}

export function describe(value: Value): string {
  if (value.kind === "array") return "an array";
  return isSet(value) ? "a set" : sortOf(value);
}

export const typeError = (message: string, at: Span, hint?: string): InputError =>
  new InputError("type-error", message, at, hint);

export const mismatch = (wanted: string, found: Value, at: Span, hint?: string): InputError =>
  typeError(`expected ${wanted}, but this is ${describe(found)}`, at, hint);

const isBit = ({ type }: { type: Type }): boolean =>
  sortOfType(type) === INTEGER && hull([type]).low >= 0 && hull([type]).high <= 1;

const CONVERT = "toint(b) makes an integer of a Boolean, and bool(n) a Boolean of an integer";

export class Typing {
  private oldConstant: Span | undefined;
  private firstMixture: (() => InputError) | undefined;

  constructor(
    private readonly values: Values,
    private readonly limits: InputLimits,
  ) {}

  /** Call once everything is checked. It gives the warning for an old-style model. */
  conclude(): Diagnostic | undefined {
    if (this.firstMixture && !this.oldConstant) throw this.firstMixture();
    const message = "0 and 1 are read as FALSE and TRUE, as NuSMV did up to version 2.4";
    const hint = "write FALSE and TRUE, and toint(b) to count with a Boolean";
    return this.oldConstant && diagnostic("old-style-booleans", message, this.oldConstant, hint);
  }

  plain(value: Value, at: Span): Plain {
    if (value.kind === "array") throw mismatch("a value", value, at, "name one of its elements");
    return value;
  }

  /** Refuses sets and arrays. */
  unique(value: Value, at: Span): Plain {
    const plain = this.plain(value, at);
    if (isSet(plain)) throw mismatch("a single value", value, at, 'test for membership with "in"');
    return plain;
  }

  single(value: Value, at: Span): Scalar {
    return this.values.single(this.unique(value, at));
  }

  boolean(value: Value, at: Span): Literal {
    if (value.kind === "scalar" && value.type.kind === "boolean") return value.bits[0];
    const error = (): InputError => mismatch(BOOLEAN, value, at, describe(value) === INTEGER ? CONVERT : undefined);
    if (value.kind === "array" || isSet(value)) throw error();
    return this.values.single(this.asBooleans(value, at, error)).bits[0];
  }

  integer(value: Value, at: Span): Integer {
    const sort = describe(value);
    const error = (): InputError => mismatch(INTEGER, value, at, sort === BOOLEAN ? CONVERT : undefined);
    if (value.kind === "array" || (sort !== INTEGER && sort !== BOOLEAN)) throw error();
    return this.values.scalars.asRange(this.values.single(this.asIntegers(value, error)));
  }

  word(value: Value, at: Span): Word {
    const single = this.single(value, at);
    if (!isWord(single)) throw mismatch("a word", value, at);
    return single;
  }

  /** A word of the same type as `like`. */
  wordLike(like: Word, value: Value, at: Span): Word {
    const hint = "word constants look like 0ud8_5; resize, signed and unsigned convert a word";
    if (describe(value) !== describe(like)) throw mismatch(describe(like), value, at, hint);
    return this.word(value, at);
  }

  /** The branches of a case, or the elements of a set, brought to one type. */
  alike(values: readonly Plain[], places: readonly Span[]): Plain[] {
    const all = values.map(sortOf);
    const odd = all.findIndex((sort) => sort !== all[0] && !(isEnumerable(sort) && isEnumerable(all[0])));
    const error = (): InputError => typeError(`this is ${all[odd]}, but the first is ${all[0]}`, places[odd]);
    if (odd < 0) return this.listable(values, all, places[0]);
    if (all.some((sort) => sort !== BOOLEAN && sort !== INTEGER)) throw error();
    const areBits = values.every((value, i) => all[i] === BOOLEAN || leavesOf(value).every(isBit));
    return values.map((value, i) =>
      areBits ? this.asBooleans(value, places[i], error) : this.asIntegers(value, error),
    );
  }

  /** The two sides of `=` or `in`, brought to types that compare. */
  comparable(a: Plain, b: Plain, at: Span): [Plain, Plain] {
    const both = [sortOf(a), sortOf(b)];
    if (both[0] === both[1] || (both.includes(MIXED) && both.every(isEnumerable))) return [a, b];
    const error = (): InputError => typeError(`cannot compare ${both[0]} with ${both[1]}`, at);
    if (!both.includes(BOOLEAN) || !both.some(isEnumerable) || both.includes(SYMBOLIC)) throw error();
    const other = leavesOf(both[0] === BOOLEAN ? b : a);
    if (other.every(isBit)) return [this.asBooleans(a, at, error), this.asBooleans(b, at, error)];
    if (other.every(({ type }) => sizeOf(type) === 1n)) throw error();
    return [this.asIntegers(a, error), this.asIntegers(b, error)];
  }

  /** The right-hand side of an assignment to `name`. Whether its values are in range is not a matter of types. */
  assignable(value: Plain, type: Type, name: string, at: Span): Plain {
    const [from, to] = [sortOf(value), sortOfType(type)];
    if (from === to || (to === MIXED && isEnumerable(from))) return value;
    const error = (): InputError => typeError(`cannot assign ${from} to "${name}", which holds ${to}`, at);
    if (to === BOOLEAN) return this.asBooleans(value, at, error);
    if (from === BOOLEAN && (to === INTEGER || to === MIXED)) return this.asIntegers(value, error);
    throw error();
  }

  /** A type that mixes symbols and integers lists them all. */
  private listable(values: readonly Plain[], all: readonly string[], at: Span): Plain[] {
    const isWide = (value: Plain): boolean =>
      leavesOf(value).some((leaf) => leaf.kind === "scalar" && sizeOf(leaf.type) > this.limits.mixed);
    if (new Set(all).size === 1 || !values.some(isWide)) return [...values];
    throw pastLimit(this.limits, "mixed", { what: "this mixes symbols with more than % integers", at });
  }

  private asBooleans(value: Plain, at: Span, error: () => InputError): Plain {
    if (sortOf(value) === BOOLEAN) return value;
    const leaves = leavesOf(value);
    if (!leaves.every(isBit)) throw error();
    this.firstMixture ??= error;
    if (leaves.some((leaf) => leaf.kind === "scalar" && leaf.bits.length === 0)) this.oldConstant ??= at;
    if (leaves.every(({ kind }) => kind === "scalar")) {
      return mapPlain(value, (leaf) => boolean(this.values.scalars.is(leaf, 1)));
    }
    const elements = membersOf(range(0, 1)).map((member) => ({
      when: this.values.contains(value, scalar(range(Number(member), Number(member)), [])),
      value: boolean(member === 1 ? TRUE : FALSE),
    }));
    return { kind: "set", elements };
  }

  private asIntegers(value: Plain, error: () => InputError): Plain {
    if (sortOf(value) !== BOOLEAN) return value;
    this.firstMixture ??= error;
    return mapPlain(value, ({ bits }) => scalar(range(0, 1), bits));
  }
}
