// npm's `prepare`: builds dist/ from nothing for `npm pack`, `npm link` and an install from git, which runs no `prepack`.
import { existsSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./project.mjs";

const { npm_command, npm_config_global, npm_config_local_prefix, _PACOTE_NO_PREPARE_ } = process.env;
// npm also runs it whenever it installs this project's own dependencies, as it does first in a clone that it will pack.
const isHere = npm_config_local_prefix && realpathSync(npm_config_local_prefix) === realpathSync(root);
const onlyInstalls = ["ci", "install"].includes(npm_command) && isHere && npm_config_global !== "true";

// For `--global` from git, npm links its temporary clone over the folder that it is still filling with dependencies.
if (_PACOTE_NO_PREPARE_ && npm_config_global === "true") {
  console.error(
    'npm cannot install Surmise globally straight from git. Use: npm install --global "$(npm pack -s URL)"',
  );
  process.exit(1);
}
if (!onlyInstalls) {
  if (!existsSync(join(root, "node_modules/typescript"))) {
    run("npm", ["ci", "--include=dev", "--global=false", `--prefix=${root}`]);
  }
  rmSync(join(root, "dist"), { recursive: true, force: true });
  await import("./build.mjs");
}
