// Preloaded into a daemon and its children. In a run's process, the engine's first look at its memory goes wrong in
// the way that the file `mishap` names, if the run has a memory limit: a stand-in for code that hangs, leaks or crashes.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

if (isMainThread && process.argv[1].endsWith("child.cjs") && process.execArgv.includes("--max-old-space-size=200")) {
  const { rss } = process.memoryUsage;
  process.memoryUsage.rss = () => {
    if (!existsSync("mishap")) return rss();
    const mishap = readFileSync("mishap", "utf8");
    if (mishap === "crash") process.kill(process.pid, "SIGABRT");
    writeFileSync("stuck", `${process.pid}`);
    for (const hoard = []; ; ) if (mishap === "leak" && hoard.length < 600) hoard.push(Buffer.alloc(1 << 20, 1));
  };
}
