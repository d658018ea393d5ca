// Files as people save them give what clean ones do, in every language and by every way in.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { verify } from "../../../src/engine/verify.js";
import { serve } from "../../src/daemon/serving.js";
import { audited, CHANNEL, emitted, filesOf, LOCK, RELAY, SHIFT } from "../../src/evidence/evidence.js";
import { user } from "../../src/surmise.js";
import { newHost } from "../../support/context.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const windows = (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`);
const same = (text) => text;

/** What happens to a file's text, and to its name. */
const VARIANTS = [
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["UTF-16 with CRLF", windows],
  ["big-endian UTF-16 with no mark", (text) => utf16(text).swap16()],
  ["Latin-1 with non-breaking spaces", (text) => Buffer.from(text.replaceAll(" ", "\xa0"), "latin1")],
  ["CR and no final newline", (text) => text.trimEnd().replaceAll("\n", "\r")],
  ["tabs and a DOS end mark", (text) => `${text.replaceAll(" ", "\t")}\x1a`],
  ["an upper-case extension", same, (name) => name.replace(/\.\w+$/, (end) => end.toUpperCase())],
  ["an unknown extension, in a folder with spaces", windows, (name) => `my modèles/${name.replace(/\.\w+$/, ".txt")}`],
];

const PARTS = "/* café */ A\n= (in -> send -> ack -> A).\nB = (send -> out -> ack -> B).\n";
const SENT = `// déjà vu\nW = (send -> out -> ack -> W).\n`;

/** Files, and options whose values are names of files. */
const PROBLEMS = [
  [
    "FSP",
    { "m.lts": PARTS, "p.lts": `// à voir\nproperty ORDER = (in -> out -> ORDER).\n`, "a.lts": SENT },
    { property: "p.lts", assume: "a.lts" },
  ],
  ["Aldebaran", { ...CHANNEL, "a.aut": CHANNEL["receiver.aut"] }, { property: "order.aut", assume: "a.aut" }],
  [
    "SMV",
    { "m.smv": `/-- é --/ ${RELAY}`, "p.smv": "-- é\nAG !b.out\n", "a.smv": "-- é\nINIT !a.out\nTRANS !next(a.out)\n" },
    { property: "p.smv", assume: "a.smv" },
  ],
  ["AIGER", { "m.aag": `${SHIFT}c\nMODULE café\n`, "a.smv": "INVAR !b\n" }, { assume: "a.smv" }],
];

const gist = (results) =>
  results.map(({ property, verdict, split, assumptions }) => ({ property, verdict, split, assumptions }));

describe.each(PROBLEMS)("%s", (_, texts, named) => {
  const evidenceOf = async (change = same, rename = same) => {
    const files = Object.entries(texts).map(([name, text]) => [rename(name), change(text)]);
    const options = Object.entries(named).map(([option, name]) => [option, rename(name)]);
    const model = Object.fromEntries(files.filter(([name]) => name !== rename(named.assume)));
    return { model, evidence: await emitted(Object.fromEntries(files), Object.fromEntries(options)) };
  };
  let clean = null;

  test.each(VARIANTS)("%s", async (_, change, rename = same) => {
    clean ??= (await evidenceOf()).evidence;
    const { model, evidence } = await evidenceOf(change, rename);
    expect(evidence.results).toMatchObject([{ verdict: "holds", method: "assumed" }]);
    expect(gist(evidence.results)).toEqual(gist(clean.results));
    expect(await audited(evidence)).toMatchObject({ verdict: "stands" });
    expect(await audited(clean, model)).toMatchObject({ verdict: "stands" });
  });
});

const checked = (texts, options = {}) => verify({ command: "check", files: filesOf(texts), options }, newHost());

test("a formula that is given inline is read like a file", async () => {
  const [{ property, verdict }] = await checked({ "m.smv": RELAY }, { property: "\ufeffAG\xa0(!b.out\r\n\t& TRUE)\r" });
  expect([property.text, verdict]).toEqual(["AG (!b.out & TRUE)", "holds"]);
});

test.each([
  ["m.lts", "P = (a → P).", "a typographic arrow"],
  ["m.lts", "P = (a –> P).", "a typographic dash"],
  ["m.lts", "P = (a[‘x] -> P).", "a curly quote"],
  ["m.lts", "const N = 1 P = STOP.", "a curly quote", { const: "N=‘x" }],
  ["m.aut", "des (0, 1, 1)\n(0, “a”, 0)", "a curly quote"],
  ["m.aut", 'des (0, 1, 1)\n(0, "a”, 0)', "a curly quote"],
  ["m.smv", `${RELAY}INVAR a.out → b.out`, "a typographic arrow"],
  ["m.smv", `${RELAY}VAR "x” : boolean;`, "a curly quote"],
  ["m.smv", RELAY, "a typographic arrow", { property: "a.out ⇒ b.out" }],
  ["m.aag", "aag 1 0 1 0 0\n2 → 3\n", "a typographic arrow"],
  ["m.lts", "\x1b[32mP = STOP.", "colour code"],
  ["m.aig.gz", Buffer.from([0x1f, 0x8b, 8, 0]), "gzip"],
])("%s with %j is told of %s", async (name, text, named, options = {}) => {
  const { diagnostic } = await checked({ [name]: text }, options).catch((error) => error);
  expect(diagnostic.hint).toContain(named);
});

test("a file, standard input and HTTP lead to the same result", async () => {
  const me = user();
  const saved = windows(`// café\n${LOCK}`);
  const [expected] = gist(await verify({ command: "learn", files: filesOf({ m: LOCK }), options: {} }, newHost()));
  const flags = ["--store", ":memory:", "--json"];
  const byCommand = async (path, input) => JSON.parse((await me.start(["learn", path, ...flags], input).ended).stdout);
  const daemon = serve(me);
  const byHttp = async (file) => {
    const { request, watch } = await daemon;
    const { id } = await request("/api/runs", { files: [{ name: "my lock", ...file }], options: { fresh: true } });
    await watch(`run=${id}`).all;
    return request(`/api/runs/${id}`);
  };
  const runs = await Promise.all([
    byCommand(me.save("my lock.TXT", saved)),
    byCommand("-", readFileSync(`${me.home}/my lock.TXT`)),
    byHttp({ text: saved.toString("utf16le") }),
    byHttp({ base64: saved.toString("base64").replace(/.{76}/g, "$&\r\n") }),
  ]);
  for (const { results } of runs) expect(gist(results)).toEqual([expected]);
});
