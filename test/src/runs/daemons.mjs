// Real daemons on loopback, for the tests and the soak script alike.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import Sqlite from "better-sqlite3";
import WebSocket from "ws";

export const main = fileURLToPath(new URL("../../../dist/src/cli/main.js", import.meta.url));
const TOKEN = "a-token-for-the-durability-tests";
const signed = { Authorization: `Bearer ${TOKEN}` };
/** A test may be busy for longer than the daemon keeps an idle connection, and would then write to a closed one. */
const headers = { ...signed, "Content-Type": "application/json", Connection: "close" };

/** Waits until `look` gives something, and gives that. */
export async function until(what, look, seconds = 100) {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await sleep(25)) {
    const seen = await look();
    if (seen) return seen;
  }
  throw new Error(`waited in vain until ${what}`);
}

/** Linux only. A process that has ended has no program, even before it is reaped. */
export const isRunning = (pid) => existsSync(`/proc/${pid}/exe`);

export function childrenOf(pid) {
  const list = `/proc/${pid}/task/${pid}/children`;
  return existsSync(list) ? readFileSync(list, "utf8").split(" ").filter(Boolean).map(Number) : [];
}

export function assertWhole(events) {
  assert.deepEqual(
    events.map(({ seq }) => seq),
    events.map((_, index) => index + 1),
  );
}

export function assertIntact(store) {
  const database = new Sqlite(store, { readonly: true });
  const findings = [database.pragma("integrity_check", { simple: true }), database.pragma("foreign_key_check")];
  database.close();
  assert.deepEqual(findings, ["ok", []]);
}

/** Serves the store `store.sqlite` of `home`. The caller ends it with `kill`. */
export async function startDaemon(home, { workers = 2, env = {}, flags = [] } = {}) {
  const store = join(home, "store.sqlite");
  const child = spawn(
    process.execPath,
    [main, "serve", "--port", "0", "--workers", `${workers}`, "--store", store, ...flags],
    {
      cwd: home,
      env: { PATH: process.env.PATH, XDG_DATA_HOME: home, SURMISE_TOKEN: TOKEN, ...env },
    },
  );
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      output += text;
    });
  }
  const exited = once(child, "exit");
  const [, url] = await until("the daemon listens", () => {
    assert.equal(child.exitCode, null, output);
    return /listening on (http:\S+)\s/.exec(output);
  });

  async function call(method, path, body) {
    const response = await fetch(`${url}/api/runs${path}`, { method, headers, body: body && JSON.stringify(body) });
    return { code: response.status, ...JSON.parse((await response.text()) || "{}") };
  }

  return {
    pid: child.pid,
    store,
    call,
    output: () => output,
    fleet: async () => (await fetch(`${url}/api/workers`, { headers })).json(),
    async submit(job) {
      const answer = await call("POST", "", job);
      assert.equal(answer.code, 201, JSON.stringify(answer));
      return answer.id;
    },
    reaches: (id, status) =>
      until(`run ${id} is ${status}`, async () => {
        const run = await call("GET", `/${id}`);
        assert.ok(status === "failed" || run.status !== "failed", JSON.stringify(run));
        return run.status === status && run;
      }),
    /** All the events of a run, once it has ended. */
    async events(id) {
      const socket = new WebSocket(`${url.replace("http", "ws")}/api/events?run=${id}`, { headers: signed });
      const events = [];
      socket.on("message", (text) => events.push(JSON.parse(text)));
      await once(socket, "close");
      return events;
    },
    /** Gives the exit code, once the daemon's children have gone too. */
    async kill(signal = "SIGKILL") {
      const children = child.exitCode === null && child.signalCode === null ? childrenOf(child.pid) : [];
      child.kill(signal);
      const [code] = await exited;
      await until("no child outlives the daemon", () => !children.some(isRunning), 20);
      return code;
    },
  };
}
