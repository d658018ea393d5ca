import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { symlink } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { scratch } from "../../scratch.js";
import { isRunning, until } from "../runs/daemons.mjs";
import { ENDLESS, example, root, user } from "../surmise.js";

/** A copy of the build that has never run. */
async function installed() {
  const home = scratch();
  const filter = (file) => !/\.bytecode|\.d\.ts$|dist\/dashboard/.test(file);
  for (const part of ["dist", "package.json"]) cpSync(join(root, part), join(home, part), { recursive: true, filter });
  await symlink(join(root, "node_modules"), join(home, "node_modules"));
  const bundle = join(home, "dist/bundle");
  const command = [join(home, "dist/src/cli/main.js"), "learn", example("lock.lts"), "--store", ":memory:", "--json"];
  return {
    bundle,
    bytecode: () => readdirSync(bundle).flatMap((name) => (name.includes(".bytecode") ? [join(bundle, name)] : [])),
    async learn(...flags) {
      const { stdout, stderr } = await promisify(execFile)(process.execPath, [...command, ...flags]);
      expect([JSON.parse(stdout).results[0].verdict, stderr]).toEqual(["holds", ""]);
    },
  };
}

/** A user whose runs' processes first execute `code`. */
function preloading(code) {
  const owner = user({ NODE_OPTIONS: "--require ./preload.cjs" });
  const isChild = 'require("worker_threads").isMainThread && process.argv[1].endsWith("child.cjs")';
  const tell = 'const tell = (news) => require("fs").writeFileSync("told", JSON.stringify(news));';
  owner.save("preload.cjs", `${tell} if (${isChild}) { ${code} }`);
  const file = join(owner.home, "told");
  const told = async () => JSON.parse(await until("it tells", () => existsSync(file) && readFileSync(file, "utf8")));
  return { ...owner, told };
}

test("bytecode is made once, replaced if V8 refuses it, and done without if it cannot be written", async () => {
  const { bytecode, learn } = await installed();
  await Promise.all([learn(), learn()]);
  const files = bytecode();
  expect(files.join()).toMatch(/cli-start.*runs-child/);
  const identities = () => bytecode().map((file) => statSync(file).ino);
  const before = identities();
  await learn("--memory-limit", "500");
  expect(identities()).toEqual(before);

  // V8's version is in the second word.
  const spoilers = [(bytes) => bytes.fill(7, 4, 8), (bytes) => bytes.subarray(0, bytes.length >> 1), () => ""];
  const spoilt = files.map((file, index) => Buffer.from(spoilers[index % 3](readFileSync(file))));
  for (const [index, file] of files.entries()) writeFileSync(file, spoilt[index]);
  await learn();
  expect(files.filter((file, index) => readFileSync(file).equals(spoilt[index]))).toEqual([]);

  // Permissions would not stop root.
  for (const file of files) {
    rmSync(file);
    mkdirSync(file);
  }
  await learn();
  expect(bytecode()).toEqual(files);
});

test("without a bundle, the modules run by themselves", async () => {
  const { bundle, learn } = await installed();
  rmSync(bundle, { recursive: true });
  await learn();
});

test("a run's process keeps the limits on its heap and its stack", async () => {
  const { run, told } = preloading(`
    const depth = () => { try { return depth() + 1; } catch { return 0; } };
    const first = depth();
    process.on("exit", () => tell([require("v8").getHeapStatistics().heap_size_limit / 2 ** 20, depth() / first]));`);
  expect(await run("learn", example("lock.lts"), "--memory-limit", "300")).toMatchObject({ code: 0 });
  const [heapMb, shareOfStack] = await told();
  expect(heapMb).toBeGreaterThanOrEqual(300);
  expect(heapMb).toBeLessThan(600);
  expect(shareOfStack).toBeGreaterThan(0.6);
});

test("a process that was started ahead ends with a command that had no work for it", async () => {
  const { run, told } = preloading("tell(process.pid);");
  expect(await run("learn", "absent.lts")).toMatchObject({ code: 2 });
  const pid = await told();
  await until("it has ended", () => !isRunning(pid), 20);
});

test("a watchdog that starts late ends a stuck process whose parent is killed", async () => {
  const { start, save, told } = preloading(`
    process.uptime = () => {
      process.memoryUsage.rss = () => {
        tell(process.pid);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);
      };
      return 2;
    };`);
  const { child } = start(["learn", save("endless.lts", ENDLESS)]);
  const pid = await told();
  child.kill("SIGKILL");
  await until("it has ended", () => !isRunning(pid), 20);
});
