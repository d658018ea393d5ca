// Where the children of a daemon's runs work, if not on its own machine.
import type { Observable } from "rxjs";
import type { Progress } from "../schema/progress.js";
import type { Result } from "../schema/results.js";
import type { FleetView } from "../schema/workers.js";
import type { Child } from "./process.js";
import type { Task } from "./protocol.js";

export type Verifying = Extract<Task, { kind: "verify" }>;
export type Report = (progress: readonly Progress[]) => void;

export interface Fleet {
  /** How many children it can run at once, and how many more than it does. */
  readonly places: number;
  readonly spare: number;
  /** Emits when that may have grown. */
  readonly changes: Observable<void>;
  start(task: Verifying, report: Report): Child<readonly Result[]>;
  view(): FleetView;
  close(): Promise<void>;
}
