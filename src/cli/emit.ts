// `--emit DIR`, for every command that has a run's results at hand.
import type { Diagnostic } from "../../models/input/error.js";
import type { SourceFile } from "../../models/input/source.js";
import type { Client } from "../daemon/client.js";
import { diagnose } from "../runs/faults.js";
import { counted, print } from "./output.js";

export type EmitFlags = { emit?: string };

/** Refuses a folder that evidence could not go to, before any work is done. */
export async function checkEmit({ emit }: EmitFlags): Promise<void> {
  if (emit !== undefined) (await import("../evidence/folder.js")).checkFolder(emit);
}

/** Writes the evidence if it is asked for, and gives what kept it from that. The results are reported either way. */
export async function emit(
  { emit: folder }: EmitFlags,
  evidence: () => Promise<readonly SourceFile[]>,
): Promise<Diagnostic | undefined> {
  if (folder === undefined) return undefined;
  try {
    const files = await evidence();
    (await import("../evidence/folder.js")).writeEvidence(folder, files);
    print([`The evidence is in ${folder}: ${counted(files.length, "file")}.`], process.stderr);
    return undefined;
  } catch (error) {
    return diagnose(error);
  }
}

export async function download(client: Client, id: string): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  for (const { name } of (await client.evidence(id)).files)
    files.push({ name, bytes: await client.evidenceFile(id, name) });
  return files;
}
