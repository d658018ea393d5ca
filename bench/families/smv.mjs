// Five scalable SMV models. Each has one invariant, which holds unless the model is made faulty.

const indices = (n) => [...Array(n).keys()];
const allPairs = (n, write) => indices(n).flatMap((j) => indices(j).map((i) => write(i, j)));
const section = (keyword, entries) => (entries.length > 0 ? [keyword, ...entries.map((entry) => `  ${entry};`)] : []);
const cases = (...rows) => `case\n${rows.map(([when, value]) => `    ${when} : ${value};\n`).join("")}  esac`;

/** Each variable is [type or module, initial value, next value]; the last two may be left out. */
function module(header, variables, defines = {}, last = []) {
  const declared = Object.entries(variables);
  const assignments = declared.flatMap(([name, [, first, next]]) => [
    ...(first === undefined ? [] : [`init(${name}) := ${first}`]),
    ...(next === undefined ? [] : [`next(${name}) := ${next}`]),
  ]);
  return [
    `MODULE ${header}`,
    ...section(
      "VAR",
      declared.map(([name, [type]]) => `${name} : ${type}`),
    ),
    ...section("ASSIGN", assignments),
    ...section(
      "DEFINE",
      Object.entries(defines).map(([name, value]) => `${name} := ${value}`),
    ),
    ...last,
    "\n",
  ].join("\n");
}

const instances = (prefix, n, make) => Object.fromEntries(indices(n).map((i) => [`${prefix}${i}`, [make(i)]]));

/** A ring of philosophers and forks. The first two never eat at once. */
function diners(n, faulty) {
  const state = cases(
    ["state = thinking", "{thinking, hungry}"],
    ["state = hungry & hasLeft", "holding"],
    ["state = holding & hasRight", "eating"],
    ["state = eating", "{eating, thinking}"],
    ["TRUE", "state"],
  );
  const owner = cases(
    ["owner = nobody & westWants & eastWants", "{west, east}"],
    ["owner = nobody & westWants", "west"],
    ["owner = nobody & eastWants", "east"],
    ["owner = west & !westWants", "nobody"],
    ["owner = east & !eastWants", "nobody"],
    ["TRUE", "owner"],
  );
  const wishes = { wantsLeft: "state != thinking", wantsRight: `state in {holding${faulty ? "" : ", eating"}}` };
  const table = {
    ...instances("p", n, (i) => `philosopher(f${i}.owner = east, f${(i + 1) % n}.owner = west)`),
    ...instances("f", n, (i) => `fork(p${(i + n - 1) % n}.wantsRight, p${i}.wantsLeft)`),
  };
  return (
    module(
      "philosopher(hasLeft, hasRight)",
      { state: ["{thinking, hungry, holding, eating}", "thinking", state] },
      wishes,
    ) +
    module("fork(westWants, eastWants)", { owner: ["{nobody, west, east}", "nobody", owner] }) +
    module("main", table, {}, ["INVARSPEC !(p0.state = eating & p1.state = eating)"])
  );
}

/** Bus cells in a daisy chain, with a token that goes round. No two acknowledge at once. */
function arbiter(n, faulty) {
  const cell = module(
    "cell(tokenIn, grantIn, overrideIn, first)",
    {
      request: ["boolean"],
      token: ["boolean", "first", "tokenIn"],
      waiting: ["boolean", "FALSE", "request & (waiting | token)"],
    },
    {
      urgent: "waiting & token",
      overrideOut: "overrideIn | urgent",
      grantOut: "grantIn & !request",
      ack: "request & (urgent | grantIn)",
    },
  );
  const lastHeard = faulty ? n - 2 : n - 1;
  const wires = (i) => [
    `c${(i + n - 1) % n}.token`,
    i === 0 ? "!c0.overrideOut" : `c${i - 1}.grantOut`,
    i < lastHeard ? `c${i + 1}.overrideOut` : "FALSE",
    i === 0 ? "TRUE" : "FALSE",
  ];
  const exclusive = allPairs(n, (i, j) => `!(c${i}.ack & c${j}.ack)`).join(" &\n  ");
  return (
    cell +
    module(
      "main",
      instances("c", n, (i) => `cell(${wires(i).join(", ")})`),
      {},
      [`INVARSPEC ${exclusive}`],
    )
  );
}

/** Caches that snoop on a bus. While the first holds a modified line, the second holds none. */
function msi(n, faulty) {
  const [writes, fetches] = ["mine & command = write", "mine & command = read & line = invalid"];
  const line = cases(
    [writes, "modified"],
    [fetches, "shared"],
    [`!${writes}${faulty ? " & value != 3" : ""}`, "invalid"],
    ["!mine & command = read & line = modified", "shared"],
    ["TRUE", "line"],
  );
  const wishes = "{none, read, write}";
  const cache = module("cache(mine, command, memory)", {
    line: ["{invalid, shared, modified}", "invalid", line],
    value: ["0..3", 0, cases([writes, "(value + 1) mod 4"], [fetches, "memory"], ["TRUE", "value"])],
    wish: [wishes, "none", cases(["wish = none | mine", wishes], ["TRUE", "wish"])],
  });
  const bus = module(
    "bus(wish, latest)",
    { master: [`0..${n - 1}`], memory: ["0..3", 0, "latest"] },
    { command: "wish" },
  );
  const parts = { b: ["bus(wish, latest)"], ...instances("c", n, (i) => `cache(b.master = ${i}, b.command, latest)`) };
  const wires = {
    wish: cases(...indices(n).map((i) => [`b.master = ${i}`, `c${i}.wish`])),
    latest: cases(...indices(n).map((i) => [`c${i}.line = modified`, `c${i}.value`]), ["TRUE", "b.memory"]),
  };
  return cache + bus + module("main", parts, wires, ["INVARSPEC !(c0.line = modified & c1.line != invalid)"]);
}

/** The dining cryptographers. Once all have spoken, the parity of what they said tells whether one of them paid. */
function cryptographers(n, faulty) {
  const phase = cases(
    ["phase = tossing", "{tossing, tossed}"],
    ["phase = tossed & neighbourReady", "{tossed, spoken}"],
    ["TRUE", "phase"],
  );
  const diner = module("diner(paid, neighbourCoin, neighbourReady)", {
    phase: ["{tossing, tossed, spoken}", "tossing", phase],
    coin: ["boolean", undefined, "phase = tossing ? {TRUE, FALSE} : coin"],
    says: ["boolean", "FALSE", "phase = tossed ? coin xor neighbourCoin xor paid : says"],
  });
  const ready = (i) => (faulty && i === n - 1 ? "TRUE" : `d${(i + 1) % n}.phase != tossing`);
  const each = (field, operator) =>
    `(${indices(n)
      .map((i) => `d${i}.${field}`)
      .join(` ${operator} `)})`;
  const table = instances("d", n, (i) => `diner(payer = ${i}, d${(i + 1) % n}.coin, ${ready(i)})`);
  const claim = `INVARSPEC ${each("phase = spoken", "&")} -> (${each("says", "xor")} <-> payer != ${n})`;
  // NuSMV orders variables as they are declared, and needs the payer on top.
  return diner + module(`main\nFROZENVAR payer : 0..${n};`, table, {}, [claim]);
}

/** Up to eight corners of a pocket cube, under turns of three faces. No two are ever in one place. */
function cube(n, faulty) {
  const faces = { up: [0, 1, 2, 3], right: [1, 5, 6, 2], front: [3, 2, 6, 7] };
  const moves = Object.entries(faces).flatMap(([face, places]) =>
    places.map((place, k) => ({
      when: `face = ${face} & place = ${place}`,
      to: faulty && place === 7 ? 2 : places[(k + 1) % 4],
      twist: face === "up" ? 0 : 1 + (k % 2),
    })),
  );
  const piece = module("piece(face, home)", {
    place: ["0..7", "home", cases(...moves.map(({ when, to }) => [when, to]), ["TRUE", "place"])],
    twist: ["0..2", 0, cases(...moves.map(({ when, twist }) => [when, `(twist + ${twist}) mod 3`]), ["TRUE", "twist"])],
  });
  const parts = { face: ["{up, right, front}"], ...instances("k", n, (i) => `piece(face, ${i})`) };
  return (
    piece +
    module("main", parts, {}, [`INVARSPEC ${allPairs(n, (i, j) => `k${i}.place != k${j}.place`).join(" &\n  ")}`])
  );
}

export const smvFamilies = { diners, arbiter, msi, cryptographers, cube };
