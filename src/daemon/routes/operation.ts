// The routes of those who operate a daemon: its store, its metrics and its description.
import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { manifest } from "../../manifest.js";
import { boundsSchema, prunedSchema, storeStatsSchema } from "../../schema/cache.js";
import { eventSchema } from "../../schema/events.js";
import { eventsQuerySchema } from "../../schema/requests.js";
import { fleetSchema } from "../../schema/workers.js";
import { readJson } from "../body.js";
import { errand } from "../errands.js";
import { refusal } from "../refusal.js";
import type { Services } from "../services.js";
import { type App, failure, json, refusals } from "./describe.js";

const stats = createRoute({
  method: "get",
  path: "/api/cache",
  operationId: "getCache",
  summary: "Tell what the store holds",
  responses: { 200: json(storeStatsSchema, "Its sizes"), ...refusals },
});

const prune = createRoute({
  method: "post",
  path: "/api/cache/prune",
  operationId: "pruneCache",
  summary: "Bound the store by size or age",
  request: { body: { ...json(boundsSchema, "At least one bound"), required: true } },
  responses: { 200: json(prunedSchema, "What was removed"), 400: failure("Bad bounds"), ...refusals },
});

const workers = createRoute({
  method: "get",
  path: "/api/workers",
  operationId: "listWorkers",
  summary: "List the workers that take this daemon's runs through Redis",
  responses: { 200: json(fleetSchema, "Oldest first"), ...refusals },
});

const events = createRoute({
  method: "get",
  path: "/api/events",
  operationId: "watchEvents",
  summary: "A WebSocket of one run's events, or of the status changes of all runs",
  request: { query: eventsQuerySchema },
  responses: {
    101: json(eventSchema, "Each message is one event"),
    400: failure("A bad query, or not a WebSocket"),
    404: failure("There is no such run"),
    ...refusals,
  },
});

const metricsRoute = createRoute({
  method: "get",
  path: "/metrics",
  operationId: "getMetrics",
  summary: "Metrics for Prometheus",
  responses: { 200: { content: { "text/plain": { schema: z.string() } }, description: "Format 0.0.4" }, ...refusals },
});

const description = createRoute({
  method: "get",
  path: "/api/openapi.json",
  operationId: "getOpenApi",
  summary: "This document",
  responses: { 200: json(z.looseObject({}), "OpenAPI 3.1"), ...refusals },
});

export function addOperationRoutes(app: App, { ledger, fleet, metrics, log }: Services): void {
  // One process at a time, however many ask.
  let last: Promise<unknown> = Promise.resolve();
  function inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const done = last.then(work);
    last = done.catch(() => {});
    return done;
  }

  app.openapi(stats, async (context) => context.json(await inTurn(() => errand("cacheStats", ledger.store)), 200));

  app.openAPIRegistry.registerPath(prune);
  app.post(prune.getRoutingPath(), async (context) => {
    const bounds = await readJson(context.env.incoming, boundsSchema);
    context.env.incoming.socket.setTimeout(0);
    const pruned = await inTurn(() => errand("cachePrune", ledger.store, bounds));
    log.info(bounds, "pruned");
    return context.json(pruned, 200);
  });

  app.openapi(workers, (context) => context.json(fleet?.view() ?? { redis: "none" as const, workers: [] }, 200));

  app.openapi(events, () => {
    throw refusal(400, "bad-request", "this route is a WebSocket", "a proxy must pass the Upgrade header on");
  });

  app.openapi(metricsRoute, async (context) =>
    context.text(await metrics.registry.metrics(), 200, { "Content-Type": metrics.registry.contentType }),
  );

  app.openAPIRegistry.registerComponent("securitySchemes", "token", { type: "http", scheme: "bearer" });
  let document: object | undefined;
  app.openapi(description, (context) => {
    const { version, description } = manifest();
    const info = { title: "Surmise", version, description };
    document ??= app.getOpenAPI31Document({ openapi: "3.1.0", info, security: [{ token: [] }] });
    return context.json({ ...document }, 200);
  });
}
