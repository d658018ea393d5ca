// Takes the steps of an asynchronous system apart into moves, each of which changes a few latches. Either an input
// chooses who runs, as with SMV's processes, or any variable may wait, as with the gates of a speed-independent circuit.
// Moves are a guess: they take for granted that the rest of the system can stand still, and miss simultaneous changes.
import type { Encoding } from "./encoding.js";
import { stepLiterals } from "./image.js";
import type { Manager } from "./manager.js";
import { type Bdd, ONE, ZERO } from "./nodes.js";
import { occurrences, type Part } from "./schedule.js";

export interface Move {
  /** Over the current values of latches, and the next values of those that it changes. */
  readonly relation: Bdd;
  /** The cube of the current values of those. */
  readonly changed: Bdd;
}

const MOST_MOVE_NODES = 5_000;
const WIDEST_SELECTOR = 10;
/** A selector's moves change at most this part of the latches, on average. */
const MOST_CHANGED = 1 / 3;

/** The conjuncts of a step under one choice, of which `chosen` were made by it, and the latches that may change. */
interface Choice {
  readonly chosen: readonly Part[];
  readonly others: readonly Part[];
  readonly bits: readonly number[];
}

const partOf = (manager: Manager, f: Bdd): Part => ({ f, support: manager.support(f) });

const flips = ({ manager, current, next }: Encoding, bit: number): Bdd =>
  manager.xor(manager.variable(current[bit]), manager.variable(next[bit]));

/** The latches whose value some part keeps. */
function keptBy(encoding: Encoding, parts: readonly Part[]): Set<number> {
  const { manager, next, bitOf } = encoding;
  const kept = new Set<number>();
  const mark = manager.mark();
  for (const { f, support } of parts) {
    for (const bit of support.map((variable) => bitOf[variable]).filter((bit) => support.includes(next[bit]))) {
      if (manager.and(f, flips(encoding, bit)) === ZERO) kept.add(bit);
    }
    manager.release(mark);
  }
  return kept;
}

/** A choice for each value of the input that most parts read, if that leaves most latches alone. */
function bySelector(encoding: Encoding, parts: readonly Part[]): Choice[] | undefined {
  const { manager, system, latches } = encoding;
  const readers = occurrences(manager, parts);
  const [selector] = system.words
    .filter((word) => word.length > 1 && word.length <= WIDEST_SELECTOR && !system.isLatch[word[0]])
    .map((word) => encoding.currents(word))
    .sort((a, b) => readers[b[0]] - readers[a[0]]);
  if (!selector) return undefined;
  const isChosen = ({ support }: Part): boolean => selector.some((variable) => support.includes(variable));
  const [open, others] = [parts.filter(isChosen), parts.filter((part) => !isChosen(part))];
  const frozen = keptBy(encoding, others);
  const values = manager.assignment();
  const choices: Choice[] = [];
  let room = MOST_CHANGED * latches.length * 2 ** selector.length;
  for (let code = 0; code < 2 ** selector.length && room >= 0; code++) {
    for (const [place, variable] of selector.entries()) values[variable] = (code >> place) & 1;
    const chosen = open.map(({ f }) => partOf(manager, manager.cofactor(f, values)));
    if (chosen.some(({ f }) => f === ZERO)) room -= MOST_CHANGED * latches.length;
    else {
      const kept = keptBy(encoding, chosen);
      const bits = latches.filter((bit) => !kept.has(bit) && !frozen.has(bit));
      choices.push({ chosen, others, bits });
      room -= bits.length;
    }
  }
  return room >= 0 ? choices : undefined;
}

/** A choice for each variable that is a latch: that it changes. */
function byVariable(encoding: Encoding, others: readonly Part[]): Choice[] {
  const { manager, system } = encoding;
  return system.words
    .filter(([bit]) => system.isLatch[bit])
    .map((bits) => {
      const changes = bits.reduce((f, bit) => manager.or(f, flips(encoding, bit)), ZERO);
      return { chosen: [partOf(manager, changes)], others, bits };
    });
}

/** The relation of a move, unless it is large. Of `others`, it has those that bear on its latches or its inputs. */
function relationOf(encoding: Encoding, { chosen, others, bits }: Choice): Bdd | undefined {
  const { manager, latches, current, next } = encoding;
  const moving = new Set(bits.map((bit) => next[bit]));
  const still = manager.renaming(latches.flatMap((bit) => (moving.has(next[bit]) ? [] : [[next[bit], current[bit]]])));
  const ofLatches = new Set(latches.flatMap((bit) => [current[bit], next[bit]]));
  const isInner = (variable: number): boolean => !ofLatches.has(variable);
  const [inner, waiting] = [new Set<number>(), new Set(others)];
  let relation: Bdd | undefined = ONE;
  for (let joining = chosen; ; ) {
    for (const { f } of joining) {
      const part = manager.rename(f, still);
      relation = manager.tryAndExists(relation, part, ONE, MOST_MOVE_NODES);
      if (relation === undefined) return undefined;
      for (const variable of manager.support(part)) if (isInner(variable)) inner.add(variable);
    }
    manager.meter.spend(waiting.size);
    joining = [...waiting].filter(({ support }) => support.some((each) => moving.has(each) || inner.has(each)));
    if (joining.length === 0) break;
    for (const part of joining) waiting.delete(part);
  }
  relation = manager.exists(relation, manager.cube([...inner]));
  return manager.size(relation) > MOST_MOVE_NODES ? undefined : relation;
}

/** The moves of all the choices, unless one is large. */
function movesFor(encoding: Encoding, choices: readonly Choice[]): Move[] | undefined {
  const { manager } = encoding;
  const moves: Move[] = [];
  for (const choice of choices.filter(({ bits }) => bits.length > 0)) {
    const mark = manager.mark();
    const relation = relationOf(encoding, choice);
    if (relation === undefined) return undefined;
    manager.release(mark, relation);
    moves.push({ relation, changed: manager.cube(encoding.currents(choice.bits)) });
  }
  return moves;
}

/** Their BDDs are pinned. It gives none if some move is large, as in most systems that are not asynchronous. */
export function movesOf(encoding: Encoding): Move[] | undefined {
  const { manager, system } = encoding;
  const mark = manager.mark();
  const parts = encoding.parts(stepLiterals(system)).map((f) => partOf(manager, f));
  const selected = bySelector(encoding, parts);
  const moves = (selected && movesFor(encoding, selected)) ?? movesFor(encoding, byVariable(encoding, parts));
  for (const { relation, changed } of moves ?? []) for (const f of [relation, changed]) manager.pin(f);
  manager.release(mark);
  return moves;
}
