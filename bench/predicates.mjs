// Repeats the comparisons of the implicit-learning papers on our families, and prints them as Markdown tables.
// Usage: npm run build && node bench/predicates.mjs [SECONDS FOR EACH RUN]
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { smvFamilies } from "./families/smv.mjs";

const SURMISE = fileURLToPath(new URL("../dist/src/cli/main.js", import.meta.url));
const limit = process.argv[2] ?? "10";

const LARGE = [
  ["diners", 200],
  ["arbiter", 50],
  ["msi", 50],
  ["cryptographers", 24],
  ["cube", 8],
];
const SMALL = [
  ["diners", 4],
  ["diners", 8],
  ["arbiter", 8],
  ["msi", 8],
  ["cryptographers", 8],
  ["cube", 5],
];
const learning = (...flags) => ["learn", "--analysis", "progressive", ...flags];
/** The papers' assumptions stand for most of the model, so this split leaves all but the first component to them. */
const FIRST = { diners: "p0,p1", arbiter: "c0", msi: "c0", cryptographers: "d0", cube: "k0" };

const comparisons = [
  {
    title: "The four learners",
    models: LARGE,
    columns: Object.fromEntries(
      ["cdnf", "cdnf+", "cdnf++", "bdd"].map((name) => [name, () => learning("--learner", name)]),
    ),
  },
  {
    title: "Witness analyses",
    models: SMALL,
    columns: Object.fromEntries(
      ["simple", "progressive", "invariant"].map((name) => [
        name,
        (family) => ["learn", "--analysis", name, "--system", FIRST[family]],
      ]),
    ),
  },
  {
    title: "One pair of learners, or one for each component",
    models: SMALL,
    columns: {
      single: (family) => learning("--system", FIRST[family], "--single-learner"),
      "per component": (family) => learning("--system", FIRST[family]),
    },
  },
];

function measure(model, args) {
  const command = [SURMISE, ...args, "-", "--language", "smv", "--json", "--store", ":memory:", "--time-limit", limit];
  const { stdout, stderr } = spawnSync(process.execPath, command, {
    input: model,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const [result] = JSON.parse(stdout).results ?? [];
  const learnedNothing = args[0] === "learn" && result?.method === "monolithic";
  if (result?.verdict === "unknown" || learnedNothing) return `over ${limit} s`;
  if (result?.verdict !== "holds") throw new Error(`${args.join(" ")} gave ${stdout}${stderr}`);
  const { seconds, membership, equivalence, checkerCalls } = result.stats;
  const counts = [membership.asked, equivalence.asked, checkerCalls].map((count) => count.toLocaleString("en"));
  return `${seconds.toFixed(2)} s${equivalence.asked > 0 ? ` (${counts.join(" / ")})` : ""}`;
}

const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);
for (const { title, models, columns } of comparisons) {
  const all = { ...columns, monolithic: () => ["check", "--method", "monolithic"] };
  console.log(`\n### ${title}\n`);
  printRow(["model", ...Object.keys(all)]);
  printRow(["---", ...Object.keys(all).map(() => "---")]);
  for (const [family, size] of models) {
    const model = smvFamilies[family](size, false);
    printRow([`${family} ${size}`, ...Object.values(all).map((argsFor) => measure(model, argsFor(family)))]);
  }
}
