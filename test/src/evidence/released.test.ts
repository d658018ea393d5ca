// The first release wrote these folders. Never write them again: if today's writers make other files from the same
// claims, raise the package's version, since an audit remakes the files of its own version.
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { readEvidence } from "../../../src/evidence/folder.js";
import { audited } from "./evidence.js";

test.each(["lock", "crossing"])("the released evidence for %s still stands", async (name) => {
  const evidence = readEvidence(fileURLToPath(new URL(`../../fixtures/evidence-1/${name}`, import.meta.url)));
  expect(await audited(evidence)).toMatchObject({
    verdict: "stands",
    altered: [],
    claims: [{ outcome: "confirmed", by: "premises" }],
  });
});
