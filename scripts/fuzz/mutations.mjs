// Changes to a model's bytes, its tokens and its structure. A text here has one character for each byte.
import { createHash } from "node:crypto";
import { growth } from "./growth.mjs";

/** The random choices for one input. */
export function randomOf(seed, number) {
  let draws = 0;
  const below = (bound) => createHash("md5").update(`${seed} ${number} ${draws++}`).digest().readUInt32BE() % bound;
  return { below, pick: (items) => items[below(items.length)] };
}

const NUMBERS = [0, 1, 2, 3, 7, 31, 32, 33, 64, 255, 1000, 4999, 65536, 999_999, 2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 53]
  .map(String)
  .concat("-1", "-2147483647", "007", "0x7fffffff", "1e9", "9".repeat(400));
const ODD = ["→", "“", "”", "’", "\u00a0", "\ufeff", "é", "😀", "\0", "\r", "\x1a", "__proto__", "constructor"].map(
  (text) => Buffer.from(text).toString("latin1"),
);
const BRACKETS = new Map([...["()", "[]", "{}"].map((pair) => [...pair]), ["case", "esac"]]);
const WRAPPERS = [
  ["(", ")"],
  ["{", "}"],
  ["[", "]"],
  ["!", ""],
  ["- ", ""],
  ["", "[0]"],
  ["", ".a"],
  ["(a -> ", ")"],
  ["if 1 then ", ""],
  ["forall [0..1] ", ""],
  ["x[0..1]:(", ")"],
  ["case TRUE : ", "; esac"],
  ["next(", ")"],
  ["AG ", ""],
  ["array 0..1 of ", ""],
  ["(1 * ", " + 1)"],
];
const TIMES = [2, 2, 3, 10, 40, 140, 290, 310, 1100, 5000];
const MOST_BYTES = 200_000;

const tokensOf = (text) => text.match(/\w+|\s+|->|\|\||\.\.|:=|::|[<>!=]=|./gs) ?? [""];
const kindOf = (token) => [/^\d/, /^[a-z_]/, /^[A-Z]/, /^\s/, /^[-+*/%<>=!&|]/].findIndex((kind) => kind.test(token));

/** The place of some token that passes `test`, or of any. */
function somewhere(tokens, random, test = (token) => /\S/.test(token)) {
  const places = tokens.flatMap((token, place) => (test(token) ? place : []));
  return places.length > 0 ? random.pick(places) : random.below(tokens.length);
}

/** A token, or a pair of brackets with all between them, or a run up to a separator: its start and its length. */
function phrase(tokens, random) {
  const form = random.below(3);
  if (form === 0) return [somewhere(tokens, random, (token) => /^\w/.test(token)), 1];
  if (form === 1) {
    const start = somewhere(tokens, random, (token) => /[;,|\n]|->/.test(token));
    return [start + 1, tokens.slice(start + 1).indexOf(tokens[start]) + 1];
  }
  const start = somewhere(tokens, random, (token) => BRACKETS.has(token));
  const [open, close] = [tokens[start], BRACKETS.get(tokens[start])];
  let end = start + 1;
  for (let depth = 1; close && depth > 0 && end < tokens.length; end++)
    depth += (tokens[end] === open) - (tokens[end] === close);
  return [start, end - start];
}

const onBytes = (change) => (text, random) => {
  const place = random.below(text.length + 1);
  return text.slice(0, place) + change(text.slice(place), random);
};
const onToken = (test, change) => (text, random, other) => {
  const tokens = tokensOf(text);
  const place = somewhere(tokens, random, test);
  return tokens.with(place, change(tokens[place], random, tokensOf(random.pick([text, other])))).join("");
};
const onPhrase = (change) => (text, random, other) => {
  const tokens = tokensOf(text);
  const [start, length] = phrase(tokens, random);
  const old = tokens.slice(start, start + length).join("");
  return tokens.toSpliced(start, length, change(old, random, tokensOf(random.pick([text, other])))).join("");
};

const anyByte = (random) => String.fromCharCode(random.below(256));
const timesFor = (text, random) => Math.min(random.pick(TIMES), Math.ceil(MOST_BYTES / (text.length + 1)));
const alike = onToken(
  undefined,
  (old, random, from) => from[somewhere(from, random, (each) => kindOf(each) === kindOf(old))],
);
const renumbered = onToken(
  (token) => /^\d/.test(token),
  (old, random) => old.replace(/\d+(?=_|$)/, random.below(2) ? random.pick(NUMBERS) : String(random.below(12))),
);

/** Those that tend to keep the syntax are listed several times, since they reach the compilers. */
const MUTATIONS = [
  onBytes((rest, random) => anyByte(random) + rest.slice(random.below(2))),
  onBytes((rest, random) => rest.slice(random.pick([1, 2, 8, rest.length]))),
  onBytes((rest, random) => random.pick(ODD) + rest),
  onToken(undefined, (old, random, from) => random.pick(["", `${old} `]) + random.pick(from)),
  ...[alike, alike, alike, alike, renumbered, renumbered, renumbered, renumbered],
  onPhrase(() => ""),
  onPhrase((old, random) => old.repeat(timesFor(old, random))),
  onPhrase(
    (old, random) => old + `${random.pick(["&", "|", "||", "+", "*", "::", ","])} ${old}`.repeat(timesFor(old, random)),
  ),
  onPhrase((_, random, from) => from.splice(...phrase(from, random)).join("")),
  onPhrase((old, random) => {
    const [[before, after], times] = [random.pick(WRAPPERS), random.pick(TIMES)];
    return before.repeat(times) + old + after.repeat(times);
  }),
  (text, _, other) => `${text}\n${other.replace(/^MODULE main.*\n/, "")}`,
];

/** One of `seeds` after a few mutations, or a grown model, now and then in UTF-16. */
export function mutant(language, seeds, random) {
  const grown = random.below(3) === 0 && growth(language, random);
  let text = grown || random.pick(seeds);
  for (let left = random.pick(grown ? [0, 0, 0, 1] : [1, 1, 1, 2, 2, 3, 6]); left > 0; left--)
    text = random.pick(MUTATIONS)(text, random, random.pick(seeds)).slice(0, MOST_BYTES);
  return Buffer.from(text, random.below(50) === 0 ? "utf16le" : "latin1");
}
