// node scripts/try-install.mjs [--compile] [pack] [git] [global]: installs the working tree outside the checkout, in
// each of those ways, and uses what was installed. Every install script runs. Without --compile, that of better-sqlite3
// finds the checkout's addon as a prebuilt one, which saves two minutes each time.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { root } from "./project.mjs";

const { values, positionals } = parseArgs({ options: { compile: { type: "boolean" } }, allowPositionals: true });
const home = mkdtempSync(join(tmpdir(), "surmise install "));
const source = join(home, "source");
const env = {
  ...process.env,
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  SURMISE_STORE: join(home, "store.sqlite"),
  SURMISE_TOKEN: "a token for this trial",
};
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** prebuild-install looks in this folder before it downloads or compiles. */
function offerAddon() {
  const sqlite = join(root, "node_modules/better-sqlite3");
  const { version } = JSON.parse(readFileSync(join(sqlite, "package.json"), "utf8"));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  run(sqlite, "tar", "czf", join(home, `${name}.tar.gz`), "build/Release/better_sqlite3.node");
  env.npm_config_better_sqlite3_local_prebuilds = home;
}

/** A repository of the working tree, so that uncommitted work counts and the checkout's dist/ is left alone. */
function copySource() {
  const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(source, file));
  run(source, "git", "init");
  run(source, "git", "add", ".");
  run(source, "git", "-c", "user.name=trial", "-c", "user.email=", "commit", "--no-gpg-sign", "-m", "Trial");
}

async function tarball() {
  await symlink(join(root, "node_modules"), join(source, "node_modules"));
  mkdirSync(join(source, "dist"));
  await writeFile(join(source, "dist/stale.js"), "");
  return join(source, run(source, "npm", "pack", "--silent").trim());
}

const gitUrl = `git+${pathToFileURL(source)}`;
/** What `npm install` is given. */
const ways = new Map([
  ["pack", tarball],
  ["git", () => gitUrl],
  ["global", () => join(home, run(home, "npm", "pack", "--silent", gitUrl).trim())],
]);

function checkContents(installed) {
  const folders = readdirSync(installed).filter((name) => name !== "node_modules");
  assert.deepEqual(folders.sort(), ["LICENSE", "README.md", "dist", "docs", "examples", "package.json"]);
  const built = readdirSync(join(installed, "dist"), { recursive: true });
  const strays = built.filter((file) => /^(test|bench|stale)\b|\.test\.|\.bytecode/.test(file));
  assert.deepEqual(strays, []);
  assert.match(readFileSync(join(installed, "dist/bundle/licenses.md"), "utf8"), /## zod .*Permission is hereby/s);
  assert.match(readFileSync(join(installed, "dist/dashboard/licenses.md"), "utf8"), /preact/);
}

function checkLearn(project, surmise, installed) {
  for (const example of ["lock.lts", "crossing.smv"]) {
    const proof = join(project, `proof of ${example}`);
    const output = run(project, surmise, "learn", join(installed, "examples", example), "--json", "--emit", proof);
    assert.equal(JSON.parse(output).results[0].verdict, "holds");
    run(project, surmise, "audit", proof);
  }
}

async function checkServe(project, surmise, installed) {
  const daemon = spawn(surmise, ["serve", "--port", "0"], { cwd: project, env });
  const [stopped, log] = [once(daemon, "close"), daemon.stderr.toArray()];
  try {
    const [greeting] = await Promise.race([once(daemon.stdout, "data"), stopped]);
    const url = /http:\/\/\S+/.exec(greeting)?.[0] ?? assert.fail(`no daemon:\n${Buffer.concat(await log)}`);
    const get = async (path) => {
      const response = await fetch(new URL(path, url), { headers: { Authorization: `Bearer ${env.SURMISE_TOKEN}` } });
      assert.equal(response.status, 200, path);
      return response.text();
    };
    const assets = readdirSync(join(installed, "dist/dashboard/assets"));
    assert(assets.includes(/<script[^>]* src="\.\/assets\/([^"]+)"/.exec(await get("/"))?.[1]));
    for (const asset of assets) await get(`/assets/${asset}`);
    assert.match(await get("/api/examples"), /lock\.lts/);
    assert.match(await get("/api/openapi.json"), /timeLimit/);
    const output = run(project, surmise, "submit", join(installed, "examples/lock.lts"), "--watch", "--url", url);
    assert.match(output, /holds/);
  } finally {
    daemon.kill();
    await stopped;
  }
}

const CONSUMER = `
import { accepts, type Dfa, learn, lstar, type Result, type Word } from "surmise";

const isMember = (word: Word): boolean => word.length % 2 === 0;
const findCounterexample = (conjecture: Dfa) => [[0], [0, 0]].find((word) => accepts(conjecture, word) !== isMember(word));
console.log(learn(lstar(1), { isMember, findCounterexample }).states);
// @ts-expect-error: it would pass if the types had decayed to any.
export const verdict: Result["verdict"] = "perhaps";
`;

/** The project has no @types package, and the compiler checks every declaration file. */
async function checkLibrary(project) {
  await writeFile(join(project, "use.ts"), CONSUMER);
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  run(project, process.execPath, tsc, "use.ts", "--strict", "--module", "nodenext", "--skipLibCheck", "false");
  assert.equal(run(project, process.execPath, "use.js"), "2\n");
}

async function tryWay(way) {
  const project = join(home, way);
  const isGlobal = way === "global";
  mkdirSync(project);
  await writeFile(join(project, "package.json"), '{ "type": "module", "allowScripts": { "better-sqlite3": true } }');
  const spec = await ways.get(way)();
  run(project, "npm", "install", spec, ...(isGlobal ? ["--global", "--prefix", project] : []));
  const installed = join(project, isGlobal ? "lib" : "", "node_modules/surmise");
  const surmise = join(project, isGlobal ? "bin" : "node_modules/.bin", "surmise");
  checkContents(installed);
  checkLearn(project, surmise, installed);
  await checkServe(project, surmise, installed);
  if (!isGlobal) await checkLibrary(project);
}

try {
  if (!values.compile) offerAddon();
  copySource();
  for (const way of positionals.length > 0 ? positionals : ["pack", "git"]) {
    assert(ways.has(way), `${way} is none of ${[...ways.keys()].join(", ")}`);
    const began = performance.now();
    await tryWay(way);
    console.log(`The install by ${way} works (${Math.round((performance.now() - began) / 1000)} s).`);
  }
} catch (error) {
  console.error(error.stdout ?? "", error.stack);
  process.exitCode = 1;
} finally {
  await rm(home, { recursive: true, force: true });
}
