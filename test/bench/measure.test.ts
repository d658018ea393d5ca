import { expect, test } from "vitest";
import { measure } from "../../bench/compare/measure.mjs";

test.runIf(process.platform === "linux")("peak memory is the sum over a command's processes", async () => {
  const hold = "globalThis.held = Buffer.alloc(100 << 20, 1);";
  const child = JSON.stringify(`${hold} setTimeout(() => {}, 500)`);
  const parent = `${hold} child_process.spawn(process.execPath, ["-e", ${child}], { detached: true })`;
  const { megabytes, killed } = await measure([process.execPath, "-e", parent], 60);
  expect(killed).toBe(false);
  expect(megabytes).toBeGreaterThan(200);
});

test("the cap ends a command and the children that hold its output open", async () => {
  expect(await measure(["sh", "-c", "sleep 600 & sleep 600"], 0.1)).toMatchObject({ killed: true });
});
