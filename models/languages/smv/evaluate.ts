/** Compiles an expression of an instance to a value, and notes what it reads and where it fails. */
import { InputError, type Span } from "../../input/error.js";

import { FALSE, type Literal, TRUE } from "../../symbolic/aig.js";
import { copier } from "../../symbolic/walk.js";
import { call, minus, negation, selection, wordConstant } from "./builtins.js";
import { explain } from "./faults.js";
import type { ArrayVariable, Entity, Hierarchy, Instance, Macro } from "./hierarchy.js";
import { type Lazy, Scheduler } from "./lazy.js";
import { circularity, Names } from "./names.js";
import { type Guarded, type Operand, type Operators, outOfBounds } from "./operators.js";
import { type Compiled, type Flags, flagsOf, mention, type Read, requireState } from "./reads.js";
import { boolean, type Integer, integer, range, symbol, valueIn } from "./scalars.js";
import { filled } from "./shapes.js";
import { type Chain, type Expression, type Infix, isConnective } from "./syntax.js";
import { typeError } from "./typing.js";
import { mapLiterals, type Value } from "./values.js";

type Expansion = Compiled & { readonly flags: Flags };

const LIKE_A_VARIABLE: Flags = { varies: true, changes: true, usesInput: false, usesNext: false, looksAhead: false };

export class Evaluator {
  readonly names: Names;
  /** The bits whose next value is their current one. */
  readonly frozen = new Set<number>();
  private readonly prime: (literal: Literal) => Literal;
  private readonly scheduler = new Scheduler();
  private readonly macros = new Map<Macro, Lazy<Expansion>>();
  private readonly subscripts = new Map<Instance, Map<Expression, Compiled>>();
  private reads: Read[] = [];

  constructor(
    readonly hierarchy: Hierarchy,
    readonly operators: Operators,
    /** Values that take the place of the definitions with these names. */
    private readonly standIns: ReadonlyMap<string, Value> = new Map(),
  ) {
    const { aig } = operators;
    const moves = (node: number): boolean => aig.isCurrent(node) && !this.frozen.has(aig.bit(node));
    this.prime = copier(aig, aig, (node) => (moves(node) ? aig.next(aig.bit(node)) : undefined));
    this.names = new Names(hierarchy, this.scheduler, (index, scope) => this.fixedIndex(index, scope));
  }

  /** Runs `work`, and gives what it read and raised to the caller alone. */
  isolated<T>(work: () => T): Compiled<T> {
    const [outer, reads] = [this.reads, [] as Read[]];
    this.reads = reads;
    try {
      const [value, fault] = this.operators.faults.catching(work);
      return { value, fault, reads };
    } finally {
      this.reads = outer;
    }
  }

  compile(expression: Expression, scope: Instance): Compiled {
    return this.isolated(() => this.value(expression, scope));
  }

  condition(expression: Expression, scope: Instance): Compiled<Literal> {
    return this.isolated(() => this.operators.typing.boolean(this.value(expression, scope), expression.at));
  }

  constant(expression: Expression, scope: Instance): number {
    const value = this.fixed(this.compile(expression, scope), ({ value: found }) =>
      this.operators.typing.integer(found, expression.at),
    );
    if (value === undefined) throw new InputError("not-constant", "this must be a constant", expression.at);
    return value;
  }

  macro(macro: Macro): Expansion {
    const standIn = this.standIns.get(macro.name);
    if (standIn) return { value: standIn, fault: undefined, reads: [], flags: LIKE_A_VARIABLE };
    const lazy = this.macros.get(macro) ?? {
      name: macro.name,
      circular: (through) => circularity(macro.name, through, macro.at),
      compute: () => {
        const { values } = this.operators;
        const { value, fault, reads } = this.isolated(() => values.settled(this.value(macro.body, macro.scope)));
        return { value, fault, reads, flags: flagsOf(reads) };
      },
    };
    this.macros.set(macro, lazy);
    return this.scheduler.force(lazy);
  }

  private fixed(compiled: Compiled, convert: (compiled: Compiled) => Integer): number | undefined {
    if (compiled.reads.some((read) => read.varies)) return undefined;
    if (compiled.fault) {
      const { code, message, hint, ...place } = explain(compiled.fault, (literal) => literal === TRUE);
      throw new InputError(code, message, place, hint);
    }
    return Number(valueIn(convert(compiled)));
  }

  /** Each index is compiled once, or `a[a[a[i]]]` would take exponential time. */
  private index(index: Expression, scope: Instance): Compiled {
    const known = this.subscripts.get(scope) ?? new Map<Expression, Compiled>();
    const compiled = known.get(index) ?? this.compile(index, scope);
    this.subscripts.set(scope, known.set(index, compiled));
    return compiled;
  }

  private fixedIndex(index: Expression, scope: Instance): number | undefined {
    if (index.kind === "integer") return index.value;
    return this.fixed(this.index(index, scope), ({ value }) => this.operators.toInteger({ value, at: index.at }));
  }

  private adopt({ value, fault, reads }: Compiled): Value {
    for (const read of reads) this.reads.push(read);
    this.operators.faults.pass(fault);
    return value;
  }

  private operand(expression: Expression, scope: Instance): Operand {
    return { value: this.value(expression, scope), at: expression.at };
  }

  private guarded(expression: Expression, scope: Instance): Guarded {
    const [value, fault] = this.operators.faults.catching(() => this.value(expression, scope));
    return { value, fault, at: expression.at };
  }

  /** A loop, since the frames of `map` would take a share of the stack at each level of nesting. */
  private allGuarded(expressions: readonly Expression[], scope: Instance): Guarded[] {
    const all: Guarded[] = [];
    while (all.length < expressions.length) all.push(this.guarded(expressions[all.length], scope));
    return all;
  }

  private value(expression: Expression, scope: Instance): Value {
    this.operators.meter.spend(10);
    this.scheduler.depth++;
    const value = this.compute(expression, scope);
    this.scheduler.depth--;
    return value;
  }

  private compute(expression: Expression, scope: Instance): Value {
    const { operators } = this;
    const { at } = expression;
    switch (expression.kind) {
      case "boolean":
        return boolean(expression.value ? TRUE : FALSE);
      case "integer":
        return integer(expression.value);
      case "word":
        return wordConstant(expression.text, at, operators.limits);
      case "range":
        return {
          kind: "set",
          elements: [{ when: TRUE, value: { kind: "interval", type: range(expression.low, expression.high) } }],
        };
      case "name":
      case "member":
      case "index":
        return this.named(expression, scope);
      case "select": {
        const [high, low] = [expression.high, expression.low].map((bound) => this.constant(bound, scope));
        return selection(operators.typing.word(this.value(expression.base, scope), expression.base.at), high, low, at);
      }
      case "group":
        return this.value(expression.operand, scope);
      case "not":
        return negation(operators, this.operand(expression.operand, scope));
      case "minus":
        return minus(operators, this.operand(expression.operand, scope));
      case "set": {
        const operands = expression.operands.map((each) => this.operand(each, scope));
        return operands.length === 1 ? operands[0].value : operators.union(operands);
      }
      case "array": {
        const operands = expression.operands.map((each) => this.operand(each, scope));
        operators.requireSmallArray(operands.length, operands[0].value, at);
        // The elements must be fit to be chosen among.
        operators.choose(
          operands.map(() => FALSE),
          operands,
        );
        return { kind: "array", low: 0, items: operands.map(({ value }) => value) };
      }
      case "filled":
        return filled(expression.like, this.value(expression.element, scope), scope, this);
      case "case":
        return operators.cases(
          this.allGuarded(expression.guards, scope),
          this.allGuarded(expression.branches, scope),
          at,
        );
      case "chain":
        return this.chain(expression, scope);
      case "call": {
        const { name, operands } = expression;
        if (name === "next") return this.next(operands[0], scope);
        const values =
          name === "sizeof"
            ? [{ ...this.compile(operands[0], scope), at }]
            : operands.map((each) => this.operand(each, scope));
        return call(operators, name, values, (position) => this.constant(operands[position], scope));
      }
      case "temporal": {
        const hint = "it belongs in a specification of its logic, under Boolean connectives only";
        const message = `the ${expression.logic.toUpperCase()} operator ${expression.operator} is not allowed here`;
        throw new InputError("misplaced-temporal", message, at, hint);
      }
    }
  }

  private chain({ operators: signs, operands }: Chain, scope: Instance): Value {
    const { operators } = this;
    const [first] = signs;
    if (first === "union") return operators.union(operands.map((each) => this.operand(each, scope)));
    if (isConnective(first) && signs.every((sign) => sign === first)) {
      return operators.connect(first, this.allGuarded(operands, scope));
    }
    let left = this.guarded(operands[0], scope);
    for (let i = 0; i < signs.length; i++) left = this.joined(signs[i], left, this.guarded(operands[i + 1], scope));
    operators.faults.pass(left.fault);
    return left.value;
  }

  private joined(sign: Infix, left: Guarded, right: Guarded): Guarded {
    const { operators } = this;
    const [value, fault] = operators.faults.catching(() => {
      if (isConnective(sign)) return operators.connect(sign, [left, right]);
      operators.faults.pass(left.fault);
      operators.faults.pass(right.fault);
      return sign === "union" ? operators.union([left, right]) : operators.infix(sign, left, right);
    });
    return { value, fault, at: { source: left.at.source, start: left.at.start, end: right.at.end } };
  }

  private next(operand: Expression, scope: Instance): Value {
    const { prime } = this;
    const { value, fault, reads } = this.compile(operand, scope);
    requireState(reads, "next()");
    return this.adopt({
      value: mapLiterals(value, prime),
      fault: fault && { when: prime(fault.when), causes: [fault], prime },
      reads: reads.map((read) => ({ ...read, isPrimed: true, usesNext: true, looksAhead: read.changes })),
    });
  }

  private named(expression: Expression, scope: Instance): Value {
    const { names } = this;
    const path = names.path(expression, scope);
    const found = path && names.find(path);
    if (found !== undefined) return typeof found === "string" ? symbol(found) : this.entity(found, expression.at);
    if (expression.kind === "index") return this.element(expression.base, expression.index, scope);
    if (path) throw names.undefinedName(path);
    throw typeError("only an instance has members, and its indices must be constant", expression.at);
  }

  private element(base: Expression, index: Expression, scope: Instance): Value {
    const { operators, hierarchy } = this;
    const whole = this.guarded(base, scope);
    const array = operators.array(whole);
    const fixed = this.fixedIndex(index, scope);
    if (fixed !== undefined && !array.items[fixed - array.low]) {
      throw new InputError("index-out-of-bounds", outOfBounds(fixed, array), index.at);
    }
    const positions = operators.positions(array, { value: this.adopt(this.index(index, scope)), at: index.at });
    // An element of a DEFINE that fails does no harm unless it is the one that is read.
    const table = whole.fault && this.names.path(base, scope)?.name;
    positions.forEach((isRead, i) => {
      const item = table && hierarchy.entities.get(`${table}[${i}]`);
      operators.faults.pass(item && item.kind === "define" ? this.macro(item).fault : whole.fault, isRead);
    });
    return operators.element(array, positions, index.at);
  }

  private entity(target: Entity, at: Span): Value {
    switch (target.kind) {
      case "instance":
        throw typeError(`"${target.name || "self"}" is an instance of a module, and has no value`, at);
      case "array":
        return this.arrayOf(target, at);
      case "variable": {
        const varies = target.bits.length > 0;
        const [changes, usesInput] = [varies && !target.isFrozen, varies && target.role === "input"];
        this.reads.push(mention(target, { varies, changes, usesInput, usesNext: false, looksAhead: false }, at));
        return target.value;
      }
      default: {
        const { value, fault, flags } = this.macro(target);
        return this.adopt({ value, fault, reads: [mention(target, flags, at)] });
      }
    }
  }

  private arrayOf({ low, items, address }: ArrayVariable, at: Span): Value {
    this.operators.meter.spend(items.length);
    return { kind: "array", low, address, items: items.map((item) => this.entity(item, at)) };
  }
}
