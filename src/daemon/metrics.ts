// What /metrics tells Prometheus. No label holds a client's text, so the number of series is bounded.
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Ledger } from "../runs/ledger.js";
import { statusSchema } from "../schema/run.js";

const BUCKETS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10];

export class Metrics {
  readonly registry = new Registry();
  private readonly registers = [this.registry];
  readonly connections = this.gauge("connections", "Open connections, WebSockets included");
  readonly watchers = this.gauge("watchers", "Open WebSockets");
  readonly arriving = this.gauge("submissions_arriving", "Submissions being received or screened");
  readonly requests = new Histogram({
    name: "surmise_http_request_duration_seconds",
    help: "Time to answer a request",
    labelNames: ["route", "status"],
    buckets: BUCKETS,
    registers: this.registers,
  });

  constructor(ledger: Ledger, mostRuns: () => number) {
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 100 });
    // Gauges that are named like counters, which Prometheus's own checker rejects.
    for (const kind of ["handles", "requests", "resources"])
      this.registry.removeSingleMetric(`nodejs_active_${kind}_total`);
    new Gauge({
      name: "surmise_workers",
      help: "The most runs at work at once",
      registers: this.registers,
      collect() {
        this.set(mostRuns());
      },
    });
    new Gauge({
      name: "surmise_runs",
      help: "Runs in the store",
      labelNames: ["status"],
      registers: this.registers,
      collect() {
        const counts = ledger.countByStatus();
        for (const status of statusSchema.options) this.set({ status }, counts[status]);
      },
    });
    const events = this.counter("events", "Events that this daemon has stored", "type");
    const results = this.counter("results", "Results of this daemon's runs", "verdict");
    ledger.events.subscribe((event) => {
      events.inc({ type: event.type });
      if (event.type === "finished") for (const { verdict } of event.results) results.inc({ verdict });
    });
  }

  private gauge(name: string, help: string): Gauge {
    return new Gauge({ name: `surmise_${name}`, help, registers: this.registers });
  }

  private counter(name: string, help: string, label: string): Counter {
    return new Counter({ name: `surmise_${name}_total`, help, labelNames: [label], registers: this.registers });
  }
}
