// Compiles the grammars, the dashboard and the source into dist/.
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./project.mjs";

await import("./parsers.mjs");
await import("./bundle.mjs");
try {
  await import("./dashboard.mjs");
} finally {
  run(process.execPath, [join(root, "node_modules/typescript/bin/tsc")]);
}
chmodSync(join(root, JSON.parse(readFileSync(join(root, "package.json"), "utf8")).bin.surmise), 0o755);
writeFileSync(join(root, "dist/.built"), "");
