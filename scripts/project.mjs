// What the build scripts share: where the project is, and which files are its source.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const layers = ["models", "checkers", "learners", "teachers", "store", "src"];

/** Every file of the source folders, relative to the root. */
export const sourceFiles = () =>
  layers
    .filter((layer) => existsSync(join(root, layer)))
    .flatMap((layer) => readdirSync(join(root, layer), { recursive: true }).map((file) => join(layer, file)))
    .filter((file) => /\.\w+$/.test(file));

/** Runs a program in the root with its output on standard error, and ends this process if it fails. */
export function run(program, args) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: ["ignore", 2, 2] });
  if (error) console.error(`${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Writes a file that a running program may read at any moment: it appears whole. */
export function publish(file, content) {
  mkdirSync(dirname(file), { recursive: true });
  const draft = join(dirname(file), `.draft-${process.pid}`);
  writeFileSync(draft, content);
  renameSync(draft, file);
}

const KEPT_MS = 10 * 60_000;

/** Removes the files of earlier builds, except recent ones: running programs and open pages may yet ask for those. */
export function removeOld(folder, isWanted = () => false) {
  for (const name of readdirSync(folder)) {
    const file = join(folder, name);
    const age = Date.now() - statSync(file, { throwIfNoEntry: false })?.mtimeMs;
    if (age > KEPT_MS && !isWanted(name)) rmSync(file, { force: true });
  }
}
