import { findToken } from "../../daemon/access.js";
import { connect } from "../../daemon/connect.js";
import { checkEmit } from "../emit.js";
import { readProblem } from "../files.js";
import { runOptions } from "../flags.js";
import { type FollowFlags, follow } from "../follow.js";
import { EXIT, print, printJson } from "../output.js";
import { onDaemon } from "../place.js";

export type SubmitFlags = FollowFlags & { url: string; check?: boolean; watch?: boolean };

export async function submit(paths: string[], flags: SubmitFlags): Promise<number> {
  const command = flags.check ? "check" : "learn";
  const client = connect(flags.url, findToken());
  const problem = await readProblem(paths, runOptions(flags, command));
  await checkEmit(flags);
  const files = problem.files.map(({ name, bytes }) => ({ name, base64: Buffer.from(bytes).toString("base64") }));
  const { id, status } = await client.submit({ command, files, options: problem.options });
  if (!flags.watch) {
    if (flags.json) printJson({ run: id, status });
    else print([id]);
    return EXIT.success;
  }
  print([id], flags.json ? process.stderr : process.stdout);
  return follow(onDaemon(flags.url, client), id, flags);
}
