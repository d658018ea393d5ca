// Runs the bundle that scripts/bundle.mjs makes. Loading hundreds of modules one by one takes several times as long as
// verifying a small model; a few chunks, with the bytecode that V8 made of them last time, take a few milliseconds.
// This file is CommonJS because Node's loader of ES modules is itself slow to start.
import fs = require("node:fs");
import path = require("node:path");
import url = require("node:url");
import v8 = require("node:v8");
import vm = require("node:vm");

const FOLDER = path.join(__dirname, "../../bundle");
const loaded = new Map<string, object>();
/** The chunks that had no usable bytecode, by the file that should hold it. */
const uncached = new Map<string, vm.Script>();

function readIfThere(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}

/** V8 checks neither the source nor the whole content of bytecode, so a file appears complete or not at all. */
function saveBytecode(): void {
  for (const [file, script] of uncached) {
    const draft = `${file}.${process.pid}-${Math.random()}`;
    try {
      const descriptor = fs.openSync(draft, "wx", 0o644);
      try {
        fs.writeFileSync(descriptor, script.createCachedData());
        fs.fsyncSync(descriptor);
        fs.closeSync(descriptor);
        fs.renameSync(draft, file);
      } catch {
        fs.unlinkSync(draft);
      }
    } catch {
      // The folder is read-only or its disk is full. Every start then compiles what it needs.
      return;
    }
  }
}

function load(name: string): object {
  if (!name.startsWith("./")) return require(name);
  const known = loaded.get(name);
  if (known) return known;
  const filename = path.join(FOLDER, name);
  // A chunk's name holds the hash of its content, and the tag stands for V8's version, its flags and the processor.
  const cache = `${filename}.${process.arch}-${v8.cachedDataVersionTag()}.bytecode`;
  const cachedData = readIfThere(cache);
  const script = new vm.Script(fs.readFileSync(filename, "utf8"), { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) uncached.set(cache, script);
  const exported = {};
  loaded.set(name, exported);
  script.runInThisContext()(exported, load, host);
  return exported;
}

const awaited: unknown[] = [];
let beginning = false;

/** What stands in a chunk for the two things that only ES modules have. */
const host = {
  /** `import.meta.url`, given the module's place in dist/ or in a package. */
  urlOf(place: string): string {
    const file = place.startsWith(".") ? path.join(FOLDER, place) : require.resolve(place);
    return url.pathToFileURL(file).href;
  },
  /** A top-level `await`. It holds up every `import()` but those that `begin` itself makes before it returns. */
  await(begin: () => unknown): void {
    beginning = true;
    awaited.push(begin());
    beginning = false;
  },
  async import(imported: Promise<object>): Promise<object> {
    if (beginning) return imported;
    const module = await imported;
    for (const promise of awaited) await promise;
    return module;
  },
};

/** Runs a module of dist/src from the bundle; or by itself, if the last build could not make one. */
function launch(entry: string): void {
  const entries = readIfThere(path.join(FOLDER, "entries.json"));
  if (!entries) return void import(`../${entry}.js`);
  // At the end, the bytecode includes every function that has run.
  process.on("exit", saveBytecode);
  load(`./${JSON.parse(String(entries))[entry]}`);
}

export = launch;
