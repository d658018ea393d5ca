// JSON lines on standard error. Whatever is logged, no line holds the token or a raw control character.
import { destination, type Logger, pino, stdTimeFunctions } from "pino";
import { printable } from "../cli/output.js";
import { MB } from "./limits.js";
import { tokenProtocol } from "./protocol.js";

export function createLog(token?: string): Logger {
  const conceal = (_key: string, value: unknown): unknown =>
    typeof value === "string" && token
      ? value.replaceAll(tokenProtocol(token), "[token]").replaceAll(token, "[token]")
      : value;
  return pino(
    {
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      hooks: { streamWrite: (line) => `${printable(JSON.stringify(JSON.parse(line), conceal))}\n` },
    },
    // A log that nobody reads, or that is on a full disk, loses lines and does not stop the daemon.
    destination({ dest: 2, sync: false, maxLength: MB }).on("error", () => {}),
  );
}
