import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { pages } from "./pages.js";
import { matches, runTranscripts, stepsOf } from "./transcript.js";

const withTranscripts = [...pages].filter(([, page]) => stepsOf(page).some(({ command }) => command));

test("the pages that a newcomer follows have transcripts", () => {
  const followed = ["README.md", "docs/tutorial.md", "docs/cli.md", "docs/api.md"];
  expect(withTranscripts.map(([path]) => path)).toEqual(expect.arrayContaining(followed));
});

test.for(withTranscripts)("%s prints what it says", async ([, page], { skip }) => {
  skip(page.includes("$ curl") && spawnSync("curl", ["--version"]).error !== undefined, "curl is not installed");
  await runTranscripts(page);
});

const block = (info, ...lines) => `\`\`\`${info}\n${lines.join("\n")}\n\`\`\`\n`;
const model = block("fsp file=m.lts", "P = (a -> ERROR).");

test.each([
  ["a wrong verdict", ["$ surmise check m.lts", "safety (...): holds", "..."], /but printed:\n.*violated/],
  ["output that is left out", ["$ cat m.lts"], /but printed:\nP = /],
  ["an error message that is left out", ["$ echo oops >&2"], /but printed:\noops/],
  ["a failure that is not shown", ["$ false", "$ true"], /exited with 1/],
  ["a wrong exit code", ["$ (exit 10)", "$ echo $?", "0"], /but printed:\n10/],
  ["a command that is no command", ["$ echo )"], /ended the shell/],
  ["output with no command", ["holds"], /does not begin with a command/],
])("a transcript fails for %s", async (_, lines, message) => {
  await expect(runTranscripts(model + block("console", ...lines))).rejects.toThrow(message);
});

test.each([
  ["took ... s\n", "took 0.25 s\n", true],
  ["a\n...\nd\n", "a\nb\n\nc\nd\n", true],
  ["a\n...\nd\n", "a\nd", true],
  ["a ... d\n", "a b\nc d\n", false],
  ["a\n", "a\nb\n", false],
  ["b\n", "a\nb\n", false],
  ["a.c|x\n", "abc\n", false],
  ["a\n", "", false],
])("%j against %j matches: %s", (expected, output, result) => {
  expect(matches(expected, output)).toBe(result);
});
