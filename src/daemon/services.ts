import type { Logger } from "pino";
import { diagnose } from "../runs/faults.js";
import type { Fleet } from "../runs/fleet.js";
import type { Ledger } from "../runs/ledger.js";
import type { Gate } from "./gate.js";
import type { Capacity } from "./limits.js";
import type { Metrics } from "./metrics.js";
import { Refusal, statusOf } from "./refusal.js";

/** What the HTTP side and the WebSocket share. */
export interface Services {
  readonly ledger: Ledger;
  readonly gate: Gate;
  readonly capacity: Capacity;
  readonly workers: number;
  readonly fleet?: Fleet;
  readonly metrics: Metrics;
  readonly log: Logger;
}

/** What a client is told of anything thrown. A stack goes to the log only. */
export function refusalOf(error: unknown, { ledger, log }: Services): Refusal {
  if (error instanceof Refusal) return error;
  const { excerpt: _stack, ...fault } = diagnose(error, ledger.store);
  const status = statusOf(fault);
  if (status >= 500) log.error({ err: error }, "a request failed");
  return new Refusal(status, fault);
}
