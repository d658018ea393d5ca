// Makes the process for a run. Node takes as long to start as a small model takes to verify, so a command may start
// one ahead of need, while it loads its own code and reads its flags.
import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { fileURLToPath } from "node:url";
import type { Options } from "../schema/options.js";
import { nodeFlags } from "./limits.js";

const CHILD = fileURLToPath(new URL("../launch/child.cjs", import.meta.url));

let spare: { child: ChildProcess; flags: string } | undefined;

function spawnWith(flags: readonly string[]): ChildProcess {
  // Given this, Node reads every certificate before it runs a line. A run opens no connection.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  return spawn(process.execPath, [...flags, CHILD], { env, stdio: ["pipe", "ignore", "pipe", "pipe"] });
}

const handlesOf = (child: ChildProcess): (ChildProcess | Socket)[] => [
  child,
  ...(child.stdio.filter((stream) => stream !== null) as Socket[]),
];

/** If no run takes it, it does not keep this process alive, and ends with it. */
export function startSpare(): void {
  const flags = nodeFlags({});
  const child = spawnWith(flags).on("error", () => {});
  if (child.pid === undefined) return;
  for (const handle of handlesOf(child)) handle.unref();
  spare = { child, flags: String(flags) };
}

/** A process that waits for its orders, and has had no others. */
export function spawnChild(options: Options): ChildProcess {
  const flags = nodeFlags(options);
  const { child, flags: itsFlags } = spare ?? {};
  spare = undefined;
  if (child?.exitCode === null && child.signalCode === null && itsFlags === String(flags)) {
    for (const handle of handlesOf(child)) handle.ref();
    return child;
  }
  child?.kill("SIGKILL");
  return spawnWith(flags);
}
