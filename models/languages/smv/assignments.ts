/** Checks the ASSIGN sections against each other, and turns them into constraints. */
import { InputError, placeOf, type Span } from "../../input/error.js";
import { FALSE, type Literal, not, TRUE } from "../../symbolic/aig.js";
import { assignment, type Constraint, type Phase } from "../../symbolic/model.js";
import type { Type } from "../../symbolic/types.js";
import type { Stated } from "./constraints.js";
import { cyclic, type Named, type Rule } from "./cycles.js";
import type { Declarations } from "./declare.js";
import type { Evaluator } from "./evaluate.js";
import type { Fault, Truth } from "./faults.js";
import { type ArrayVariable, type Instance, qualified, type StateVariable } from "./hierarchy.js";
import { circularity } from "./names.js";
import { printOperand } from "./print.js";
import { type Compiled, requireState } from "./reads.js";
import { codeOf, type Range, type Scalar, scalar, valueIn } from "./scalars.js";
import type { Assign } from "./syntax.js";
import { type Interval, isSet, type Plain, type Value } from "./values.js";

interface Equation extends Compiled<Plain> {
  readonly phase: Phase;
  readonly scope: Instance;
  readonly at: Span;
  text(): string;
}

const leftSide = (name: string, phase: Phase): string =>
  phase === "invar" ? name : `${phase === "init" ? "init" : "next"}(${name})`;

const show = (type: Type): string =>
  type.kind === "range"
    ? `${type.low}..${type.high}`
    : `{${type.kind === "enum" ? type.values.slice(0, 20).join(", ") : ""}}`;

/** An integer of `interval` that `type` lacks. */
function stranger({ low, high }: Range, type: Type): number | undefined {
  if (type.kind === "range") return low < type.low ? low : high > type.high ? Math.max(low, type.high + 1) : undefined;
  for (let member = low; member <= high; member++) if (codeOf(type, member) === undefined) return member;
  return undefined;
}

export class Assignments {
  private readonly equations = new Map<StateVariable, Equation[]>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly declarations: Declarations,
  ) {}

  add(item: Assign, scope: Instance): void {
    const { evaluator } = this;
    const { phase, value, at } = item;
    const target = this.targetOf(item, scope);
    const compiled = evaluator.compile(value, scope);
    if (phase !== "trans") requireState(compiled.reads, `the assignment to ${leftSide(target.name, phase)}`);
    const spread = (variable: StateVariable | ArrayVariable, part: Value, indices: string): void => {
      if (variable.kind === "array") {
        const like = { kind: "array", low: variable.low, items: variable.items.map(() => part) } as const;
        const { items } = evaluator.operators.arrayLike(like, { value: part, at: value.at });
        for (const [i, each] of variable.items.entries()) spread(each, items[i], `${indices}[${variable.low + i}]`);
        return;
      }
      const { typing } = evaluator.operators;
      const typed = typing.assignable(typing.plain(part, value.at), variable.type, variable.name, value.at);
      const text = (): string => printOperand(evaluator.names, value, scope) + indices;
      this.record(variable, { value: typed, fault: compiled.fault, reads: compiled.reads, phase, scope, at, text });
    };
    spread(target, compiled.value, "");
  }

  /** Call once all are added. */
  constraints(): Stated[] {
    const { aig } = this.evaluator.operators;
    const tangled = this.checkCycles();
    return this.declarations.variables.flatMap((variable) => {
      const { name, bits, owner } = variable;
      const stated = (["init", "invar", "trans"] as const).flatMap((phase) => {
        const equations = this.of(variable, phase);
        return equations.length === 0
          ? []
          : this.merge(variable, equations, phase === "trans" && tangled.has(variable));
      });
      if (!variable.isFrozen || bits.length === 0) return stated;
      const constraint = assignment(aig, "trans", bits, variable.value.bits, () => `next(${name}) = ${name}`);
      return [...stated, { constraint, owner, fault: undefined, readers: [] }];
    });
  }

  private of(variable: StateVariable, phase: Phase): Equation[] {
    return this.equations.get(variable)?.filter((equation) => equation.phase === phase) ?? [];
  }

  private targetOf({ target, phase, at }: Assign, scope: Instance): StateVariable | ArrayVariable {
    const { names } = this.evaluator;
    const path = names.path(target, scope);
    const found = path && names.find(path);
    if (typeof found === "object" && (found.kind === "variable" || found.kind === "array")) return found;
    // Reading it reports a name that is not defined, and an index out of bounds.
    if (found === undefined) this.evaluator.compile(target, scope);
    if (!path) {
      const hint = "assign each whole element, with a case on the index";
      throw new InputError(
        "bad-assignment",
        "the left side must be a variable, with constant indices",
        target.at,
        hint,
      );
    }
    throw new InputError("bad-assignment", `cannot assign ${leftSide(path.name, phase)}: it is not a variable`, at);
  }

  private record(variable: StateVariable, equation: Equation): void {
    const { name } = variable;
    const { phase, scope, at } = equation;
    if (variable.role === "input") {
      throw new InputError(
        "bad-assignment",
        `cannot assign the input "${name}"`,
        at,
        "declare it under VAR, or constrain it with TRANS",
      );
    }
    if (variable.isFrozen && phase !== "init") {
      throw new InputError("bad-assignment", `"${name}" is frozen`, at, `only init(${name}) can be assigned`);
    }
    const earlier = this.equations.get(variable) ?? [];
    this.evaluator.operators.meter.spend(earlier.length);
    const clash = earlier.find((other) =>
      other.phase === phase
        ? phase !== "trans" || other.scope.process === scope.process
        : [other.phase, phase].includes("invar"),
    );
    if (clash) {
      const message =
        clash.phase === phase
          ? `${leftSide(name, phase)} is assigned twice`
          : `both ${leftSide(name, clash.phase)} and ${leftSide(name, phase)} are assigned`;
      const where = clash.scope === scope ? "" : `, in ${clash.scope.name || "main"}`;
      throw new InputError(
        "double-assignment",
        message,
        at,
        `the other assignment is on line ${placeOf(clash.at).line}${where}`,
      );
    }
    earlier.push(equation);
    this.equations.set(variable, earlier);
  }

  /**
   * Refuses the cycles that NuSMV does: within a state, and within the step of one process. It lets others pass, such
   * as one through two processes; the variables that depend on those are returned, and their steps may have no solution.
   */
  private checkCycles(): Set<Named> {
    const { evaluator, equations } = this;
    const rule =
      (applies: (equation: Equation) => boolean): Rule =>
      (variable) => {
        const chosen = equations.get(variable)?.filter(applies) ?? [];
        return { reads: chosen.flatMap(({ reads }) => reads), isStep: chosen[0]?.phase === "trans" };
      };
    const refuse = (roots: Iterable<StateVariable>, applies: (equation: Equation) => boolean): void => {
      cyclic(evaluator, roots, rule(applies), (cycle) => {
        const start = cycle.findIndex(({ kind }) => kind === "variable");
        const [first, ...others] = [...cycle.slice(start), ...cycle.slice(0, start)];
        const equation = first.kind === "variable" ? equations.get(first)?.find(applies) : undefined;
        throw circularity(leftSide(first.name, equation?.phase ?? "invar"), others, equation?.at ?? first.at);
      });
    };
    refuse(equations.keys(), ({ phase }) => phase !== "trans");
    const tangled = cyclic(
      evaluator,
      equations.keys(),
      rule(({ phase }) => phase !== "init"),
    );
    const suspects = [...equations.keys()].filter((variable) => tangled.has(variable));
    for (const process of new Set(
      suspects.flatMap((each) => this.of(each, "trans").map(({ scope }) => scope.process)),
    )) {
      refuse(suspects, ({ phase, scope }) => phase === "trans" && scope.process === process);
    }
    return tangled;
  }

  /** One constraint for the equations of one phase. While no process that assigns it runs, a variable keeps its value. */
  private merge(variable: StateVariable, equations: readonly Equation[], isTangled: boolean): Stated {
    const { aig, values, scalars, faults } = this.evaluator.operators;
    const { name, type, bits } = variable;
    const [{ phase, scope }] = equations;
    const selector = phase === "trans" ? this.declarations.selector : undefined;
    const guards = equations.map((each) => (selector ? scalars.is(selector.value, each.scope.process) : TRUE));
    const branches = [...equations.map(({ value }) => value), variable.value];
    const value: Plain = selector ? { kind: "choice", guards, branches } : branches[0];
    const whileRunning = (faultOf: (equation: Equation) => Fault | undefined): Fault | undefined =>
      faults.catching(() => {
        for (const [i, equation] of equations.entries()) faults.pass(faultOf(equation), guards[i]);
      })[1];
    const [fault, overflow] = [
      whileRunning((each) => each.fault),
      whileRunning((each) => this.overflow(variable, each)),
    ];
    const text = (): string => {
      const arm = (each: Equation): string =>
        `${qualified(each.scope.process.replace(/^main$/, ""), "running")} : ${each.text()}; `;
      const right = selector ? `case ${equations.map(arm).join("")}TRUE : ${name}; esac` : equations[0].text();
      return `${phase === "trans" ? `next(${name})` : name} ${isSet(value) ? "in" : "="} ${right}`;
    };
    // Another INIT or INVAR may excuse a failure. An assignment must have a solution also without that one.
    const isLost =
      fault && phase !== "trans" && fault.when !== FALSE ? aig.and(fault.when, this.leavesType(value, type)) : FALSE;
    const build = (): Constraint => {
      if (!isSet(value) && !isTangled) {
        const code = values.encode(value, type).map((bit) => aig.and(bit, not(isLost)));
        return assignment(aig, phase, bits, code, text);
      }
      const subject =
        phase === "trans"
          ? scalar(
              type,
              bits.map((bit) => aig.next(bit)),
            )
          : variable.value;
      const holds = aig.or(values.contains(value, subject), isLost);
      return { phase, holds, ...(isTangled ? {} : { assigns: bits }), text };
    };
    const owner = equations.every((each) => each.scope === scope) ? scope : variable.owner;
    return { constraint: bits.length > 0 ? build() : undefined, owner, fault, overflow, readers: equations };
  }

  private isOutside(leaf: Scalar | Interval, type: Type): Literal {
    if (leaf.kind === "scalar") return not(this.evaluator.operators.scalars.within(leaf, type));
    return stranger(leaf.type, type) === undefined ? FALSE : TRUE;
  }

  private leavesType(value: Plain, type: Type): Literal {
    return this.evaluator.operators.values.some(value, (leaf) => this.isOutside(leaf, type));
  }

  private overflow({ name, type }: StateVariable, { value, fault, at }: Equation): Fault {
    const { aig, values } = this.evaluator.operators;
    const message = (isTrue: Truth): string => {
      const leaf = values
        .union([value])
        .elements.find((each) => isTrue(each.when) && isTrue(this.isOutside(each.value, type)))?.value;
      const example = leaf?.kind === "interval" ? stranger(leaf.type, type) : leaf && valueIn(leaf, isTrue);
      return `cannot assign ${example} to "${name}", whose type is ${show(type)}`;
    };
    return {
      when: aig.and(this.leavesType(value, type), not(fault?.when ?? FALSE)),
      code: "out-of-range",
      at,
      message,
    };
  }
}
