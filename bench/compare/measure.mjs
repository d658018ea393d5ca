// Runs one command under a cap, and measures it together with every process that it starts.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";

const SAMPLE_MS = 20;
const TICKS_PER_SECOND = 100;
/** Bash reports wall, user and system time on descriptor 3, and leaves its own start out. */
const TIMED = 'TIMEFORMAT="%3R %3U %3S"; { time "$@" 2>&4 3>&- 4>&-; } 4>&2 2>&3';

function readProc(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "latin1");
  } catch {
    return "";
  }
}

function kill(pid) {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It has ended.
  }
}

/** The descendants of a session's leader, as /proc shows them. Without /proc it stays empty. */
class ProcessTree {
  #live = new Set();
  #strangers = new Set();
  #ticks = new Map();
  peakKilobytes = 0;

  constructor(leader) {
    this.leader = leader;
  }

  sample() {
    const pids = existsSync("/proc/self/stat") ? readdirSync("/proc").map(Number).filter(Boolean) : [];
    this.#live.clear();
    let sum = 0;
    for (const pid of pids.filter((pid) => pid !== this.leader && !this.#strangers.has(pid))) {
      const stat = readProc(pid, "stat");
      const [, parent, , session, , , , , , , , user, system] = stat
        .slice(stat.lastIndexOf(")") + 2)
        .split(" ")
        .map(Number);
      if (!stat || !(session === this.leader || this.#ticks.has(parent) || this.#ticks.has(pid))) {
        this.#strangers.add(pid);
        continue;
      }
      this.#live.add(pid);
      this.#ticks.set(pid, user + system);
      const status = readProc(pid, "status");
      sum += Number(/VmRSS:\s*(\d+)/.exec(status)?.[1] ?? 0);
      this.peakKilobytes = Math.max(this.peakKilobytes, sum, Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0));
    }
  }

  get cpu() {
    return [...this.#ticks.values()].reduce((sum, ticks) => sum + ticks, 0) / TICKS_PER_SECOND;
  }

  end() {
    this.sample();
    for (const pid of [-this.leader, ...this.#live]) kill(pid);
  }
}

function collect(stream) {
  const chunks = [];
  stream.on("data", (chunk) => chunks.push(chunk));
  return () => Buffer.concat(chunks).toString();
}

/** Gives `{ wall, cpu, megabytes, killed, stdout, stderr }`, with times in seconds. */
export async function measure(command, cap, cwd) {
  const started = performance.now();
  const shell = spawn("bash", ["-c", TIMED, "bash", ...command], {
    cwd,
    detached: true,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const [stdout, stderr, clock] = shell.stdio.slice(1).map(collect);
  const tree = new ProcessTree(shell.pid);
  const end = () => tree.end();
  const timers = [setInterval(() => tree.sample(), SAMPLE_MS), setTimeout(end, cap * 1000)];
  process.on("exit", end);
  shell.on("exit", () => {
    for (const timer of timers) clearTimeout(timer);
    process.off("exit", end);
    end();
  });
  const [, signal] = await once(shell, "close");
  const reported = /(\d+\.\d+) (\d+\.\d+) (\d+\.\d+)\s*$/.exec(clock().replaceAll(",", "."));
  const [wall, user, system] = reported?.slice(1).map(Number) ?? [(performance.now() - started) / 1000, 0, 0];
  return {
    wall,
    // The shell misses a process that nobody waited for, and the samples miss the last moment of each.
    cpu: Math.max(user + system, tree.cpu),
    megabytes: tree.peakKilobytes / 1024 || undefined,
    killed: signal !== null,
    stdout: stdout(),
    stderr: stderr(),
  };
}
