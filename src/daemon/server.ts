// Puts the daemon together: the store, the queue, HTTP and the WebSocket.
import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { availableParallelism } from "node:os";
import { getRequestListener } from "@hono/node-server";
import { InputError } from "../../models/input/error.js";
import { Ledger } from "../runs/ledger.js";
import { Queue } from "../runs/queue.js";
import { ensureToken } from "./access.js";
import { urlOf } from "./address.js";
import { createApp } from "./app.js";
import { Connections } from "./connections.js";
import { Gate } from "./gate.js";
import type { Capacity } from "./limits.js";
import { createLog } from "./log.js";
import { Metrics } from "./metrics.js";
import { announce } from "./presence.js";
import { EventStream } from "./stream.js";

export interface DaemonSettings extends Capacity {
  readonly host: string;
  /** Further names that the daemon answers to. */
  readonly allowHost?: readonly string[];
  readonly port: number;
  /** Default: the cores, or with Redis as many runs as its workers take. */
  readonly workers?: number;
  readonly redis?: string;
  readonly store: string;
}

export interface Daemon {
  readonly url: string;
  /** Saves the answers of the runs at work, and leaves them queued for the next start. */
  close(): Promise<void>;
}

async function listen(server: Server, { host, port }: DaemonSettings): Promise<string> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== "EADDRINUSE") throw new InputError("cannot-listen", `cannot listen on ${host}: ${message}`);
    const hint = "a daemon may be running there already; choose another with --port, or a free one with --port 0";
    throw new InputError("port-in-use", `port ${port} of ${host} is in use`, undefined, hint);
  }
  return urlOf(host, (server.address() as AddressInfo).port);
}

export async function startDaemon(settings: DaemonSettings): Promise<Daemon> {
  const { store, redis, workers = availableParallelism(), host, allowHost = [] } = settings;
  const token = ensureToken();
  const ledger = new Ledger(store, { thorough: true });
  const log = createLog(token);
  const gate = new Gate(token, host, allowHost);
  const warn = (trouble: string): void => log.warn({ trouble }, "Redis");
  const fleet =
    redis === undefined ? undefined : await (await import("../cluster/dispatcher.js")).openFleet(redis, ledger, warn);
  const mostRuns = fleet ? (settings.workers ?? Number.POSITIVE_INFINITY) : workers;
  const metrics = new Metrics(ledger, () => Math.min(mostRuns, fleet?.places ?? mostRuns));
  const services = { ledger, gate, capacity: settings, workers, fleet, metrics, log };
  const connections = new Connections(services);
  const stream = new EventStream(services, connections);
  const { server } = connections;
  server.on("request", getRequestListener(createApp(services, connections).fetch, { autoCleanupIncoming: false }));
  server.on("upgrade", (request, socket, head) => stream.upgrade(request, socket, head));
  const url = await listen(server, settings).catch(async (error) => {
    await fleet?.close();
    throw error;
  });
  // Such as a connection that could not be accepted for lack of file descriptors.
  server.on("error", (error) => log.error({ err: error }, "a connection failed"));
  let withdraw = (): void => {};
  try {
    withdraw = announce(store);
  } catch (error) {
    log.warn({ err: error }, "commands on this store will not know of this daemon");
  }

  ledger.events.subscribe((event) => {
    if (event.type === "status") log.info({ run: event.run }, event.status);
    if (event.type === "finished") log.info({ run: event.run, error: event.error }, event.status);
  });
  const onFault = (error: unknown): void => log.error({ err: error }, "the queue could not use the store");
  const queue = new Queue(ledger, mostRuns, onFault, fleet);
  log.info({ url, store, workers }, "listening");
  return {
    url,
    async close() {
      withdraw();
      server.close();
      server.closeAllConnections();
      await queue.close();
      await fleet?.close();
      stream.close();
      ledger.close();
      log.info("stopped");
    },
  };
}
