// Runs a page's `console` blocks in one shell, as a reader would type them. docs/architecture.md gives the notation.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { scratch } from "../scratch.js";
import { main, root, user } from "../src/surmise.js";
import { blocksOf } from "./pages.js";

/** The files to write and the commands to type, in order. */
export const stepsOf = (page) =>
  blocksOf(page).flatMap(({ info, text }) => {
    const file = /\bfile=(\S+)/.exec(info)?.[1];
    if (file) return [{ file, text }];
    if (info.trim() !== "console") return [];
    const [before, ...entries] = text.split(/^\$ /m);
    if (before !== "") throw new Error(`this transcript does not begin with a command:\n${text}`);
    return entries.map((entry) => {
      const [, command, expected] = /^((?:.*\\\n)*.*)\n([\s\S]*)$/.exec(entry);
      return { command, expected };
    });
  });

/** `...` stands for any text within a line, or alone on a line for any lines. */
export function matches(expected, output) {
  const lines = (text) => (text.trim() === "" ? [] : text.trimEnd().split("\n"));
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const patternOf = (line) => (line === "..." ? "(?:.*\n)*" : `${line.split("...").map(literal).join(".*")}\n`);
  const whole = new RegExp(`^${lines(expected).map(patternOf).join("")}$`);
  return whole.test([...lines(output), ""].join("\n"));
}

/** A shell in a new folder, with the examples, a store of its own and the built `surmise`. */
function openShell() {
  const [{ home, env, save }, bin] = [user(), scratch()];
  cpSync(join(root, "examples"), join(home, "examples"), { recursive: true });
  writeFileSync(join(bin, "surmise"), `#!/bin/sh\nexec node "${main}" "$@"\n`, { mode: 0o755 });
  const PATH = [bin, dirname(process.execPath), env.PATH].join(delimiter);
  const shell = spawn("bash", ["--norc"], { cwd: home, env: { ...env, PATH }, detached: true });
  const closed = once(shell, "close");
  onTestFinished(async () => {
    // Its process group holds what a page started in the background.
    if (shell.exitCode === null) process.kill(-shell.pid, "SIGKILL");
    await closed;
  });
  const chunks = shell.stdout.setEncoding("utf8")[Symbol.asyncIterator]();

  async function type(command) {
    // A NUL and the exit code follow the output, and `$?` is left as the command set it.
    shell.stdin.write(`{ ${command}\n} </dev/null 2>&1; code=$?; printf '\\0%d\\n' $code; (exit $code)\n`);
    let text = "";
    while (!/\0\d+\n/.test(text)) {
      const { value, done } = await chunks.next();
      if (done) throw new Error(`$ ${command}\nended the shell:\n${text}`);
      text += value;
    }
    const [output, code] = text.split("\0");
    return { output, code: Number.parseInt(code, 10) };
  }
  return { type, save };
}

/** Throws at the first command whose output differs, or that fails without `echo $?` to show it. */
export async function runTranscripts(page) {
  const [steps, { type, save }] = [stepsOf(page), openShell()];
  for (const [index, { file, text, command, expected }] of steps.entries()) {
    if (file) {
      save(file, text);
      continue;
    }
    const { output, code } = await type(command);
    if (!matches(expected, output))
      throw new Error(`$ ${command}\nshould print:\n${expected}\nbut printed:\n${output}`);
    if (code !== 0 && steps[index + 1]?.command !== "echo $?") throw new Error(`$ ${command}\nexited with ${code}`);
  }
}
