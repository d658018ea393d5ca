import { z } from "zod";

export const workerSchema = z.object({
  id: z.string(),
  name: z.string(),
  version: z.string(),
  jobs: z.int().min(1).describe("How many processes it runs at once"),
  since: z.string().describe("When it started"),
});

export const fleetSchema = z.object({
  redis: z.enum(["none", "connected", "lost"]).describe("Without Redis, the daemon does its runs itself"),
  workers: z.array(workerSchema.extend({ runs: z.array(z.string()).describe("The run of each busy process") })),
});

export type WorkerEntry = z.infer<typeof workerSchema>;
export type FleetView = z.infer<typeof fleetSchema>;
