// `npm run bench`: Surmise beside NuSMV, ABC and LTSA. docs/benchmarks.md gives the method.
import { existsSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError } from "commander";
import { SURMISE } from "./commands.mjs";
import { familyModel, listFolder, prepare } from "./compare/models.mjs";
import { describeRow, summary, writeDocs } from "./compare/report.mjs";
import { readResults, reopen } from "./compare/results.mjs";
import { Row } from "./compare/row.mjs";
import { SMALLEST, sections } from "./compare/sections.mjs";
import { findAbc } from "./tools/abc.mjs";
import { findLtsa } from "./tools/ltsa.mjs";
import { findNusmv } from "./tools/nusmv.mjs";
import { surmise } from "./tools/surmise.mjs";

const own = (path) => fileURLToPath(new URL(path, import.meta.url));
/** npm starts a script in the project's folder, and tells where the user was. */
const given = (path) => resolve(process.env.npm_lifecycle_event === "bench" ? process.env.INIT_CWD : ".", path);

function existing(path) {
  if (!existsSync(given(path))) throw new InvalidArgumentError("It does not exist.");
  return given(path);
}

const atLeast = (least) => (text) => {
  if (!(Number(text) >= least)) throw new InvalidArgumentError(`It must be a number, at least ${least}.`);
  return Number(text);
};

/** Opens rows that are saved as they grow, and prints each when the next is opened. */
function openRows({ cap, repeats, only }, save, files, inspect, scratch) {
  let last;
  const flush = () => last && console.error(`  ${describeRow(last.data)}`);
  const turnTo = (row) => {
    flush();
    last = row;
    return row;
  };
  const open = (model) => turnTo(new Row(model, { cap, repeats, save }));
  return {
    flush,
    turnTo,
    open,
    select: (names) => names.filter((name) => only.test(name)),
    family: (...which) => open(familyModel(scratch, ...which)),
    *files(language) {
      for (const file of files.filter((file) => file.language === language && only.test(file.name))) {
        const model = prepare(file, inspect, scratch);
        const row = open(model);
        if (!row.data.skipped) yield { model, row };
      }
    },
  };
}

async function measureSections(names, folders, options, results) {
  const files = folders.flatMap(listFolder);
  const scratch = mkdtempSync(join(tmpdir(), "surmise-bench-"));
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  const peers = { ltsa: findLtsa(scratch, options.ltsa), nusmv: findNusmv(scratch), abc: findAbc(scratch) };
  const missing = Object.entries({ "ltsa.jar": peers.ltsa, NuSMV: peers.nusmv[0], ABC: peers.abc }).filter(
    ([, peer]) => !peer,
  );
  if (missing.length > 0) console.error(`Not on PATH: ${missing.map(([name]) => name).join(", ")}`);
  const ours = surmise(options.surmise, scratch);
  const { cap, repeats, largest = Infinity, only = /^/ } = options;
  const heading = {
    setting: `${availableParallelism()} cores (${cpus()[0]?.model.trim()}), with Node ${process.versions.node} and a cap of ${cap} s`,
    options: [options.only && `--only ${only.source}`, options.largest && `--largest ${largest}`]
      .filter(Boolean)
      .join(" "),
  };
  for (const name of names) {
    console.error(`${name}:`);
    const started = performance.now();
    const { save, finish } = reopen(results, options.results, name, heading);
    const rows = openRows({ cap, repeats, only }, save, files, ours.inspect, scratch);
    await sections[name]({ ...ours, ...peers, ...rows, cap, repeats, largest });
    rows.flush();
    finish((model) => only.test(model));
    console.error(`  ${name} took ${Math.round((performance.now() - started) / 1000)} s`);
  }
}

async function main(words, options) {
  const named = words.filter((word) => Object.hasOwn(sections, word));
  const folders = words.filter((word) => !named.includes(word) && word !== "report").map(given);
  const stray = folders.find((folder) => !statSync(folder, { throwIfNoEntry: false })?.isDirectory());
  if (stray) throw new Error(`${stray} is neither a folder nor a section; see --help`);
  const reports = words.includes("report");
  const onlyReports = reports && words.length === 1;
  const names = named.length > 0 ? named : Object.keys(sections);
  const results = readResults(options.results);
  if (!onlyReports) await measureSections(names, folders, options, results);
  if (reports) writeDocs(results, options.docs);
  const shown = names.filter((name) => results[name]);
  console.log(summary(results, shown));
  process.exitCode = shown.some((name) => results[name].rows.some(({ faults }) => faults.length > 0)) ? 1 : 0;
}

// Leaving through `exit` ends the running tool and removes the scratch folder.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(130));

await new Command("npm run bench --")
  .description("Measure Surmise beside each peer on PATH. Exit 1 if verdicts disagree or Surmise fails.")
  .argument(
    "[SECTION|FOLDER|report...]",
    `Sections (default: all of ${Object.keys(sections).join(", ")}); folders of models; report writes the docs`,
  )
  .option("--cap <SECONDS>", "The longest run", atLeast(0.1), 20)
  .option("--repeats <N>", "Runs of a command that takes under a second", atLeast(1), 3)
  .option(
    "--only <REGEX>",
    "Measure only these families and files, and keep the results of the others",
    (text) => new RegExp(text),
  )
  .option("--largest <N>", "Grow no family past this size", (text) => Math.floor(atLeast(SMALLEST)(text)))
  .option("--ltsa <JAR>", "LTSA's jar, if ltsa.jar is not on PATH", existing)
  .option("--surmise <FILE>", "The main.js of the build to measure", existing, SURMISE)
  .option("--results <FILE>", "Where the raw results are kept", given, own("results.json"))
  .option("--docs <FOLDER>", "Where report finds benchmarks.md", existing, own("../docs"))
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .action(main)
  .parseAsync()
  .catch((error) => {
    console.error(`bench: ${error.message}`);
    process.exit(2);
  });
