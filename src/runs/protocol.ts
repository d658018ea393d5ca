// What passes between a process that owns a run and the child that does its work.
import type { Diagnostic } from "../../models/input/error.js";
import type { Inspection } from "../engine/inspect.js";
import type { Job, Lane } from "../engine/job.js";
import type { Audit } from "../evidence/audit.js";
import type { Evidence } from "../evidence/files.js";
import type { PackedEvidence } from "../evidence/gather.js";
import type { Outline } from "../schema/outline.js";
import type { Progress } from "../schema/progress.js";
import type { Result } from "../schema/results.js";
import type { Lookup } from "./lookups.js";

export type Task =
  | {
      readonly kind: "verify";
      readonly run: string;
      readonly job: Job;
      readonly store: string;
      readonly lane?: Lane;
      /** It asks its parent for stored answers instead. */
      readonly isRelayed?: boolean;
    }
  | { readonly kind: "validate" | "outline"; readonly job: Job }
  | { readonly kind: "inspect"; readonly job: Omit<Job, "command">; readonly countStates: boolean }
  | { readonly kind: "evidence"; readonly job: Job; readonly results: readonly Result[] }
  | { readonly kind: "audit"; readonly job: Omit<Job, "command">; readonly evidence: Evidence };

export interface Values {
  readonly verify: readonly Result[];
  readonly validate: null;
  readonly inspect: Inspection;
  readonly evidence: PackedEvidence;
  readonly audit: Audit;
  readonly outline: Outline;
}

/** What the child's watchdog enforces. */
export interface Leash {
  readonly parent: number;
  readonly mostBytes: number;
  /** Whether the watchdog starts only once the engine has run for a second. Its thread costs more than a small run. */
  readonly mayWait: boolean;
}

/** The child's standard input, in V8's serialisation. The parent asks it to stop by writing a reason to `stopFile`. */
export interface Orders {
  readonly task: Task;
  readonly leash: Leash;
  readonly stopFile: string;
}

/**
 * The child writes one of these a line, as JSON, to `MESSAGE_FD`. `stored` comes when it first adds to the cache.
 * After a `lookup` it reads one line of `Reply` from there. A value or an error is its last.
 */
export type Message<Value> =
  { progress: Progress } | { stored: true } | { lookup: Lookup } | { value: Value } | { error: Diagnostic };

/** Where the parent tells a lane what the others have decided: one `News` a line, as JSON. */
export const newsFile = (stopFile: string): string => `${stopFile}-news`;

export const MESSAGE_FD = 3;

/** The watchdog's last words, on standard error. */
export const OVER_MEMORY = "surmise: over the memory limit";
