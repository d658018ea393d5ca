// A real Redis on loopback, and real workers, each with a folder of its own. The caller ends them with `kill`.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { main, until } from "../runs/daemons.mjs";

export const hasRedis = !spawnSync("redis-server", ["--version"]).error;

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function launch(program, args, settings, ready) {
  const child = spawn(program, args, settings);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      output += text;
    });
  }
  const exited = once(child, "exit");
  await until(`${program} is ready`, () => {
    assert.equal(child.exitCode, null, output);
    return ready.test(output);
  });
  async function kill(signal = "SIGKILL") {
    child.kill(signal);
    return (await exited)[0];
  }
  return { pid: child.pid, output: () => output, kill };
}

/** It saves nothing, so it starts empty. */
export async function startRedis(home, { port, flags = [] } = {}) {
  const chosen = port ?? (await freePort());
  const args = ["--bind", "127.0.0.1", "--port", `${chosen}`, "--save", "", ...flags];
  const server = await launch("redis-server", args, { cwd: home }, /Ready to accept connections/);
  return { ...server, port: chosen, url: `redis://127.0.0.1:${chosen}` };
}

export function startWorker(home, url, name) {
  const env = { PATH: process.env.PATH, HOME: home, XDG_DATA_HOME: home };
  const args = [main, "worker", "--redis", url, "--jobs", "1", "--name", name];
  return launch(process.execPath, args, { cwd: home, env }, /takes runs from Redis/);
}
