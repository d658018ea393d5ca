// Evidence made, edited and audited in this process.
import { readFileSync } from "node:fs";
import { verify } from "../../../src/engine/verify.js";
import { audit } from "../../../src/evidence/audit.js";
import { digestOfClaims, sha256 } from "../../../src/evidence/files.js";
import { packedEvidence } from "../../../src/evidence/gather.js";
import { newHost } from "../../support/context.js";
import { example } from "../surmise.js";

export const exampleText = (name) => readFileSync(example(name), "utf8");
export const filesOf = (texts) => Object.entries(texts).map(([name, text]) => ({ name, bytes: Buffer.from(text) }));

/** Replaces text that must be there. */
export function edited(text, from, to) {
  const result = text.replace(from, to);
  if (result === text) throw new Error(`there is no ${from} in ${text}`);
  return result;
}

export const LOCK = exampleText("lock.lts");

export const RELAY = `MODULE source VAR out : boolean; ASSIGN init(out) := FALSE; next(out) := FALSE;
MODULE relay(feed) VAR out : boolean; ASSIGN init(out) := FALSE; next(out) := feed;
MODULE clock VAR tick : 0..3; ASSIGN init(tick) := 0; next(tick) := (tick + 1) mod 4;
MODULE main
VAR a : source;
VAR b : relay(a.out);
VAR c : clock;
INVARSPEC !b.out
`;

export const CHANNEL = {
  "sender.aut": 'des (0, 3, 3)\n(0, "in", 1)\n(1, "send", 2)\n(2, "ack", 0)\n',
  "receiver.aut": 'des (0, 3, 3)\n(0, "send", 1)\n(1, "out", 2)\n(2, "ack", 0)\n',
  "order.aut": 'des (0, 2, 2)\n(0, "in", 1)\n(1, "out", 0)\n',
};

/** Three latches that stay 0: each copies the one before, and the first itself. */
export const SHIFT = "aag 3 0 3 0 0 1\n2 2\n4 2\n6 4\n6\nl0 a\nl1 b\nl2 c\n";

export async function emitted(texts, options = {}, command = "learn") {
  const job = { command, files: filesOf(texts), options };
  const results = await verify(job, newHost());
  const { files } = await packedEvidence(job, results, newHost());
  const [[, manifest], ...rest] = files.map(({ name, base64 }) => [name, Buffer.from(base64, "base64")]);
  return { results, manifest: JSON.parse(manifest), files: new Map(rest), strays: [] };
}

export const audited = (evidence, texts = {}, options = {}) => audit(evidence, filesOf(texts), options, newHost());

/** With one file changed, and its digest brought in line. */
export function forged({ manifest, files }, name, change) {
  const bytes = Buffer.from(change(files.get(name).toString("latin1")), "latin1");
  const entries = manifest.files.map((entry) => (entry.name === name ? { ...entry, sha256: sha256(bytes) } : entry));
  return { manifest: { ...manifest, files: entries }, files: new Map([...files, [name, bytes]]), strays: [] };
}

/** With the manifest changed, and its digest brought in line. */
export function withClaim(evidence, change) {
  const manifest = structuredClone(evidence.manifest);
  change(manifest.claims[0], manifest);
  return { ...evidence, manifest: { ...manifest, claimsSha256: digestOfClaims(manifest.claims) } };
}
