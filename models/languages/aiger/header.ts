/** The first line of an AIGER file. Its counts are checked before anything is allocated for them. */

import { InputError } from "../../input/error.js";
import { type LimitName, pastLimit } from "../../input/limits.js";
import type { Section } from "./circuit.js";
import { CUT_SHORT, type Scanner } from "./scanner.js";

/** `m` is the highest variable, and `a` the number of gates. */
export type Header = Readonly<Record<Section | "m" | "a", number>>;

/** `count`, which was read last, unless it is past the limit. */
export function requireFew(count: number, what: string, scanner: Scanner, name: LimitName = "entries"): number {
  const { limits } = scanner.bounds;
  if (count <= limits[name]) return count;
  throw pastLimit(limits, name, { what: `there are more than % ${what}`, at: scanner.span(), needed: count });
}

export function readHeader(scanner: Scanner, binary: boolean): Header {
  const format = 'the header is "aag M I L O A" ("aig" in a binary file), optionally followed by "B C J F"';
  scanner.skipSpaces(true);
  if (scanner.atEnd) throw new InputError("empty-file", "the file is empty", { file: scanner.source.name });
  const at = scanner.span(scanner.offset);
  if (!scanner.take(binary ? /aig\b/y : /aag\b/y)) throw scanner.expected('"aag"', format);
  const required = (what: string, limit?: LimitName): number => {
    const count = scanner.optionalNumber();
    if (count === undefined) throw scanner.expected(`the number of ${what}`, format);
    return requireFew(count, what, scanner, limit);
  };
  const m = required("variables", "gates");
  const [i, l, o] = ["inputs", "latches", "outputs"].map((what) => required(what));
  const a = required("gates", "gates");
  const [b, c, j, f] = ["bad states", "constraints", "justice properties", "fairness constraints"].map((what) =>
    requireFew(scanner.optionalNumber() ?? 0, what, scanner),
  );
  scanner.endLine();
  if (binary ? m !== i + l + a : m < i + l + a) {
    const message = `the header has ${m} variables, but ${i + l + a} inputs, latches and gates`;
    throw new InputError("bad-header", message, at, `M must be ${binary ? "exactly" : "at least"} I + L + A`);
  }
  if ((binary ? 0 : i) + l + o + a + b + c + j + f > scanner.source.text.length)
    throw new InputError("truncated", "the header announces more than the file can hold", at, CUT_SHORT);
  return { m, i, l, o, a, b, c, j, f };
}
