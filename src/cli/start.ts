// The command line, from its arguments to its exit code. Every command waits for this file's imports: keep them light.
import { diagnose } from "../runs/faults.js";
import { startSpare } from "../runs/spawn.js";
import { reportFailure } from "./output.js";

const args = process.argv.slice(2);
const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
const hasOwnLimit = flags.some((flag) => flag.startsWith("--memory-limit"));
if (["learn", "check", "inspect", "audit"].includes(args[0]) && !hasOwnLimit) startSpare();

// A reader that has gone, as with `| head`, changes neither the work nor the exit code.
process.stderr.on("error", () => {});
process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  if (code === "EPIPE") return;
  const failure = reportFailure({ code: "cannot-write", message: `cannot write the output: ${message}` }, false);
  process.on("exit", () => {
    process.exitCode = failure;
  });
});

import("./program.js")
  .then(({ runProgram }) => runProgram(args))
  .catch((error) => reportFailure(diagnose(error), flags.includes("--json")))
  .then((exitCode) => {
    // Not `process.exit`, which would cut off output that a pipe has yet to take.
    process.exitCode = exitCode;
  });
