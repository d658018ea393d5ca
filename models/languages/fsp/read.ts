/** Reads FSP files to a model: chooses the target and the properties, and names the machines. */

import { diagnostic, InputError } from "../../input/error.js";
import { knownNames } from "../../input/hints.js";
import { USUAL_LIMITS } from "../../input/limits.js";
import { decode } from "../../input/source.js";
import { alphabetOf } from "../../lts/lts.js";
import type { LtsModel, Machine } from "../../lts/model.js";
import { relabel } from "../../lts/relabel.js";
import { matchProperties, type Property, unknownProperty } from "../../property.js";
import type { ReadContext, Reader } from "../language.js";
import { distinctNames, safetyProperty } from "../machines.js";
import { Compiler } from "./compiler.js";
import { flatten, isInternal, type Leaf, leavesOf, type Part, writtenName } from "./parts.js";
import { type Program, readProgram } from "./program.js";
import type { Composite, Process, Statement } from "./syntax.js";

type Named = Process | Composite;

const isProperty = ({ modifiers }: Named): boolean => modifiers.includes("property");
const nameOf = ({ name }: Named): string => name.text;
const fileOf = ({ name }: Named): string => name.at.source.name;

/** The named definition, else the last composite, else every process. */
function targetsOf(program: Program, candidates: readonly Named[], target: string | undefined, file: string): Named[] {
  if (target !== undefined) {
    const named = program.definitions.filter((each) => nameOf(each) === target.replace(/^\|\|\s*/, ""));
    if (named.length > 0) return [named.find(({ kind }) => kind === "composite") ?? named[0]];
    const hint = knownNames("targets", target, [...program.processes.keys()]);
    throw new InputError("unknown-target", `there is no process "${target}"`, undefined, hint);
  }
  const composite = candidates.findLast(({ kind }) => kind === "composite");
  if (candidates.length > 0) return composite ? [composite] : [...candidates];
  throw new InputError("empty-model", "no process is defined", { file }, "define one, as in P = (a -> P).");
}

function statedProperties({ statements }: Program): Property[] {
  const stated = ({ kind, name, at }: Statement): Property => ({
    kind: kind === "assert" ? "ltl" : "other",
    context: "main",
    name: name.text,
    text: at.source.text
      .slice(at.start, at.end)
      .replace(/\/\/.*|\/\*[\s\S]*?(\*\/|$)/g, " ")
      .replace(/\s+/g, " ")
      .trim(),
    unsupported: `${kind} definitions are read, but not checked`,
  });
  return statements.filter(({ kind }) => kind === "assert" || kind === "progress").map(stated);
}

/** Gives each internal action its written name if that is free, else that name under `hidden.1`, `hidden.2`, ... */
function publish(leaves: readonly Leaf[]): Pick<LtsModel, "components" | "monitors" | "hidden" | "composites"> {
  const actions = alphabetOf(leaves.map(({ lts }) => lts));
  const taken = new Set(actions);
  const copies = new Map<string, number>();
  const hidden = new Map<string, string>();
  for (const action of actions.filter(isInternal)) {
    const written = writtenName(action);
    let name = written;
    while (taken.has(name)) {
      copies.set(written, (copies.get(written) ?? 0) + 1);
      name = `hidden.${copies.get(written)}.${written}`;
    }
    taken.add(name);
    hidden.set(action, name);
  }
  const names = distinctNames(leaves.map(({ name }) => name));
  const machines = leaves.map(({ lts }, index): Machine => {
    const renamed = lts.alphabet.some(isInternal) ? relabel(lts, (action) => [hidden.get(action) ?? action]) : lts;
    return { name: names[index], lts: renamed };
  });
  const composites = new Map<string, string[]>();
  for (const [index, { within, role }] of leaves.entries()) {
    for (const composite of new Set(role === "component" ? within : [])) {
      if (!composites.get(composite)?.push(names[index])) composites.set(composite, [names[index]]);
    }
  }
  return {
    composites,
    components: machines.filter((_, index) => leaves[index].role === "component"),
    monitors: machines.filter((_, index) => leaves[index].role === "monitor"),
    hidden: new Set(hidden.values()),
  };
}

/** An action that only an added property has fires freely, which is seldom meant. */
function warnOfFreeActions(added: Part, at: Named, known: ReadonlySet<string>, context: ReadContext): void {
  const free = alphabetOf(leavesOf(added).map(({ lts }) => lts)).filter((action) => !known.has(action));
  if (free.length === 0) return;
  const message = `the target lacks or hides ${free.slice(0, 5).join(", ")}${free.length > 5 ? ", ..." : ""}`;
  context.warn(diagnostic("free-actions", message, at.name.at, `${added.name} can take such an action at any time`));
}

export const readFsp: Reader = (
  files,
  { target, property: choice, constants = {}, limits = USUAL_LIMITS },
  context,
) => {
  const program = readProgram(files.map(decode), constants, limits, context);
  const { definitions } = program;
  const isFile = files.some(({ name }) => name === choice);
  const requested = definitions.filter((each) => isProperty(each) && (isFile ? fileOf(each) : nameOf(each)) === choice);
  if (isFile && requested.length === 0) {
    const hint = "mark one with the keyword, as in property P = (a -> b -> P).";
    throw new InputError("unknown-property", "this file defines no property process", { file: choice }, hint);
  }
  const isRequested = (each: Named): boolean => isProperty(each) && nameOf(each) === choice;
  const ofModel = definitions.filter((each) => (isFile ? fileOf(each) !== choice : !isRequested(each)));
  const targets = targetsOf(program, ofModel.length > 0 ? ofModel : definitions, target, files[0].name);

  const alone = requested.length > 0 && !isFile;
  const compiler = new Compiler(program, context, (name) => !alone || name === choice);
  const instantiate = (each: Named): Part => compiler.instantiate({ name: each.name, values: null }, undefined, each);
  const parts = targets.map(instantiate);
  const known = new Set(requested.length > 0 ? alphabetOf(parts.flatMap(leavesOf).map(({ lts }) => lts)) : []);
  const added = requested
    .filter((each) => !compiler.used.has(nameOf(each)))
    .map((each) => {
      const part = instantiate(each);
      warnOfFreeActions(part, each, known, context);
      return part;
    });
  const all = [...parts, ...added];
  // A composite that is already one machine is not composed again, which would take away an END where it starts.
  const isWhole = all.length === 1 && all[0].kind === "leaf" && targets[0].kind === "composite";
  const leaves = (isWhole ? leavesOf(all[0]) : flatten(all, context.meter)).filter(({ role }) => role !== "bystander");
  if (leaves.length === 0) {
    throw new InputError(
      "empty-model",
      `${nameOf(targets[0])} has no process`,
      targets[0].name.at,
      "choose another --target",
    );
  }

  const machines = publish(leaves);
  const safety = safetyProperty(machines.monitors, alone ? choice : undefined);
  const stated = statedProperties(program);
  const properties = [safety, ...stated];
  const selected = choice === undefined || requested.length > 0 ? [safety] : matchProperties(properties, choice);
  if (choice !== undefined && selected.length === 0) {
    const processes = definitions.filter(isProperty).map((each) => ({ ...safety, name: nameOf(each) }));
    throw unknownProperty([...properties, ...processes], choice);
  }
  if (choice === undefined && stated.length > 0) {
    const message = `only safety is checked, not ${stated.map(({ name }) => name).join(", ")}`;
    context.warn(diagnostic("unchecked-property", message, undefined, "assert and progress are read, but not checked"));
  }
  const name = targets.length === 1 ? nameOf(targets[0]) : "DEFAULT";
  return { kind: "lts", name, ...machines, properties, selected };
};
