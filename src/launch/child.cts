// Where a run's process begins. It sets V8 up for a program whose runs are often short.
import v8 = require("node:v8");
import launch = require("./bundle.cjs");

const DEFAULT_STACK_KB = process.arch === "arm64" ? 864 : 984;

// V8 has read its limits by now, and uses bytecode only under the flags that it was made with. Forgetting the heap
// limit lets all runs share ours; forgetting the stack's for a moment lets Node use its own.
v8.setFlagsFromString(`--max-old-space-size=0 --stack-size=${DEFAULT_STACK_KB}`);
for (const builtIn of ["node:crypto", "node:os", "node:worker_threads"]) require(builtIn);
for (const flag of process.execArgv) if (flag.startsWith("--stack-size=")) v8.setFlagsFromString(flag);

// As it comes, V8 spends more on optimising than a short run spends on its work, above all in the SAT solver. With these
// budgets, a function is optimised only once it has run for about as long as that takes.
v8.setFlagsFromString("--wasm-lazy-validation --wasm-tiering-budget=1000000000");
// Later versions count calls instead, and complain of this flag.
if (process.versions.v8.startsWith("11.3.")) v8.setFlagsFromString("--interrupt-budget=400000");

launch("runs/child");
